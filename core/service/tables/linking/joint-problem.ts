// The joint problem of tables from separate jobs: earlier releases, tables that are released together, and crossings.
//
// Each member m brings its cells xₘ and its equations Aₘ·xₘ = bₘ. Two kinds of equation are added between members:
// x = x′ for two cells with the same codes and value, and the links that `withLinks` finds from the records.
// In a member that is already released, the published cells are fixed, and the hidden ones stay hidden at no cost.

import { concatenated, largestOf } from '../../../data/arrays.ts';
import { isSameName } from '../../../data/columns.ts';
import { inputError } from '../../../data/errors.ts';
import { FILTER_DIMENSION, filterText, hasFilterDimension } from '../../../job/filter.ts';
import type { Job } from '../../../job/job.ts';
import { isUnpublished, type MarkedTable, nameOf, type OtherTable } from '../../../rules/marked.ts';
import { selectRows } from '../../../solve/sparse.ts';
import { EquationsBuilder, membersOf } from '../../../table/equations.ts';
import { cellOfNodes, codesAt, isListOfCells, nodeFinder, nodesAt } from '../../../table/layout.ts';
import { withLinks } from '../../../table/linked/links.ts';
import { CELL_FIGURES, narrowed, type Problem, type Ranges, resized, Status } from '../../../table/problem.ts';
import type { Table } from '../../../table/table.ts';
import { renumbered } from '../../../table/table.ts';
import { tagOf, tagsOfCells } from '../../../table/tags.ts';
import type { Dataset } from '../../input/dataset.ts';
import { plansTogether } from './filtered-plans.ts';
import type { Plan } from './plan.ts';
import { amountsIn, plainTablesIn } from './plan.ts';

/** A table in a joint problem. An earlier release also has what it published: its `hidden` cells, and their `ranges`. */
export interface Member extends Omit<OtherTable, 'firstCell' | 'isOut'> {
  readonly job: Job;
  /** The plan of a crossing, which does not follow from its job. */
  readonly plan?: Plan;
  readonly hidden?: Uint8Array;
  readonly ranges?: Ranges | undefined;
  /** What its costs are multiplied by in the joint problem. */
  readonly costScale?: number | undefined;
  /** For a table of another edition: the file by which its contributors are to be numbered, and their numbers there. */
  readonly numbering?: { readonly file: string; readonly numbers: Int32Array } | undefined;
}

/** A member whose cells are numbered from `firstCell` in the joint problem. */
export type Placed<Kind extends Member = Member> = Kind & { readonly firstCell: number };

export interface Joint<Kind extends Member = Member> {
  readonly problem: Problem;
  readonly placed: readonly Placed<Kind>[];
  /** The position tag of each cell. */
  readonly tags: Float64Array;
}

/** The file and column by which a member numbers its contributors. Two members' numbers are comparable only if this is equal. */
export const contributorsOf = ({ job, numbering }: Member): string =>
  `${numbering?.file ?? job.input.file}\n${job.tables[0].contributor?.toLowerCase()}`;

/** The tag of a job's filter, if all its tables have the same one. */
export function filterTagOf(job: Job): number {
  const text = hasFilterDimension(job) ? '' : filterText(job.tables[0].where);
  return text === '' ? 0 : tagOf(FILTER_DIMENSION, text);
}

/** The position tag of each cell of a job's table. */
export function positionTags({ problem, layout, linkTags = new Float64Array(0) }: Table, job: Job): Float64Array {
  const tags = new Float64Array(problem.cellCount);
  tags.set(tagsOfCells(layout, filterTagOf(job)));
  tags.set(linkTags, problem.cellCount - linkTags.length);
  return tags;
}

