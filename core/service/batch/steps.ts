// Takes a batch file's steps, and gathers the files that they ask for.

import { type Files, withEnding } from '../../formats/files.ts';
import type { Output } from '../../formats/output.ts';
import { internalReportHtml } from '../../formats/report/internal.ts';
import { message } from '../../messages/message.ts';
import type { VerdictWord } from '../../methods/verdicts.ts';
import type { Batch, WriteStep } from './batch.ts';
import { BuiltTables } from './built-tables.ts';
import type { BatchOptions, Log } from './options.ts';
import { tableOutputs } from './outputs.ts';
import { Results } from './protecting.ts';
import { warningsOfTiedMeasures } from './tied-measures.ts';

export interface BatchOutputs {
  /** The reports come first, so that a table which has a report's name replaces that report. */
  readonly outputs: Output[];
  /** The verdict on each table, by its path. */
  readonly verdicts: ReadonlyMap<string, VerdictWord>;
}

/** Nothing is written yet. `paths` says where the table of each <WRITETABLE> is to go. */
export async function takeSteps(
  batch: Batch,
  paths: ReadonlyMap<WriteStep, string>,
  { files, options, log }: { files: Files; options: BatchOptions; log: Log },
): Promise<BatchOutputs> {
  const tables = new BuiltTables(files, options, log);
  const results = new Results(tables, options, log);
  const verdicts = new Map<string, VerdictWord>();
  const reports: Output[] = [];
  const outputs: Output[] = [];
  for (const step of batch.steps) {
    if (step.kind === 'protect') {
      await results.protect(step);
      continue;
    }
    const path = paths.get(step) as string;
    const result = await results.resultFor(step);
    outputs.push(...(await tableOutputs(step, path, result, await tables.dataset(step.table.job))));
    verdicts.set(path, result.report.verdict);
    reports.push({ path: withEnding(path, '.html'), content: [internalReportHtml(result.report)], confidential: true });
  }
  // A table that no step uses is built too, so that any fault in it is reported.
  for (const table of batch.tables) await tables.table(table);
  const written = batch.steps.filter((step) => step.kind === 'write');
  warnOfUnlinked(written, log);
  for (const warning of await warningsOfTiedMeasures(written, tables)) log(warning);
  return { outputs: [...reports, ...outputs], verdicts };
}

/** Tables of the same data and response that are protected separately may each publish what another hides. */
function warnOfUnlinked(written: readonly WriteStep[], log: Log): void {
  const alike = Map.groupBy(written, ({ table: { job } }) => JSON.stringify([job.input, job.tables[0].value]));
  for (const group of alike.values()) {
    if (new Set(group.map(({ protectedBy }) => protectedBy).filter(Boolean)).size < 2) continue;
    log(message('batch-log.protected-apart', { tables: [...new Set(group.map(({ table }) => table.number))] }));
  }
}
