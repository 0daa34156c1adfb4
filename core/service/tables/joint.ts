// Tables of separate jobs in one problem: earlier releases, and tables that are to be released together.

import { isSameName } from '../../data/columns.ts';
import { InputError } from '../../data/errors.ts';
import { isPlainList } from '../../data/hierarchy.ts';
import type { Job } from '../../job/job.ts';
import { guardFor } from '../../job/methods/entry.ts';
import { type MarkedTable, nameOf, type OtherTable } from '../../rules/marked.ts';
import { EquationsBuilder } from '../../table/equations.ts';
import { cellOfNodes, codesAt, nodeFinder, nodesAt } from '../../table/layout.ts';
import { formACycle, withLinks } from '../../table/linked/links.ts';
import { CELL_FIGURES, narrowed, type Problem, type Ranges, resized, Status } from '../../table/problem.ts';
import type { Dataset } from '../input/dataset.ts';
import { amountsIn, plainTablesOf } from './tabulation.ts';

/** With its pattern, if it is out already. */
export interface Member extends Pick<OtherTable, 'name' | 'table' | 'guard'> {
  readonly job: Job;
  readonly hidden?: Uint8Array;
  readonly ranges?: Ranges | undefined;
}

export function showTheSame(job: Job, table: MarkedTable, otherJob: Job, other: MarkedTable): boolean {
  return isSameName(table.response, other.response) && isSameName(job.tables[0].weight, otherJob.tables[0].weight);
}

/**
 * Tables to be protected as one. With a `dataset`, they all come from its records. Without, they are
 * ready-made tables from several files, and share the cells that have the same variables and codes.
 */
export async function linkedTogether(
  [first, ...members]: readonly Omit<Member, 'guard'>[],
  dataset: Dataset | undefined,
): Promise<MarkedTable> {
  const stranger = members.find(({ job, table }) =>
    dataset
      ? !showTheSame(job, table, first.job, first.table)
      : table.problem.decimals !== first.table.problem.decimals,
  );
  if (stranger) {
    const [what, remedy] = dataset
      ? ['response and weights', 'Protect it by itself']
      : ['number of decimals', 'Give them the same <DECIMALS>'];
    throw new InputError(
      `Linked tables need the same ${what}, but ${stranger.name} differs from ${first.name}. ${remedy}.`,
    );
  }
  const variables = [first, ...members].map(({ table }) =>
    table.layout.dimensions.map(({ name }) => name.toLowerCase()),
  );
  if (!dataset && formACycle(variables)) {
    throw new InputError(
      'The linked tables overlap in a cycle, such as ab, bc and ac. What they tell together can be proved only from their records or their full crossing. Start from one of those.',
    );
  }
  return inOneProblem(
    first.table,
    first.job,
    members.map((member) => ({ ...member, guard: guardFor(member.table, member.job.method) })),
    dataset,
  );
}

