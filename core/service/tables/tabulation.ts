// From a job to its table before any rule: formats → data → table.

import type { CodeColumn } from '../../data/columns.ts';
import { InputError } from '../../data/errors.ts';
import { overlay } from '../../data/groupings.ts';
import type { Hierarchy } from '../../data/hierarchy.ts';
import { MOST } from '../../data/limits.ts';
import { overLimit, quoted } from '../../data/words.ts';
import type { Files } from '../../formats/files.ts';
import { readJj } from '../../formats/jj/read.ts';
import { isJjInput } from '../../job/input.ts';
import type { Job } from '../../job/job.ts';
import { INVERSE_POWERS } from '../../rules/costs.ts';
import { amountsOf } from '../../table/amounts.ts';
import { cellAt, type Frame, frameOf, type Layout } from '../../table/layout.ts';
import { type Axis, type PlainTable, withLinks } from '../../table/linked/links.ts';
import { merged, placedKey } from '../../table/linked/merge.ts';
import type { Table } from '../../table/table.ts';
import { Dataset } from '../input/dataset.ts';
import { hierarchyOf } from '../input/hierarchy.ts';
import { checkFit } from './fit.ts';
import { plainTable } from './plain-table.ts';
import { columnsRead, holdsCells, specOf } from './spec.ts';

/** One grouping of one column. */
interface Grouping {
  readonly name: string;
  readonly column: CodeColumn;
  readonly hierarchy: Hierarchy;
  readonly d: number;
  readonly nodeOf: Int32Array;
}

/** A job's tables as plain ones: one for each table and each choice among its variables' groupings. */
interface Plan {
  readonly frame: Frame;
  readonly plain: { readonly dimensions: readonly Grouping[] }[];
}

export async function tabulateJob(job: Job, files: Files, open = () => Dataset.open(files, job.input)): Promise<Table> {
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
  const parts = [];
  for (const { dimensions } of plan.plain)
    parts.push({ dimensions, table: await plainTable(dataset, job, dimensions) });
  if (parts.length === 1) return withEncodingNote(parts[0].table, dataset, job);
  const table = merged(plan.frame, parts);
  const problem = withLinks(table.problem, plainTablesIn(plan, table.layout, 0), await amountsIn(dataset, job));
  return withEncodingNote({ ...table, problem }, dataset, job);
}

/** The plain tables of a job whose cells are numbered from `firstCell`, for linking them to another job's. */
export async function plainTablesOf(
  dataset: Dataset,
  job: Job,
  layout: Layout,
  firstCell: number,
): Promise<PlainTable[]> {
  return plainTablesIn(await planOf(dataset, job), layout, firstCell);
}

/** What each record adds to its cells, in units. */
export async function amountsIn(dataset: Dataset, job: Job): Promise<Float64Array> {
  const { by, value, count, weight } = specOf(dataset, job);
  const summed = value ?? count;
  const column = summed === undefined ? undefined : await dataset.numbers(summed, true);
  return amountsOf({
    response: column && { ...column, values: column.values.map((amount) => amount || 0) },
    weight: weight ? await dataset.numbers(weight) : undefined,
    recordCount: (await dataset.codes(by[0])).index.length,
  }).amounts;
}

function plainTablesIn({ frame, plain }: Plan, layout: Layout, firstCell: number): PlainTable[] {
  const axes = new Map<Grouping, Axis>();
  for (const grouping of new Set(plain.flatMap(({ dimensions }) => dimensions))) {
    const { name, column, hierarchy } = grouping;
    const leaves = column.codes.map((code) => hierarchy.leafOf.get(code) ?? -1);
    axes.set(grouping, {
      variable: name,
      index: Int32Array.from(column.index, (code) => leaves[code]),
      count: hierarchy.codes.length,
    });
  }
  return plain.map((part) => ({
    axes: part.dimensions.map((grouping) => axes.get(grouping) as Axis),
    cellAt(leaves) {
      const cell = cellAt(layout, placedKey(frame, part, leaves));
      return cell < 0 ? -1 : firstCell + cell;
    },
  }));
}

async function planOf(dataset: Dataset, job: Job): Promise<Plan> {
  const by = job.tables.flatMap((table) => table.by);
  const parents = by.flatMap((name) => {
    const { hierarchy, groupings = [] } = dataset.variable(name, job.variables) ?? {};
    return [hierarchy, ...groupings].flatMap((source) => (source && 'columns' in source ? source.columns : []));
  });
  const { codes, numbers } = columnsRead(dataset, job);
  await dataset.load([...by, ...parents, ...codes], numbers);

  const groupingsOf = new Map<CodeColumn, Grouping[]>();
  const dimensions = [];
  const plain: Plan['plain'] = [];
  for (const table of job.tables) {
    let choices: Grouping[][] = [[]];
    for (const named of table.by) {
      const column = await dataset.codes(named);
      const { name } = column;
      if (choices[0].some((grouping) => grouping.column === column))
        throw new InputError(`${quoted(name)} is a dimension twice. Name it once.`);
      if (!groupingsOf.has(column)) {
        const trees = await dataset.groupings(named, job.variables, holdsCells(dataset, job));
        const hierarchies = trees.map((tree) => hierarchyOf(dataset.file.name, tree));
        const { shown, nodeOf } = overlay(name, hierarchies, column.codes);
        const d = dimensions.push({ name, hierarchy: shown }) - 1;
        groupingsOf.set(
          column,
          hierarchies.map((hierarchy, i) => ({ name, column, hierarchy, d, nodeOf: nodeOf[i] })),
        );
      }
      choices = choices.flatMap((choice) => (groupingsOf.get(column) ?? []).map((grouping) => [...choice, grouping]));
      if (plain.length + choices.length > MOST.plainTables) {
        throw new InputError(
          `The tables and their variables' groupings combine into more than ${MOST.plainTables} tables. Use fewer of either.`,
        );
      }
    }
    plain.push(...choices.map((choice) => ({ dimensions: choice })));
  }
  return { frame: frameOf(dimensions), plain };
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
