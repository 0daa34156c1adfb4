// The commands that compare two editions, and that make and apply templates.

import { inputError } from '../../data/errors.ts';
import { diskFiles } from '../../formats/files.ts';
import { checkOutputs, writeOutputs } from '../../formats/output.ts';
import { isJjInput } from '../../job/input.ts';
import { dimensionsOf, type Job } from '../../job/job.ts';
import { mergedVariables } from '../../job/variable.ts';
import { type Message, message } from '../../messages/message.ts';
import { type Paths, withOutputsChecked } from '../command-files.ts';
import { Dataset } from '../input/dataset.ts';
import { tablesByRules } from './cell-changes.ts';
import { carriedJob, editionChanges } from './compare.ts';
import { LEAST_SHARED, sharedRecords } from './resemblance.ts';
import { summaryOfData, summaryOfPublication } from './summary.ts';
import { contentsOf, readTemplate, templateOf, templateOutput, variablesOfTemplate } from './templates.ts';

function checkHasRecords({ input }: Pick<Job, 'input'>): void {
  if (isJjInput(input)) throw inputError('edition.not-records', { file: input.file });
}

/** Compares a job's data with another file, which is read in the same way. The report is written as JSON. */
export async function runCompare(job: Job, file: string, paths: Paths = {}) {
  const input = { ...job.input, file };
  for (const one of [job, { input }]) checkHasRecords(one);
  if (paths.report !== undefined && !/\.json$/i.test(paths.report))
    throw inputError('edition.not-json', { path: paths.report });
  const { summary, ...report } = await withOutputsChecked([paths.report], [paths.job], async (files) => {
    const before = { input: job.input, files, dataset: await Dataset.open(files, job.input) };
    const after = { input, files, dataset: await Dataset.open(files, input) };
    const transition = { before, after, isNewPeriod: false, placements: [] };
    const { table, cells, decisions, newCodes } = await carriedJob(job, transition);
    // If neither edition gives the job's tables, this says why.
    if (!table) await tablesByRules(job, files, before.dataset);
    const changes = await editionChanges([job], transition);
    const resembles = (await sharedRecords(before.dataset.file, after.dataset.file)) >= LEAST_SHARED;
    const unplaced = newCodes.flatMap(({ total, placements }) =>
      placements.map((one) => ({ ...one, parent: one.parent || total })),
    );
    const summary: Message[] = [
      message('edition.resemblance', { resembles }),
      ...summaryOfData(changes, !resembles),
      ...unplaced.map((placement) => message('edition.code-unplaced', placement)),
      ...summaryOfPublication({ table, cells, decisions: { ...decisions, kept: 0, safeDropped: 0 } }, !resembles),
      ...(decisions.safeDropped > 0 ? [message('edition.safe-to-check', { count: decisions.safeDropped })] : []),
    ];
    return { resembles, ...changes, unplaced, cells, declaredSafeAndRevised: decisions.safeDropped, summary };
  });
  if (paths.report !== undefined)
    await writeOutputs([{ path: paths.report, content: [`${JSON.stringify(report, null, 2)}\n`], confidential: true }]);
  return { ...report, summary };
}

/** Writes a job's classifications and rules as a template, and returns what is in it. */
export async function runTemplate(job: Job, paths: { job?: string | undefined; out: string }) {
  checkHasRecords(job);
  if (!/\.json$/i.test(paths.out)) throw inputError('edition.not-json', { path: paths.out });
  const { variables, rules, tables } = job;
  const columns = [...dimensionsOf(job), ...variables.map(({ name }) => name)];
  const identifiers = tables.flatMap(({ contributor }) => contributor ?? []);
  const template = await withOutputsChecked([paths.out], [paths.job], async (files) =>
    templateOf({ columns, variables, rules, identifiers }, await Dataset.open(files, job.input), files),
  );
  await writeOutputs([templateOutput(template, paths.out)]);
  return contentsOf(template);
}

/**
 * A job with a template's rules, if it has any, and its classifications, in place of the job's own. The job no longer
 * names the template, so this is where the command's `outputs` are kept from replacing it.
 */
export async function withTemplate(
  job: Job,
  file: string,
  outputs: readonly string[] = [],
): Promise<{ job: Job; note?: Message | undefined }> {
  checkHasRecords(job);
  await checkOutputs(outputs, [file]);
  const template = await readTemplate(diskFiles, file);
  const { variables, note } = await variablesOfTemplate(template, await Dataset.open(diskFiles, job.input));
  const rules = template.rules.length > 0 ? template.rules : job.rules;
  return { job: { ...job, variables: mergedVariables(job.variables, variables), rules }, note };
}
