// Tables that are out already bind a new one from the same data.
import { InputError, quoted } from '../data/errors.ts';
import type { Files } from '../formats/files.ts';
import { readPattern } from '../formats/published.ts';
import { type Earlier, isJjInput, type Job } from '../job/job.ts';
import { guardFor } from '../job/methods.ts';
import type { EarlierRelease, MarkedTable } from '../rules/mark.ts';
import { cellAt, codesAt, keyOf, nodeFinder, nodesAt } from '../table/layout.ts';
import { withLinks } from '../table/linked/links.ts';
import { CELL_FIGURES, EquationsBuilder, type Problem, resized, Status } from '../table/problem.ts';
import type { Dataset } from './dataset.ts';
import { amountsIn, blocksOf } from './tabulation.ts';

interface Sources {
  readonly files: Files;
  dataset(): Promise<Dataset>;
  /** The marked table of a job that has no earlier releases. */
  build(job: Job): Promise<MarkedTable>;
}

interface Past extends EarlierRelease {
  readonly job: Job;
  readonly hidden: Uint8Array;
}

/**
 * One problem with the cells of the earlier releases after the table's own. What those published
 * is fixed, and their sensitive cells keep their levels. Their other hidden cells may now be given away.
 */
export async function withEarlier(table: MarkedTable, job: Job, sources: Sources): Promise<MarkedTable> {
  if (!job.earlier?.length) return table;
  const past: Past[] = [];
  let cellCount = table.problem.cellCount;
  for (const earlier of job.earlier) {
    const release = await recall(earlier, table, job, sources).catch((error: unknown) => {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(
        `The earlier release ${quoted(earlier.name)} cannot be taken into account. ${error.message}`,
      );
    });
    past.push({ ...release, firstCell: cellCount });
    cellCount += release.table.problem.cellCount;
  }

  const equations = new EquationsBuilder();
  equations.addAll(table.problem.equations);
  for (const { table: old, firstCell } of past) {
    equations.addAll(old.problem.equations, firstCell);
    for (const [cell, oldCell] of sameCells(table, old)) equations.addSum(cell, [firstCell + oldCell]);
  }
  let problem = resized(table.problem, equations.build(cellCount));
  for (const release of past) copyInto(problem, release);
  if (!isJjInput(job.input)) {
    const dataset = await sources.dataset();
    const blocks = await blocksOf(dataset, job, table.layout, 0);
    for (const old of past) blocks.push(...(await blocksOf(dataset, old.job, old.table.layout, old.firstCell)));
    problem = withLinks(problem, blocks, await amountsIn(dataset, job));
  }
  const names = past.map(({ name }) => quoted(name)).join(', ');
  return {
    ...table,
    problem,
    earlier: withDistinctInsiders(past, job, table),
    notes: [...table.notes, `Protected together with what was released before from these data: ${names}.`],
  };
}

async function recall(
  { name, published, guard, ...settings }: Earlier,
  table: MarkedTable,
  { input, method, version }: Job,
  sources: Sources,
) {
  const job = { version, input, method, ...settings };
  const old = await sources.build(job);
  if (old.response !== table.response)
    throw new InputError('It shows another column than this table does, so their cells are not linked. Leave it out.');
  const { hidden } = await readPattern(sources.files, published, old);
  return { name, job, table: old, hidden, guard: guardFor(old, { guard }) };
}

/**
 * Pairs of cells with the same codes, value and count. For a JJ problem that is the whole link. For records
 * the links imply it, but said outright it shortens searches, and a conflict is named by the very cell.
 */
function* sameCells(table: MarkedTable, old: MarkedTable): Generator<[cell: number, oldCell: number]> {
  const { layout } = table;
  const findNodes = nodeFinder(layout);
  const places = layout.dimensions.map(({ name }) => old.layout.dimensions.findIndex((other) => other.name === name));
  for (const [oldCell, key] of old.layout.keys.entries()) {
    if (nodesAt(old.layout, key).some((node, d) => node > 0 && !places.includes(d))) continue;
    const codes = codesAt(old.layout, key);
    const nodes = findNodes(places.map((place, d) => codes[place] ?? layout.dimensions[d].hierarchy.codes[0]));
    const cell = nodes.includes(-1) ? -1 : cellAt(layout, keyOf(layout, nodes));
    if (cell < 0 || table.problem.value[cell] !== old.problem.value[oldCell]) continue;
    if (table.contributions?.count[cell] === old.contributions?.count[oldCell]) yield [cell, oldCell];
  }
}

function copyInto(problem: Problem, { table, hidden, firstCell }: Past): void {
  for (const figure of CELL_FIGURES) if (figure !== 'cost') problem[figure].set(table.problem[figure], firstCell);
  for (const [cell, status] of table.problem.status.entries()) {
    const ifHidden = status === Status.sensitive ? Status.sensitive : Status.unlisted;
    problem.status[firstCell + cell] = hidden[cell] ? ifHidden : Status.fixed;
  }
}

/** Contributors are numbered by their column, so those of different columns must be kept apart. */
function withDistinctInsiders(past: readonly Past[], job: Job, table: MarkedTable): EarlierRelease[] {
  const columns = [job, ...past.map((old) => old.job)].map(({ tables }) => tables[0].contributor?.toLowerCase());
  const span = [table, ...past.map((old) => old.table)].reduce(
    (most, { contributions }) => contributions?.sole.reduce((a, b) => Math.max(a, b + 1), most) ?? most,
    0,
  );
  return past.map(({ name, firstCell, guard, table: old }, i) => {
    const offset = span * columns.indexOf(columns[i + 1]);
    const contributions = old.contributions && {
      ...old.contributions,
      sole: old.contributions.sole.map((who) => (who < 0 ? -1 : who + offset)),
    };
    return { name, firstCell, guard, table: contributions ? { ...old, contributions } : old };
  });
}
