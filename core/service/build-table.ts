// From a job to its table: formats → data → table → rules.
import { shiftPoint } from '../data/decimal.ts';
import { errorAt, InputError, listed, quoted } from '../data/errors.ts';
import { flatten } from '../data/hierarchy.ts';
import { ruleText } from '../formats/argus/rule-text.ts';
import type { Files } from '../formats/files.ts';
import { readJj } from '../formats/jj/read.ts';
import { isJjInput, type Job, type Override } from '../job/job.ts';
import { type CellOverride, markSensitive } from '../rules/mark.ts';
import { depthNeeded, type Finding, findings } from '../rules/rules.ts';
import { cellAt, keyOf, nodeFinder } from '../table/layout.ts';
import { tableFromCells } from '../table/ready-made.ts';
import { contributionsTo, type Table } from '../table/table.ts';
import { tabulate } from '../table/tabulate.ts';
import { Dataset, type VariableTree } from './dataset.ts';

/** Enough for the usual rules, so that changing them needs no new tabulation. */
const LEAST_DEPTH = 3;

export async function buildTable(job: Job, files: Files): Promise<Table> {
  checkRulesFit(job);
  return markTable(await tabulateJob(job, files), job);
}

export function depthFor(job: Job): number {
  return Math.max(LEAST_DEPTH, ...job.rules.map(depthNeeded));
}

/** The table before any rule or override. */
export async function tabulateJob(job: Job, files: Files, open = () => Dataset.open(files, job.input)): Promise<Table> {
  if (isJjInput(job.input)) return withJjCosts(await readJj(files, job.input.file), job);
  if (job.tables[0].by.length === 0)
    throw new InputError(
      `The table has no dimensions. Name the columns of ${job.input.file} that classify its records (--by a,b).`,
    );
  const dataset = await open();
  return withEncodingNote(await tabulateDataset(dataset, job), dataset, job);
}

async function tabulateDataset(dataset: Dataset, job: Job): Promise<Table> {
  const [{ by, value, contributor, count, largest = [], cost = 'value' }] = job.tables;
  const isColumn = cost !== 'value' && cost !== 'count' && cost !== 'unit';
  const parents = by.flatMap((name) => {
    const hierarchy = dataset.variable(name, job.variables)?.hierarchy;
    return hierarchy && 'columns' in hierarchy ? hierarchy.columns : [];
  });
  const named = (...names: (string | undefined)[]) => names.filter((name) => name !== undefined);
  await dataset.load(
    named(...by, ...parents, contributor),
    named(value, count, ...largest, isColumn ? cost : undefined),
  );

  const dimensions = [];
  for (const name of by)
    dimensions.push(dimensionOf(dataset.file.name, await dataset.tree(name, job.variables, Boolean(count))));
  const repeated = dimensions.find(({ name }, d, all) => all.findIndex((other) => other.name === name) < d);
  if (repeated) throw new InputError(`${quoted(repeated.name)} is a dimension twice. Name it once.`);
  if (count) {
    const numbers = (name: string) => dataset.numbers(name, true);
    return tableFromCells({
      file: dataset.file.name,
      dimensions,
      response: value ? await numbers(value) : undefined,
      count: await numbers(count),
      largest: value ? await Promise.all(largest.map(numbers)) : [],
      cost: isColumn ? await numbers(cost) : cost,
    });
  }
  const table = tabulate({
    recordCount: dimensions[0].column.index.length,
    dimensions,
    response: value ? await dataset.numbers(value) : undefined,
    contributor: contributor ? await dataset.codes(contributor) : undefined,
    cost: isColumn ? await dataset.numbers(cost) : cost,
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

function dimensionOf(file: string, { column, tree, total, source, strays }: VariableTree) {
  if (strays.length > 0) {
    const [first, ...others] = strays.map((stray) => quoted(column.codes[stray]));
    const more = others.length > 0 ? ` The same goes for ${listed(others)}.` : '';
    const message = `the code ${first} of ${quoted(column.name)} is not a leaf of its hierarchy${source ? `, ${source}` : ''}. Add it there, or correct the record.${more}`;
    throw errorAt(file, column.firstLine[strays[0]], message);
  }
  return { name: column.name, column, hierarchy: flatten(column.name, tree, total) };
}

function withJjCosts(
  table: Table,
  { input, variables, tables: [{ by, value, contributor, count, cost }] }: Job,
): Table {
  if (by.length > 0 || value || contributor || count || variables.length > 0 || input.metadata || input.names) {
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

export function checkRulesFit({ rules, input, tables: [{ value, contributor, count, largest = [] }] }: Job): void {
  if (isJjInput(input) && rules.length > 0) {
    throw new InputError(
      `${input.file} is a JJ problem: it marks its own sensitive cells, and has no contributions for a rule to judge. Leave out the rules.`,
    );
  }
  if (count ? contributor : largest.length > 0) {
    throw new InputError(
      count
        ? 'A ready-made table has no contributor column. Leave it out, or leave out the count.'
        : "A ready-made table needs a column with each cell's number of contributors. Name it (--count).",
    );
  }
  const deep = count && value ? rules.find((rule) => depthNeeded(rule) > largest.length) : undefined;
  if (deep) {
    throw new InputError(
      `The rule ${ruleText(deep)} needs each cell's ${depthNeeded(deep)} largest contributions, but the table gives ${largest.length}. Name their columns (--largest), or use another rule.`,
    );
  }
  const unfit = value ? undefined : rules.find(({ rule }) => rule !== 'frequency');
  if (unfit)
    throw new InputError(
      `The rule ${ruleText(unfit)} judges amounts, but this table counts records. Choose a column to sum (--value), or a frequency rule such as FREQ(3,30).`,
    );
}

/** Finds the cell that an override names; −1 if the table has none. */
export function cellFinder({ layout }: Table): (override: Override) => number {
  const findNodes = nodeFinder(layout);
  return ({ cell: codes }) => {
    const nodes = findNodes(codes);
    return codes.length !== nodes.length || nodes.includes(-1) ? -1 : cellAt(layout, keyOf(layout, nodes));
  };
}

export function markTable(table: Table, job: Job): Table {
  const find = job.overrides.length > 0 ? cellFinder(table) : () => -1;
  const inUnits = (amount?: number) => (amount === undefined ? undefined : shiftPoint(amount, table.problem.decimals));
  const overrides = job.overrides.map((override, i): CellOverride => {
    const cell = find(override);
    if (cell < 0) {
      const dimensions = table.layout.dimensions.map(({ name }) => name).join(', ');
      throw new InputError(
        `Override ${i + 1} names the cell ${override.cell.map(quoted).join(', ')}, which is empty or not in the table. Give one code for each of: ${dimensions}.`,
      );
    }
    return { ...override, cell, lowerLevel: inUnits(override.lowerLevel), upperLevel: inUnits(override.upperLevel) };
  });
  return markSensitive(table, job.rules, overrides);
}

export function findingsIn({ problem, contributions }: Table, job: Job, cell: number): Finding[] {
  return contributions ? findings(job.rules, contributionsTo(problem, contributions, cell), problem.decimals) : [];
}
