import { createHash } from 'node:crypto';
import { mkdir } from 'node:fs/promises';
import { userInfo } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { z } from 'zod';
import { InputError } from '../../../data/errors.ts';
import { baseName, diskFiles, fileError } from '../../../formats/files.ts';
import { jjLines } from '../../../formats/jj/write.ts';
import { jobText } from '../../../formats/job-file.ts';
import { checkOutputs, type Output, writeOutputs } from '../../../formats/output.ts';
import { internalReportHtml } from '../../../formats/report/internal.ts';
import { filesOf, withFiles } from '../../../job/job.ts';
import type { Releases } from '../../../project/releases.ts';
import { ownSensitiveCells } from '../../../table/table.ts';
import { batchOutputs, checkBatchCanSay } from '../../batch/export.ts';
import { confidentialCsv } from '../../commands.ts';
import { publicOutput } from '../../publish.ts';
import { adjustedRange, rangeOf } from '../../reports.ts';
import { bindingOf, dataOf } from '../binding.ts';
import { stemOf } from '../intake.ts';
import type { BuiltTable, OpenProject, Result } from '../open-project.ts';
import { change, id } from './operation.ts';

export const CONFIDENTIAL_MARK = 'CONFIDENTIAL';
const path = z
  .string()
  .min(1)
  .transform((text) => resolve(text));

function userName(): string {
  try {
    return userInfo().username;
  } catch {
    return 'unknown';
  }
}

/** Writes the files, and logs the first. */
async function write(
  open: OpenProject,
  table: number,
  form: string,
  outputs: Output[],
  result: Result | undefined,
  binding?: Parameters<Releases['log']>[1],
): Promise<void> {
  await checkOutputs(
    outputs.map((output) => output.path),
    [open.project.path],
  );
  await writeOutputs(outputs);
  const hash = createHash('sha256');
  for await (const bytes of diskFiles.read(outputs[0].path)) hash.update(bytes);
  const tableName = open.entries(table).entry.name;
  open.project.releases.log(
    {
      run: result?.run.id ?? null,
      tableName,
      form,
      path: outputs[0].path,
      sha256: hash.digest('hex'),
      user: userName(),
    },
    binding,
  );
}

function needed(result: Result | undefined): Result {
  if (!result) throw new InputError('The table is not proved safe as it now is. Protect it first.');
  return result;
}

function internalReport({ table }: BuiltTable, { run, release, claim, provedAbove, provedBelow }: Result): string {
  if (release.method === 'round') return internalReportHtml(run.outcome.report);
  const ranges = ownSensitiveCells(table).map((cell) =>
    claim.published
      ? adjustedRange(table, cell, claim.published, true)
      : rangeOf(table, cell, { above: provedAbove[cell], below: provedBelow[cell], exact: false }, true),
  );
  return internalReportHtml({ ...run.outcome.report, ranges });
}

/** The job, and beside it a folder with the files that it reads. */
async function jobOutputs(
  open: OpenProject,
  table: number,
  { job }: BuiltTable,
  result: Result | undefined,
  path: string,
): Promise<Output[]> {
  const folder = `${stemOf(path)} files`;
  await mkdir(join(dirname(path), folder), { mode: 0o700 }).catch((error: NodeJS.ErrnoException) => {
    if (error.code !== 'EEXIST') throw fileError(error, 'write', path);
  });
  // Seconds differ from one machine to the next; the work done does not.
  const report = result?.run.outcome.report;
  const method = report
    ? { ...job.method, timeLimit: undefined, workLimit: report.stopped === 'done' ? undefined : report.work }
    : job.method;
  const { dataset } = open.entries(table);
  return [
    {
      path,
      content: [jobText(withFiles({ ...job, method }, (file) => `${folder}/${baseName(file)}`))],
      confidential: true,
    },
    ...[...new Set([...dataset.files.map(({ name }) => name), ...filesOf(job)])].map((name) => ({
      path: join(dirname(path), folder, baseName(name)),
      content: open.files(dataset).read(name),
      confidential: true,
    })),
  ];
}

export const exportOperations = {
  /** Writes a publishable file, from a result that has just been audited against the table as it now is. */
  release: change({ table: id, form: z.enum(['csv', 'xlsx', 'html']), path }, async ({ open }, input) => {
    const built = await open.table(input.table);
    const result = needed(open.result(input.table, built));
    const { entry, dataset } = open.entries(input.table);
    const binding = await bindingOf(entry.name, result.run.id, built, result.release, () => open.dataset(dataset));
    const output = await publicOutput(result.release, input.form, input.path);
    await write(open, input.table, input.form, [output], result, { ...binding, data: dataOf(open.project, dataset) });
  }),

  /** The user vouches that a run's files never left the office, so that they need bind nothing. */
  withdrawRelease: change({ run: id, understood: z.literal(true) }, ({ open }, { run }) =>
    open.project.releases.withdraw(run, userName()),
  ),

  /** Writes a file that holds true values. It must be asked for as such, and named as such. */
  exportConfidential: change(
    { table: id, form: z.enum(['report', 'values', 'jj', 'job', 'batch']), path, understood: z.literal(true) },
    async ({ open }, { table, form, path }) => {
      if (!basename(path).toUpperCase().includes(CONFIDENTIAL_MARK)) {
        throw new InputError(
          `This file holds true values, so its name must contain "${CONFIDENTIAL_MARK}". Nothing was written.`,
        );
      }
      const built = await open.table(table);
      const result = open.result(table, built);
      const single = (content: Iterable<string>) => [{ path, content, confidential: true }];
      const outputs = {
        report: () => single([internalReport(built, needed(result))]),
        values: () => single(confidentialCsv(built.table, built.job)),
        jj: () => single(jjLines(built.table)),
        batch: async () => {
          checkBatchCanSay(built.job);
          return batchOutputs(path, built.table, built.job, await open.dataset(open.entries(table).dataset));
        },
        job: () => jobOutputs(open, table, built, result, path),
      };
      await write(open, table, `confidential ${form}`, await outputs[form](), result);
    },
  ),
};
