// Tables of separate jobs in one problem: earlier releases, and tables that are to be released together.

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

/** With its pattern, if it is out already. */
export interface Member extends Pick<OtherTable, 'name' | 'table' | 'guard' | 'isCrossing'> {
  readonly job: Job;
  /** Its plain tables, where they are not its job's. */
  readonly plan?: Plan;
  readonly hidden?: Uint8Array;
  readonly ranges?: Ranges | undefined;
}

/** Contributors are numbered by their file and column, so those of different ones must be kept apart. */
export const contributorsOf = ({ input, tables }: Job): string =>
  `${input.file}\n${tables[0].contributor?.toLowerCase()}`;

/** One problem, with the cells of each member after those of the one before. The result has the first one's layout. */
export async function inOneProblem(members: readonly Member[], dataset: Dataset | undefined): Promise<MarkedTable> {
  // The links are found again below. With a crossing, those that a member came with would be a second, idle copy of it.
  const hasCrossing = members.some(({ isCrossing }) => isCrossing);
  let cellCount = 0;
  const all = members.map((member) => {
    const table = hasCrossing ? withoutLinkCells(member.table) : member.table;
    cellCount += table.problem.cellCount;
    return { ...member, table, firstCell: cellCount - table.problem.cellCount };
  });
  const [{ table, job }, ...placed] = all;
  const equations = new EquationsBuilder();
  for (const { table, firstCell } of all) equations.addAll(table.problem.equations, firstCell);
  const repeated = new Set<number>();
  const shown = all.filter(({ isCrossing }) => !isCrossing);
  for (const [i, later] of shown.entries()) {
    for (const before of shown.slice(0, i)) {
      for (const [cell, same] of sameCodes(before.table, later.table)) {
        if (repeated.has(later.firstCell + same)) continue;
        if (!areAlike(before.table, cell, later.table, same, dataset !== undefined)) {
          if (dataset) continue;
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
  const kinds = all.map(({ job }) => contributorsOf(job));
  const numbers = all.flatMap(({ table }) => [table.contributions?.sole ?? [], table.contributions?.leader ?? []]);
  const span = 1 + Math.max(...numbers.map((own) => largestOf(own, -1)));
  const others = placed.map(({ name, firstCell, guard, hidden, isCrossing, table: own }, i): OtherTable => {
    const renumbered = (who: number) => (who < 0 ? -1 : who + span * kinds.indexOf(kinds[i + 1]));
    const contributions = own.contributions && {
      ...own.contributions,
      sole: own.contributions.sole.map(renumbered),
      leader: own.contributions.leader?.map(renumbered),
    };
    return { name, firstCell, guard, isOut: hidden !== undefined, isCrossing, table: { ...own, contributions } };
  });
  return { ...table, problem, others };
}

/** Only the cells that have positions, as a file shows them. */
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
 * Pairs of cells with the same variables and codes. Where there are no records, they are the whole link. Otherwise
 * the links imply it, but said outright it shortens searches, and a conflict is named by the very cell.
 */
function* sameCodes({ layout }: MarkedTable, other: MarkedTable): Generator<[cell: number, otherCell: number]> {
  const findNodes = nodeFinder(layout);
  const places = layout.dimensions.map(({ name }) =>
    other.layout.dimensions.findIndex((own) => isSameName(own.name, name)),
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

function copyInto(problem: Problem, { table, hidden, ranges, firstCell }: Member & { firstCell: number }): void {
  const own = narrowed(table.problem, ranges);
  for (const figure of CELL_FIGURES) problem[figure].set(own[figure], firstCell);
  if (hidden) problem.cost.fill(0, firstCell, firstCell + own.cellCount);
  for (const [cell, status] of table.problem.status.entries()) {
    const ifHidden = status === Status.sensitive ? Status.sensitive : Status.unlisted;
    problem.status[firstCell + cell] = hidden ? (hidden[cell] ? ifHidden : Status.fixed) : status;
  }
}
