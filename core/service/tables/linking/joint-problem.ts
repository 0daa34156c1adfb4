// The joint problem of tables from separate jobs: earlier releases, tables that are released together, and crossings.
//
// Each member m brings its cells xₘ and its equations Aₘ·xₘ = bₘ. Two kinds of equation are added between members:
// x = x′ for two cells with the same codes and value, and the links that `withLinks` finds from the records.
// In a member that is already released, the published cells are fixed, and the hidden ones stay hidden at no cost.

import { largestOf } from '../../../data/arrays.ts';
import { isSameName } from '../../../data/columns.ts';
import { inputError } from '../../../data/errors.ts';
import type { Job } from '../../../job/job.ts';
import { type MarkedTable, nameOf, type OtherTable } from '../../../rules/marked.ts';
import { selectRows } from '../../../solve/sparse.ts';
import { EquationsBuilder, membersOf } from '../../../table/equations.ts';
import { cellOfNodes, codesAt, isListOfCells, nodeFinder, nodesAt } from '../../../table/layout.ts';
import { withLinks } from '../../../table/linked/links.ts';
import { CELL_FIGURES, narrowed, type Problem, type Ranges, resized, Status } from '../../../table/problem.ts';
import type { Dataset } from '../../input/dataset.ts';
import type { Plan } from './plan.ts';
import { amountsIn, plainTablesIn, planOf } from './plan.ts';

/** A table in a joint problem. An earlier release also has what it published: its `hidden` cells, and their `ranges`. */
export interface Member extends Pick<OtherTable, 'name' | 'table' | 'guard' | 'isCrossing'> {
  readonly job: Job;
  /** The plan of a crossing, which does not follow from its job. */
  readonly plan?: Plan;
  readonly hidden?: Uint8Array;
  readonly ranges?: Ranges | undefined;
}

/** A member whose cells are numbered from `firstCell` in the joint problem. */
type Placed = Member & { readonly firstCell: number };

/** The file and column by which a job numbers its contributors. Two jobs' numbers are comparable only if this is equal. */
export const contributorsOf = ({ input, tables }: Job): string =>
  `${input.file}\n${tables[0].contributor?.toLowerCase()}`;

/** One problem, with the cells of each member after those of the one before. The result has the first one's layout. */
export async function inOneProblem(members: readonly Member[], dataset: Dataset | undefined): Promise<MarkedTable> {
  // The links are found again below. The unlisted cells that a member came with would only duplicate a crossing.
  const hasCrossing = members.some(({ isCrossing }) => isCrossing);
  let cellCount = 0;
  const all = members.map((member) => {
    const table = hasCrossing ? withoutLinkCells(member.table) : member.table;
    cellCount += table.problem.cellCount;
    return { ...member, table, firstCell: cellCount - table.problem.cellCount };
  });
  const [{ table, job }] = all;
  const equations = new EquationsBuilder();
  for (const { table, firstCell } of all) equations.addAll(table.problem.equations, firstCell);
  const repeated = equateSharedCells(all, equations, dataset !== undefined);
  let problem = resized(table.problem, equations.build(cellCount));
  for (const member of all) copyInto(problem, member);
  // A cell that two tables show is lost only once.
  for (const cell of repeated) problem.cost[cell] = 0;
  if (dataset) {
    const tables = [];
    for (const { job, table, firstCell, plan } of all)
      tables.push(...plainTablesIn(plan ?? (await planOf(dataset, job)), table.layout, firstCell));
    problem = withLinks(problem, tables, await amountsIn(dataset, job));
  }
  return { ...table, problem, others: otherTables(all) };
}

/**
 * Adds x = x′ for each cell that an earlier member shows too, and returns those repeated cells. Without records, equal
 * codes must mean equal values. With records, a pair that differs was only coded alike, and is left to the links.
 */
function equateSharedCells(all: readonly Placed[], equations: EquationsBuilder, hasRecords: boolean): Set<number> {
  const repeated = new Set<number>();
  const shown = all.filter(({ isCrossing }) => !isCrossing);
  for (const [i, later] of shown.entries()) {
    for (const before of shown.slice(0, i)) {
      for (const [cell, same] of sameCodes(before.table, later.table)) {
        if (repeated.has(later.firstCell + same)) continue;
        if (!areAlike(before.table, cell, later.table, same, hasRecords)) {
          if (hasRecords) continue;
          throw inputError('linking.different-values', {
            cell: nameOf(later.table, same),
            table: later.name,
            other: before.name,
          });
        }
        equations.addSum(before.firstCell + cell, [later.firstCell + same]);
        repeated.add(later.firstCell + same);
      }
    }
  }
  return repeated;
}

/** All members but the first. Contributors from different files or columns get separate ranges of numbers. */
function otherTables(all: readonly Placed[]): OtherTable[] {
  const kinds = all.map(({ job }) => contributorsOf(job));
  const numbers = all.flatMap(({ table: { contributions } }) =>
    [contributions?.sole, contributions?.leader, contributions?.target].map((list) => list ?? []),
  );
  const span = 1 + Math.max(...numbers.map((list) => largestOf(list, -1)));
  return all.slice(1).map(({ name, firstCell, guard, hidden, isCrossing, table }, i) => {
    const renumbered = (who: number) => (who < 0 ? -1 : who + span * kinds.indexOf(kinds[i + 1]));
    const contributions = table.contributions && {
      ...table.contributions,
      sole: table.contributions.sole.map(renumbered),
      leader: table.contributions.leader?.map(renumbered),
      target: table.contributions.target?.map(renumbered),
    };
    return { name, firstCell, guard, isOut: hidden !== undefined, isCrossing, table: { ...table, contributions } };
  });
}

/** The table with only the cells that have positions, as a file shows them. */
export function withoutLinkCells(table: MarkedTable): MarkedTable {
  const { equations } = table.problem;
  const columnCount = table.layout.keys.length;
  const rows = Int32Array.from(equations.rhs.keys()).filter((row) =>
    membersOf(equations, row).every((cell) => cell < columnCount),
  );
  const rhs = Float64Array.from(rows, (row) => equations.rhs[row]);
  const problem = resized(table.problem, { ...selectRows(equations, rows), columnCount, rhs });
  return { ...table, problem, others: table.others.filter(({ isCrossing }) => !isCrossing) };
}

/**
 * Pairs of cells with the same variables and codes. Without records, they are the only link between two tables.
 * With records, the links imply that they are equal. Stating it still shortens searches, and lets a conflict name the cell.
 */
function* sameCodes({ layout }: MarkedTable, other: MarkedTable): Generator<[cell: number, otherCell: number]> {
  const findNodes = nodeFinder(layout);
  const places = layout.dimensions.map(({ name }) =>
    other.layout.dimensions.findIndex((dimension) => isSameName(dimension.name, name)),
  );
  // A JJ problem's list of cells has no total.
  const hasTotals = !isListOfCells(layout);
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

/** Copies a member's figures and statuses. The intervals that a release published become the bounds of its cells. */
function copyInto(problem: Problem, { table, hidden, ranges, firstCell }: Placed): void {
  const source = narrowed(table.problem, ranges);
  for (const figure of CELL_FIGURES) problem[figure].set(source[figure], firstCell);
  if (hidden) problem.cost.fill(0, firstCell, firstCell + source.cellCount);
  for (const [cell, status] of table.problem.status.entries()) {
    const ifHidden = status === Status.sensitive ? Status.sensitive : Status.unlisted;
    problem.status[firstCell + cell] = hidden ? (hidden[cell] ? ifHidden : Status.fixed) : status;
  }
}
