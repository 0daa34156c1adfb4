// From a job to its table before any rule: formats → data → table.

import { InputError } from '../../../data/errors.ts';
import { MOST } from '../../../data/limits.ts';
import type { Files } from '../../../formats/files.ts';
import { readJj } from '../../../formats/jj/read.ts';
import { isJjInput } from '../../../job/input.ts';
import type { Job } from '../../../job/job.ts';
import { overLimit, quoted } from '../../../messages/phrases.ts';
import { INVERSE_POWERS } from '../../../rules/costs.ts';
import { withLinks } from '../../../table/linked/links.ts';
import { merged } from '../../../table/linked/merge.ts';
import type { Table } from '../../../table/table.ts';
import { Dataset } from '../../input/dataset.ts';
import { amountsIn, plainTablesIn, planOf } from '../linking/plan.ts';
import { checkFit } from './fit.ts';
import { plainTable } from './plain-table.ts';
import { refuseUndeclaredTotals } from './undeclared-totals.ts';

export async function tabulateJob(
  job: Job,
  files: Files,
  open = () => Dataset.open(files, job.input),
  { seeksTotals = true } = {},
): Promise<Table> {
  if (isJjInput(job.input)) return withJjCosts(await readJj(files, job.input.file), job);
  if (job.tables.some(({ by }) => by.length === 0))
    throw new InputError(
      `The table has no dimensions. Name the columns of ${job.input.file} that classify its records (--by a,b).`,
    );
  const dimensions = Math.max(...job.tables.map(({ by }) => by.length));
  if (dimensions > MOST.dimensions)
    throw new InputError(
      `The table has ${overLimit(dimensions, 'dimension', MOST.dimensions)}. Publish several smaller tables, linked.`,
    );
  const dataset = await open();
  checkFit(dataset, job);
  const plan = await planOf(dataset, job);
  if (seeksTotals) await refuseUndeclaredTotals(dataset, job, plan);
  const parts = [];
  for (const { dimensions } of plan.plain)
    parts.push({ dimensions, table: await plainTable(dataset, job, dimensions) });
  if (parts.length === 1) return withEncodingNote(parts[0].table, dataset, job);
  const table = merged(plan.frame, parts);
  const problem = withLinks(table.problem, plainTablesIn(plan, table.layout, 0), await amountsIn(dataset, job));
  return withEncodingNote({ ...table, problem }, dataset, job);
}

/** A code page cannot be detected, only assumed. That matters where codes have letters outside ASCII. */
function withEncodingNote(table: Table, { file }: Dataset, { input }: Job): Table {
  const codes = table.layout.dimensions.flatMap(({ hierarchy }) => hierarchy.codes);
  const example = !input.encoding && file.encoding === 'windows-1252' && codes.find((code) => /\P{ASCII}/u.test(code));
  if (!example) return table;
  return {
    ...table,
    notes: [
      ...table.notes,
      `The data are not Unicode, and were read as Windows-1252. If ${quoted(example)} looks wrong, state their encoding.`,
    ],
  };
}

function withJjCosts(table: Table, { input, variables, tables }: Job): Table {
  const [{ by, value, contributor, count, weight, shadow, cost }] = tables;
  if (
    tables.length > 1 ||
    by.length > 0 ||
    value ||
    contributor ||
    count ||
    weight ||
    shadow ||
    variables.length > 0 ||
    input.metadata ||
    input.names
  ) {
    throw new InputError(
      `${input.file} is a JJ problem, which is already a table. Leave out the options that describe records.`,
    );
  }
  if (cost === undefined || INVERSE_POWERS.has(cost)) return table;
  if (cost !== 'value' && cost !== 'unit')
    throw new InputError(
      `${input.file} is a JJ problem, which has no counts or columns. Use the cost "value", "unit", "inverse" or "inverse-root".`,
    );
  const { problem } = table;
  return {
    ...table,
    problem: {
      ...problem,
      cost: problem.value.map((units) => (cost === 'unit' ? 1 : Math.abs(units) / 10 ** problem.decimals)),
    },
  };
}
