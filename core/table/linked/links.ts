// Finds how tables of the same records tell on each other, from the records alone.
import { largestOf, leastOf } from '../../data/arrays.ts';
import { type Coded, classesOf, determines, shareASum } from '../../data/classes.ts';
import { EquationsBuilder } from '../equations.ts';
import { type Problem, resized, Status } from '../problem.ts';

/** A dimension of a table: its classes are the leaves in which the records are counted. */
export interface Axis extends Coded {
  readonly variable: string;
}

/** A plain table among the cells of a problem. */
export interface PlainTable {
  readonly axes: readonly Axis[];
  /** The cell at a leaf of some axes and at the total (−1) of the others; −1 if it is empty. */
  cellAt(leaves: readonly number[]): number;
}

/** A table as the linking sees it: the axes that its innermost cells determine, its own and others'. */
interface Party {
  readonly knows: ReadonlySet<Axis>;
  /** Each record's cell, as coarse as can be while it keeps within the classes of `shared`. */
  cellsWithin(shared: Coded): Int32Array;
}

/**
 * The problem with the equations that join its tables, and the unlisted cells that those need.
 *
 * Two tables must agree wherever they classify alike, be it by the same column or by one that
 * another determines. That is all they tell together, unless their overlaps form a cycle (ab, bc, ac)
 * or two classifications cut across each other: then the crossing, which nobody publishes, is added.
 */
export function withLinks(problem: Problem, allTables: readonly PlainTable[], allAmounts: Float64Array): Problem {
  const { tables, amounts } = distinctRecords(allTables, allAmounts);
  const axes = [...new Set(tables.flatMap((table) => table.axes))];
  const joint = (some: Iterable<Axis>) => classesOf(amounts.length, some);
  const knownTo = (cells: Coded) => new Set(axes.filter((axis) => determines(cells, axis)));
  const values: number[] = [];
  const addCell = (value: number) => problem.cellCount + values.push(value) - 1;

  const parties = tables.map(
    (table): Party => ({ knows: knownTo(joint(table.axes)), cellsWithin: (shared) => projection(table, shared) }),
  );
  const addCrossing = (some: Iterable<Axis>) => {
    const classes = joint(some);
    const sums = new Float64Array(classes.count);
    for (const [record, own] of classes.index.entries()) sums[own] += amounts[record];
    const cells = Int32Array.from(sums, addCell);
    parties.push({ knows: knownTo(classes), cellsWithin: () => classes.index.map((own) => cells[own]) });
  };
  for (const [i, one] of tables.entries()) {
    for (const [j, other] of tables.slice(0, i).entries()) {
      for (const [a, b] of one.axes.flatMap((a) => other.axes.map((b) => [a, b]))) {
        if (parties.some(({ knows }) => knows.has(a) && knows.has(b))) continue;
        if (a.variable === b.variable || shareASum(a, b))
          addCrossing([a, b, ...parties[i].knows.intersection(parties[j].knows)]);
      }
    }
  }
  const { cycle } = joinTree(parties);
  if (cycle.size > 0) addCrossing(cycle);

  const equations = new EquationsBuilder();
  equations.addAll(problem.equations);
  const valueAt = (cell: number) => problem.value[cell] ?? values[cell - problem.cellCount];
  for (const pair of joinTree(parties).pairs) {
    const shared = joint(pair[0].knows.intersection(pair[1].knows));
    const [left, right] = pair.map((party) => cellsByClass(party.cellsWithin(shared), shared));
    for (const sides of left.map((cells, own) => [cells, right[own]])) {
      const total =
        sides.find((cells) => cells.length === 1)?.[0] ??
        addCell(sides[0].reduce((sum, cell) => sum + valueAt(cell), 0));
      for (const cells of sides) if (cells[0] !== total) equations.addSum(total, cells);
    }
  }
  return withUnlistedCells(resized(problem, equations.build(problem.cellCount + values.length)), values);
}