/** One problem, with the cells of the members after the table's own. */
export async function inOneProblem(
  table: MarkedTable,
  job: Job,
  members: readonly Member[],
  dataset: Dataset | undefined,
): Promise<MarkedTable> {
  let cellCount = table.problem.cellCount;
  const placed = members.map((member) => {
    cellCount += member.table.problem.cellCount;
    return { ...member, firstCell: cellCount - member.table.problem.cellCount };
  });
  const all = [{ name: 'the first table', table, job, firstCell: 0 }, ...placed];
  const equations = new EquationsBuilder();
  for (const { table, firstCell } of all) equations.addAll(table.problem.equations, firstCell);
  const repeated = new Set<number>();
  for (const [i, later] of all.entries()) {
    for (const before of all.slice(0, i)) {
      for (const [cell, same] of sameCodes(before.table, later.table)) {
        if (repeated.has(later.firstCell + same)) continue;
        if (!areAlike(before.table, cell, later.table, same, dataset !== undefined)) {
          if (dataset) continue;
          throw new InputError(
            `The cell ${nameOf(later.table, same)} has one value in ${later.name} and another in ${before.name}. Correct one of them.`,
          );
        }
        equations.addSum(before.firstCell + cell, [later.firstCell + same]);
        repeated.add(later.firstCell + same);
      }
    }
  }
  let problem = resized(table.problem, equations.build(cellCount));
  for (const member of placed) copyInto(problem, member);
  // A cell that two tables show is lost only once.
  for (const cell of repeated) problem.cost[cell] = 0;
  if (dataset) {
    const tables = [];
    for (const { job, table, firstCell } of all)
      tables.push(...(await plainTablesOf(dataset, job, table.layout, firstCell)));
    problem = withLinks(problem, tables, await amountsIn(dataset, job));
  }
  // Contributors are numbered by their file and column, so those of different ones must be kept apart.
  const kinds = all.map(({ job }) => `${job.input.file}\n${job.tables[0].contributor?.toLowerCase()}`);
  const span = Math.max(
    ...all.map(({ table }) => table.contributions?.sole.reduce((a, b) => Math.max(a, b + 1), 0) ?? 0),
  );
  const others = placed.map(({ name, firstCell, guard, hidden, table: own }, i): OtherTable => {
    const offset = span * kinds.indexOf(kinds[i + 1]);
    const contributions = own.contributions && {
      ...own.contributions,
      sole: own.contributions.sole.map((who) => (who < 0 ? -1 : who + offset)),
    };
    return { name, firstCell, guard, isOut: hidden !== undefined, table: { ...own, contributions } };
  });
  return { ...table, problem, others };
}

/**
 * Pairs of cells with the same variables and codes. Where there are no records, they are the whole link. Otherwise
 * the links imply it, but said outright it shortens searches, and a conflict is named by the very cell.
 */
function* sameCodes({ layout }: MarkedTable, other: MarkedTable): Generator<[cell: number, otherCell: number]> {
  const findNodes = nodeFinder(layout);
  const places = layout.dimensions.map(({ name }) =>
    other.layout.dimensions.findIndex((own) => isSameName(own.name, name)),
  );
  // A JJ problem's list of cells has no total.
  const hasTotals = !isPlainList(layout.dimensions[0].hierarchy);
  for (const [otherCell, key] of other.layout.keys.entries()) {
    const otherNodes = nodesAt(other.layout, key);
    if (otherNodes.some((node, d) => node > 0 && !places.includes(d))) continue;
    const codes = codesAt(other.layout, key);
    const nodes = findNodes(places.map((place) => codes[place] ?? '')).map((node, d) =>
      hasTotals && !otherNodes[places[d]] ? 0 : node,
    );
    const cell = cellOfNodes(layout, nodes);
    if (cell >= 0) yield [cell, otherCell];
  }
}

/** Recoded differently, two tables of the same records may use one code for different things. */
function areAlike(
  table: MarkedTable,
  cell: number,
  other: MarkedTable,
  otherCell: number,
  comparesSizes: boolean,
): boolean {
  if (table.problem.value[cell] !== other.problem.value[otherCell]) return false;
  const records = ({ contributions }: MarkedTable) => (contributions?.perRecord ?? contributions)?.count;
  return !comparesSizes || records(table)?.[cell] === records(other)?.[otherCell];
}

function copyInto(problem: Problem, { table, hidden, ranges, firstCell }: Member & { firstCell: number }): void {
  const own = narrowed(table.problem, ranges);
  for (const figure of CELL_FIGURES) if (figure !== 'cost' || !hidden) problem[figure].set(own[figure], firstCell);
  for (const [cell, status] of table.problem.status.entries()) {
    const ifHidden = status === Status.sensitive ? Status.sensitive : Status.unlisted;
    problem.status[firstCell + cell] = hidden ? (hidden[cell] ? ifHidden : Status.fixed) : status;
  }
}