/** Tables of one measure of the same data as one problem, with the cells of each member after those of the one before. */
export async function joined<Kind extends Member>(
  members: readonly Kind[],
  file: Dataset | undefined,
): Promise<Joint<Kind>> {
  // The links among several members are all found again, so the cells that linked a member's own tables are dropped.
  const relinks = file !== undefined && members.length > 1;
  let cellCount = 0;
  const placed = members.map((member): Placed<Kind> => {
    const table = relinks ? withoutLinkCells(member.table) : member.table;
    cellCount += table.problem.cellCount;
    return { ...member, table, firstCell: cellCount - table.problem.cellCount };
  });
  const equations = new EquationsBuilder();
  for (const { table, firstCell } of placed) equations.addAll(table.problem.equations, firstCell);
  const repeated = equateSharedCells(placed, equations, file !== undefined);

  const problem = resized(placed[0].table.problem, equations.build(cellCount));
  for (const member of placed) copyInto(problem, member);
  // A cell that two tables show is lost only once.
  for (const cell of repeated) problem.cost[cell] = 0;
  const tags = placed.map(({ table, job }) => positionTags(table, job));
  if (!relinks) return { problem, placed, tags: concatenated(tags) };

  const plans = await plansTogether(placed, file);
  const tables = placed.flatMap(({ table, firstCell }, i) => plainTablesIn(plans[i], table.layout, firstCell));
  const linked = withLinks(problem, tables, await amountsIn(plans[0].dataset, placed[0].job));
  return { problem: linked.problem, placed, tags: concatenated([...tags, linked.linkTags]) };
}

/** The joint problem as a table with the first member's layout. */
export function asOneTable({ problem, placed }: Pick<Joint, 'problem' | 'placed'>): MarkedTable {
  const { linkTags: _, ...first } = placed[0].table;
  const { contributions } = first;
  const numbers = placed[0].numbering?.numbers;
  return {
    ...first,
    ...(contributions && numbers && { contributions: renumbered(contributions, (who) => numbers[who]) }),
    problem,
    others: otherTables(placed),
  };
}

/**
 * Adds x = x′ for each cell that an earlier member shows too, and returns those repeated cells. Without records, equal
 * codes must mean equal values. With records, a pair that differs was only coded alike, and is left to the links.
 */
function equateSharedCells(all: readonly Placed[], equations: EquationsBuilder, hasRecords: boolean): Set<number> {
  const repeated = new Set<number>();
  const shown = all.filter(({ isCrossing }) => !isCrossing);
  for (const [i, later] of shown.entries()) {
    // Under different filters, equal codes do not mean the same records.
    for (const before of shown.slice(0, i).filter(({ job }) => filterTagOf(job) === filterTagOf(later.job))) {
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
  const kinds = all.map(contributorsOf);
  const numbers = all.flatMap(({ table: { contributions }, numbering }) =>
    [contributions?.sole, contributions?.leader, contributions?.target, numbering?.numbers].map((list) => list ?? []),
  );
  const span = 1 + Math.max(...numbers.map((list) => largestOf(list, -1)));
  return all
    .slice(1)
    .map(({ name, firstCell, guard, hidden, isCrossing, isImplied, isMeasure, numbering, table }, i) => {
      const numberOf = (who: number) => (numbering?.numbers[who] ?? who) + span * kinds.indexOf(kinds[i + 1]);
      const contributions = table.contributions && renumbered(table.contributions, numberOf);
      const isOut = hidden !== undefined;
      return { name, firstCell, guard, isOut, isCrossing, isImplied, isMeasure, table: { ...table, contributions } };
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
  return { ...table, problem, linkTags: undefined, others: table.others.filter((other) => !isUnpublished(other)) };
}

/**
 * Pairs of cells with the same variables and codes. Without records, they are the only link between two tables.
 * With records, the links imply that they are equal. Stating it still shortens searches, and lets a conflict name the cell.
 */
export function* sameCodes({ layout }: MarkedTable, other: MarkedTable): Generator<[cell: number, otherCell: number]> {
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
export function areAlike(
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
function copyInto(problem: Problem, { table, hidden, ranges, costScale = 1, firstCell }: Placed): void {
  const source = narrowed(table.problem, ranges);
  for (const figure of CELL_FIGURES) problem[figure].set(source[figure], firstCell);
  problem.cost.set(
    source.cost.map((cost) => (hidden ? 0 : cost * costScale)),
    firstCell,
  );
  for (const [cell, status] of table.problem.status.entries()) {
    const ifHidden = status === Status.sensitive ? Status.sensitive : Status.unlisted;
    problem.status[firstCell + cell] = hidden ? (hidden[cell] ? ifHidden : Status.fixed) : status;
  }
}