/** Records that every table puts in the same cell are as good as one. Rows that hold totals or nothing are no records. */
function distinctRecords(
  tables: readonly PlainTable[],
  amounts: Float64Array,
): { tables: PlainTable[]; amounts: Float64Array } {
  const axes = [...new Set(tables.flatMap((table) => table.axes))];
  const profiles = classesOf(
    amounts.length,
    axes.map(({ index, count }) => ({ index: index.map((leaf) => leaf + 1), count: count + 1 })),
  );
  const examples = new Int32Array(profiles.count);
  const sums = new Float64Array(profiles.count);
  for (const [record, profile] of profiles.index.entries()) {
    examples[profile] = record;
    sums[profile] += amounts[record];
  }
  const isCounted = (record: number) =>
    tables.every((table) => {
      const leaves = table.axes.map(({ index }) => index[record]);
      return !leaves.includes(-1) && table.cellAt(leaves) >= 0;
    });
  const kept = examples.filter(isCounted);
  const shortened = new Map(axes.map((axis) => [axis, { ...axis, index: kept.map((record) => axis.index[record]) }]));
  return {
    tables: tables.map((table) => ({ ...table, axes: table.axes.map((axis) => shortened.get(axis) as Axis) })),
    amounts: Float64Array.from(kept, (record) => sums[profiles.index[record]]),
  };
}

function projection({ axes, cellAt }: PlainTable, shared: Coded): Int32Array {
  const recordCount = shared.index.length;
  let needed = axes;
  // Finest first, so that a table is linked by its own coarse axis where it has one.
  for (const axis of axes.toSorted((a, b) => b.count - a.count)) {
    const others = needed.filter((other) => other !== axis);
    if (determines(classesOf(recordCount, others), shared)) needed = others;
  }
  return shared.index.map((_, record) => cellAt(axes.map((axis) => (needed.includes(axis) ? axis.index[record] : -1))));
}

function cellsByClass(cellOf: Int32Array, { index, count }: Coded): number[][] {
  const cells = Array.from({ length: count }, () => new Set<number>());
  for (const [record, cell] of cellOf.entries()) cells[index[record]].add(cell);
  return cells.map((set) => [...set].sort((a, b) => a - b));
}

/**
 * Graham's reduction: a party whose every shared axis one other knows is paired with that one, and set
 * aside. If some remain, their overlaps form a cycle, and `cycle` holds the axes that they share.
 */
function joinTree<Known, Member extends { knows: ReadonlySet<Known> }>(
  parties: readonly (Member & { knows: ReadonlySet<Known> })[],
): { pairs: Member[][]; cycle: Set<Known> } {
  const left = new Set(parties);
  const pairs: Member[][] = [];
  const sharedBy = (party: Member) =>
    [...party.knows].filter((axis) => [...left].some((other) => other !== party && other.knows.has(axis)));
  for (let before = Infinity; left.size < before; ) {
    before = left.size;
    for (const party of left) {
      const shared = sharedBy(party);
      const partner = [...left].find((other) => other !== party && shared.every((axis) => other.knows.has(axis)));
      if (!partner) continue;
      pairs.push([party, partner]);
      left.delete(party);
    }
  }
  return { pairs, cycle: new Set([...left].flatMap(sharedBy)) };
}

/** Whether tables with these variables tell more together than their shared cells do. */
export function formACycle(tables: readonly (readonly string[])[]): boolean {
  return joinTree(tables.map((variables) => ({ knows: new Set(variables) }))).cycle.size > 0;
}

/** Fills in the last cells. Readers know of them only what they know of any cell, and not that they are at least 1. */
function withUnlistedCells(problem: Problem, values: readonly number[]): Problem {
  const first = problem.cellCount - values.length;
  const least = leastOf(problem.lower.subarray(0, first), 0);
  const most = largestOf(problem.upper.subarray(0, first), 0);
  for (const [i, value] of values.entries()) {
    problem.status[first + i] = Status.unlisted;
    problem.value[first + i] = value;
    problem.lower[first + i] = Math.min(least, 1.5 * value);
    problem.upper[first + i] = Math.max(most, 1.5 * value);
  }
  return problem;
}
