// From a job to its table before any rule: formats → data → table.
import type { CodeColumn } from '../data/dataset.ts';
import { errorAt, InputError, listed, quoted } from '../data/errors.ts';
import { overlay } from '../data/groupings.ts';
import { flatten, type Hierarchy } from '../data/hierarchy.ts';
import type { Files } from '../formats/files.ts';
import { readJj } from '../formats/jj/read.ts';
import { isJjInput, type Job } from '../job/job.ts';
import { depthNeeded } from '../rules/rules.ts';
import { cellAt, type Frame, frameOf, type Layout } from '../table/layout.ts';
import { type Axis, type Block, withLinks } from '../table/linked/links.ts';
import { merged, placedKey } from '../table/linked/merge.ts';
import { tableFromCells } from '../table/ready-made.ts';
import type { Table } from '../table/table.ts';
import { amountsOf, tabulate } from '../table/tabulate.ts';
import { Dataset, type VariableTree } from './dataset.ts';

/** Enough for the usual rules, so that changing them needs no new tabulation. */
const LEAST_DEPTH = 3;
const MOST_PLAIN_TABLES = 200;

export function depthFor(job: Job): number {
  return Math.max(LEAST_DEPTH, ...job.rules.map(depthNeeded));
}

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
  const dataset = await open();
  const plan = await planOf(dataset, job);
  const parts = [];
  for (const { dimensions } of plan.plain)
    parts.push({ dimensions, table: await plainTable(dataset, job, dimensions) });
  if (parts.length === 1) return withEncodingNote(parts[0].table, dataset, job);
  const table = merged(plan.frame, parts);
  const problem = withLinks(table.problem, blocksIn(plan, table.layout, 0), await amountsIn(dataset, job));
  return withEncodingNote({ ...table, problem }, dataset, job);
}

/** The plain tables of a job whose cells are numbered from `firstCell`, for linking them to another job's. */
export async function blocksOf(dataset: Dataset, job: Job, layout: Layout, firstCell: number): Promise<Block[]> {
  return blocksIn(await planOf(dataset, job), layout, firstCell);
}

/** What each record adds to its cells, in units. */
export async function amountsIn(dataset: Dataset, { tables: [{ by, value, count }] }: Job): Promise<Float64Array> {
  const summed = value ?? count;
  const column = summed === undefined ? undefined : await dataset.numbers(summed, true);
  const response = column && { ...column, values: column.values.map((amount) => amount || 0) };
  return amountsOf({ response, recordCount: (await dataset.codes(by[0])).index.length }).amounts;
}

function blocksIn({ frame, plain }: Plan, layout: Layout, firstCell: number): Block[] {
  const axes = new Map<Grouping, Axis>();
  for (const grouping of new Set(plain.flatMap(({ dimensions }) => dimensions))) {
    const { name, column, hierarchy } = grouping;
    const leaves = column.codes.map((code) => hierarchy.leafOf.get(code) ?? -1);
    axes.set(grouping, {
      variable: name,
      classOf: Int32Array.from(column.index, (code) => leaves[code]),
      size: hierarchy.codes.length,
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

const isCostColumn = (cost: string) => cost !== 'value' && cost !== 'count' && cost !== 'unit';

async function planOf(dataset: Dataset, job: Job): Promise<Plan> {
  const [{ value, contributor, count, largest = [], cost = 'value' }] = job.tables;
  const by = job.tables.flatMap((table) => table.by);
  const parents = by.flatMap((name) => {
    const { hierarchy, groupings = [] } = dataset.variable(name, job.variables) ?? {};
    return [hierarchy, ...groupings].flatMap((source) => (source && 'columns' in source ? source.columns : []));
  });
  const named = (...names: (string | undefined)[]) => names.filter((name) => name !== undefined);
  await dataset.load(
    named(...by, ...parents, contributor),
    named(value, count, ...largest, isCostColumn(cost) ? cost : undefined),
  );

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
        const trees = await dataset.groupings(named, job.variables, Boolean(count));
        const hierarchies = trees.map((tree) => hierarchyOf(dataset.file.name, tree));
        const { shown, nodeOf } = overlay(name, hierarchies, column.codes);
        const d = dimensions.push({ name, hierarchy: shown }) - 1;
        groupingsOf.set(
          column,
          hierarchies.map((hierarchy, i) => ({ name, column, hierarchy, d, nodeOf: nodeOf[i] })),
        );
      }
      choices = choices.flatMap((choice) => (groupingsOf.get(column) ?? []).map((grouping) => [...choice, grouping]));
      if (plain.length + choices.length > MOST_PLAIN_TABLES) {
        throw new InputError(
          `The tables and their variables' groupings combine into more than ${MOST_PLAIN_TABLES} tables. Use fewer of either.`,
        );
      }
    }
    plain.push(...choices.map((choice) => ({ dimensions: choice })));
  }
  return { frame: frameOf(dimensions), plain };
}

async function plainTable(dataset: Dataset, job: Job, dimensions: readonly Grouping[]): Promise<Table> {
  const [{ value, contributor, count, largest = [], cost = 'value' }] = job.tables;
  const numbers = (name: string) => dataset.numbers(name, Boolean(count));
  const response = value ? await numbers(value) : undefined;
  const costs = isCostColumn(cost) ? await numbers(cost) : (cost as 'value' | 'count' | 'unit');
  if (count) {
    return tableFromCells({
      file: dataset.file.name,
      dimensions,
      response,
      count: await numbers(count),
      largest: value ? await Promise.all(largest.map(numbers)) : [],
      cost: costs,
    });
  }
  const table = tabulate({
    recordCount: dimensions[0].column.index.length,
    dimensions,
    response,
    contributor: contributor ? await dataset.codes(contributor) : undefined,
    cost: costs,
    depth: depthFor(job),
  });
  const holding = contributor ? undefined : dataset.file.columns.find((column) => column.isContributor);
  if (!holding) return table;
  const note = `Each record counts as a contributor, though the metadata marks ${quoted(holding.name)} as the holding. To protect holdings, name it as the contributor.`;
  return { ...table, notes: [...table.notes, note] };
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

function hierarchyOf(file: string, { column, tree, total, source, strays }: VariableTree): Hierarchy {
  if (strays.length > 0) {
    const [first, ...others] = strays.map((stray) => quoted(column.codes[stray]));
    const more = others.length > 0 ? ` The same goes for ${listed(others)}.` : '';
    const message = `the code ${first} of ${quoted(column.name)} is not a leaf of its hierarchy${source ? `, ${source}` : ''}. Add it there, or correct the record.${more}`;
    throw errorAt(file, column.firstLine[strays[0]], message);
  }
  return flatten(column.name, tree, total);
}

function withJjCosts(table: Table, { input, variables, tables }: Job): Table {
  const [{ by, value, contributor, count, cost }] = tables;
  if (
    tables.length > 1 ||
    by.length > 0 ||
    value ||
    contributor ||
    count ||
    variables.length > 0 ||
    input.metadata ||
    input.names
  ) {
    throw new InputError(
      `${input.file} is a JJ problem, which is already a table. Leave out the options that describe records.`,
    );
  }
  if (cost === undefined) return table;
  if (cost !== 'value' && cost !== 'unit')
    throw new InputError(
      `${input.file} is a JJ problem, which has no counts or columns. Use the cost "value" or "unit".`,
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
