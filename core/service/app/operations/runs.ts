import { z } from 'zod';
import { inputError } from '../../../data/errors.ts';
import { message } from '../../../messages/message.ts';
import { audit, standardFor, TABLE_METHODS } from '../../../methods/tables/index.ts';
import { entryIn } from '../../../project/document.ts';
import { checkSomethingIsAsked } from '../../tables/building/job-checks.ts';
import { restored } from '../decisions/following.ts';
import { checkRestorable } from '../editions/correction.ts';
import { id } from '../fields.ts';
import { methodOfRun } from '../open/stored-runs.ts';
import { type Analysis, analyse } from '../runs/analysis.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { change, query, signal } from './operation.ts';

function detailsOf({ open }: Workspace, run: number) {
  const details = open.project.results.details<Analysis | null>(run);
  if (!details) throw inputError('request.run-gone');
  return details;
}

export const runOperations = {
  /** Answers when the run is over. It is a query rather than a change, so that editing can go on meanwhile. */
  protect: query({ table: id }, async (workspace, input) => {
    const { open } = workspace;
    const { presentation: _, ...settings } = open.entries(input.table).entry.settings;
    const { table, job, fingerprint } = await open.table(input.table);
    if (open !== workspace.open) return;
    checkSomethingIsAsked(table, job);
    await workspace.perform(input.table, 'table', { table, job }, ({ claim, ...outcome }) => {
      const verdict = claim && audit(table, claim, standardFor(table, methodOfRun(job, outcome.report)));
      const analysis = claim && verdict?.safe ? analyse({ table, job }, claim, verdict) : null;
      // The project may have been opened again meanwhile.
      workspace.open.project.results.addRun({ table: input.table, fingerprint, settings, outcome, analysis, claim });
    });
  }),

  stop: signal({}, ({ run }) => run?.stop()),
  cancel: signal({}, ({ run }) => run?.cancel()),

  /** Newest first. */
  runs: query({ table: id }, ({ open }, { table }) =>
    open.runs(table).map(({ id, madeAt, fingerprint, outcome }, i, all) => ({
      id,
      madeAt,
      number: all.length - i,
      report: outcome.report,
      /** Absent if the report names no method that this version has. */
      methodShortName: TABLE_METHODS.find(({ name }) => name === outcome.report.method?.name)?.words.shortName,
      isCurrent: fingerprint === open.fingerprint(table),
    })),
  ),

  /** Null for a run without a result. */
  analyses: query({ runs: z.array(id) }, (workspace, { runs }) =>
    runs.map((run) => detailsOf(workspace, run).analysis),
  ),

  /** Puts the table back as it was for a run, which makes that run's result current again. */
  restoreRun: change({ run: id }, async (workspace, { run }) => {
    const { open } = workspace;
    const { table, settings } = detailsOf(workspace, run);
    checkRestorable(open, table, run, settings);
    // What is out already stays out, whatever the table was like then.
    const { presentation, earlier = settings.earlier } = open.entries(table).entry.settings;
    const decided = await restored(open, table, { ...settings, presentation, earlier });
    open.edit(message('undo.restore-run'), (document) => void Object.assign(entryIn(document.tables, table), decided));
  }),
};
