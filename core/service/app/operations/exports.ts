import { z } from 'zod';
import { inputError } from '../../../data/errors.ts';
import { jjLines } from '../../../formats/jj/write.ts';
import { internalReportHtml } from '../../../formats/report/internal.ts';
import type { Presentation } from '../../../job/presentation.ts';
import { withNotes } from '../../../messages/noted.ts';
import { leavesRanges } from '../../../methods/tables/index.ts';
import { ownSensitiveCells } from '../../../table/table.ts';
import { batchOutputs, checkBatchCanSay } from '../../batch/export.ts';
import { confidentialCsv } from '../../tables/commands.ts';
import { modelOutput } from '../../tables/protecting/model.ts';
import type { PatternForm } from '../../tables/protecting/publish.ts';
import { PUBLIC_FORMS, patternOutput, presentationNote, publicOutput } from '../../tables/protecting/publish.ts';
import { adjustedRange, rangeOf } from '../../tables/protecting/reports.ts';
import { id, outputPath as path } from '../fields.ts';
import { dataOf } from '../open/binding.ts';
import type { BuiltTable } from '../open/open-project.ts';
import type { ProvedRun } from '../open/stored-runs.ts';
import { confidentialForm } from '../output/log-forms.ts';
import { bindingOf } from '../output/new-binding.ts';
import { checkNamedConfidential, jobOutputs, userName, writeAndLog } from '../output/writing.ts';
import { change } from './operation.ts';

function needed(result: ProvedRun | undefined): ProvedRun {
  if (!result) throw inputError('request.table-not-protected');
  return result;
}

function internalReport(
  { table }: BuiltTable,
  { run, release, claim, provedAbove, provedBelow, short }: ProvedRun,
  presentation: Presentation,
): string {
  const failing = new Set(short);
  const ranges = ownSensitiveCells(table).map((cell) =>
    claim.published && !leavesRanges(release.guard)
      ? adjustedRange(table, cell, claim.published, true)
      : rangeOf(table, cell, { above: provedAbove[cell], below: provedBelow[cell], exact: false }, !failing.has(cell)),
  );
  return internalReportHtml({ ...withNotes(run.outcome.report, presentationNote(release, presentation)), ranges });
}

const CONFIDENTIAL_FORMS = ['report', 'values', 'jj', 'job', 'batch', 'model', 'transmission', 'apriori'] as const;

export const exportOperations = {
  /** Writes a publishable file, from a result that has just been audited against the table as it now is. */
  release: change({ table: id, form: z.enum(PUBLIC_FORMS), path }, async ({ open }, input) => {
    const built = await open.table(input.table);
    const result = needed(open.result(input.table, built));
    const { entry, dataset, presentation } = open.entries(input.table);
    const binding = await bindingOf(entry.name, result.run.id, built, result.release, () => open.dataset(dataset));
    const output = await publicOutput(result.release, input.form, input.path, presentation);
    await writeAndLog(
      open,
      [output],
      { name: entry.name, form: input.form, run: result.run.id },
      { ...binding, kind: 'table', data: dataOf(open.project, dataset) },
    );
  }),

  /** The user vouches that a run's files never left the office, so they no longer bind later tables. */
  withdrawRelease: change({ run: id, understood: z.literal(true) }, ({ open }, { run }) =>
    open.project.releases.withdraw(run, userName()),
  ),

  /** Writes a file that holds true values. The request must confirm that, and the file's name must say so. */
  exportConfidential: change(
    { table: id, form: z.enum(CONFIDENTIAL_FORMS), path, understood: z.literal(true) },
    async ({ open }, { table, form, path }) => {
      checkNamedConfidential(path);
      const { entry, dataset, presentation } = open.entries(table);
      const built = await open.table(table);
      const result = open.result(table, built);
      const single = (content: Iterable<string>) => [{ path, content, confidential: true }];
      const presentedJob = { ...built.job, presentation: entry.settings.presentation };
      const pattern = (form: PatternForm) => [
        patternOutput(built.table, presentedJob, needed(result).claim.hidden, form, path),
      ];
      const outputs = {
        report: () => single([internalReport(built, needed(result), presentation)]),
        transmission: () => pattern('transmission'),
        apriori: () => pattern('apriori'),
        values: () => single(confidentialCsv(built.table, built.job)),
        jj: () => single(jjLines(built.table)),
        model: () => [modelOutput(built.table, built.job, path)],
        batch: async () => {
          checkBatchCanSay(built.job);
          // A batch file must state the base of a rounding.
          const base = result?.run.outcome.report.base;
          const job = base === undefined ? built.job : { ...built.job, method: { ...built.job.method, base } };
          return batchOutputs(path, built.table, job, await open.dataset(dataset));
        },
        job: () => jobOutputs(open, dataset, presentedJob, result?.run.outcome.report, path),
      };
      await writeAndLog(open, await outputs[form](), {
        name: entry.name,
        form: confidentialForm(form),
        run: result?.run.id,
      });
    },
  ),
};
