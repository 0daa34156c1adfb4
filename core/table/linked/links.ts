// Finds the equations that hold between tables of the same records, from the records alone.

import { largestOf, leastOf } from '../../data/arrays.ts';
import { type Coded, classesOf, determines, shareASum } from '../../data/classes.ts';
import { EquationsBuilder } from '../equations.ts';
import { type Problem, resized, Status } from '../problem.ts';
import { BOUND_FACTOR } from '../tabulation/from-sums.ts';

/** A dimension of a table: its classes are the leaves in which the records are counted. */
export interface Axis extends Coded {
  readonly variable: string;
}

/** A plain table has one hierarchy for each dimension. Its cells lie somewhere among those of a problem. */
export interface PlainTable {
  readonly axes: readonly Axis[];
  /** The cell at a leaf of some axes and at the total (−1) of the others; −1 if it is empty. */
  cellAt(leaves: readonly number[]): number;
}

/** A table or a crossing, as a node of the join tree. */
interface JoinNode {
  /** The axes, of any table, whose classes its inner cells determine. A table by district knows the state too. */
  readonly knows: ReadonlySet<Axis>;
  /** For each record, a cell that holds it and lies within one class of `shared`. The cells are as coarse as possible. */
  cellsWithin(shared: Coded): Int32Array;
}

/**
 * The problem with the equations that link its tables, and the unlisted cells that those equations need.
 *
 * Two tables must agree on the axes that both know. For each class c of those axes taken together,
 *
 *     Σ (the first table's cells within c) = Σ (the second table's cells within c).
 *
 * If the tables' overlaps form a tree, these equations for neighbours in the tree are all that the tables tell together.
 * Otherwise the inner cells of a crossing, which nobody publishes, are added as one more table. That happens where the
 * overlaps form a cycle (ab, bc, ac), and where two classifications cut across each other but share some sums.
 */
export function withLinks(problem: Problem, allTables: readonly PlainTable[], allAmounts: Float64Array): Problem {
  const { tables, amounts } = distinctRecords(allTables, allAmounts);
  const axes = [...new Set(tables.flatMap((table) => table.axes))];
  const joint = (some: Iterable<Axis>) => classesOf(amounts.length, some);
  const knownTo = (cells: Coded) => new Set(axes.filter((axis) => determines(cells, axis)));
  const values: number[] = [];
  const addCell = (value: number) => problem.cellCount + values.push(value) - 1;

  const nodes = tables.map(
    (table): JoinNode => ({ knows: knownTo(joint(table.axes)), cellsWithin: (shared) => projection(table, shared) }),
  );
  const addCrossing = (some: Iterable<Axis>) => {
    const classes = joint(some);
    const sums = new Float64Array(classes.count);
    for (const [record, inClass] of classes.index.entries()) sums[inClass] += amounts[record];
    const cells = Int32Array.from(sums, addCell);
    nodes.push({ knows: knownTo(classes), cellsWithin: () => classes.index.map((inClass) => cells[inClass]) });
  };
  for (const [i, one] of tables.entries()) {
    for (const [j, other] of tables.slice(0, i).entries()) {
      for (const [a, b] of one.axes.flatMap((a) => other.axes.map((b) => [a, b]))) {
        if (nodes.some(({ knows }) => knows.has(a) && knows.has(b))) continue;
        if (a.variable === b.variable || shareASum(a, b))
          addCrossing([a, b, ...nodes[i].knows.intersection(nodes[j].knows)]);
      }
    }
  }
  const { cycle } = joinTree(nodes);
  if (cycle.size > 0) addCrossing(cycle);

  const equations = new EquationsBuilder();
  equations.addAll(problem.equations);
  const valueAt = (cell: number) => problem.value[cell] ?? values[cell - problem.cellCount];
  for (const pair of joinTree(nodes).pairs) {
    const shared = joint(pair[0].knows.intersection(pair[1].knows));
    const [left, right] = pair.map((node) => cellsByClass(node.cellsWithin(shared), shared));
    for (const sides of left.map((cells, inClass) => [cells, right[inClass]])) {
      // Where one side is a single cell, it serves as the total of the other. Otherwise a new cell is the total of both.
      const total =
        sides.find((cells) => cells.length === 1)?.[0] ??
        addCell(sides[0].reduce((sum, cell) => sum + valueAt(cell), 0));
      for (const cells of sides) if (cells[0] !== total) equations.addSum(total, cells);
    }
  }
  return withUnlistedCells(resized(problem, equations.build(problem.cellCount + values.length)), values);
}

/** Merges the records that every table puts in the same cell, and drops the rows of a ready-made table that are totals or empty. */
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

/** Each record's cell in the margin of a table that has just the axes needed to determine `shared`. */
function projection({ axes, cellAt }: PlainTable, shared: Coded): Int32Array {
  const recordCount = shared.index.length;
  let needed = axes;
  // The finest axes are dropped first, so that a table is linked by a coarse axis where it has one.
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
 * Builds a join tree by Graham's reduction, the usual test of whether a hypergraph is acyclic. If one other node knows
 * every axis that a node shares, the two become a pair of neighbours and the node is removed. If several nodes remain,
 * their overlaps form a cycle, and `cycle` holds the axes that they share.
 */
function joinTree<Known, Member extends { knows: ReadonlySet<Known> }>(
  nodes: readonly (Member & { knows: ReadonlySet<Known> })[],
): { pairs: Member[][]; cycle: Set<Known> } {
  const left = new Set(nodes);
  const pairs: Member[][] = [];
  const sharedBy = (node: Member) =>
    [...node.knows].filter((axis) => [...left].some((other) => other !== node && other.knows.has(axis)));
  for (let before = Infinity; left.size < before; ) {
    before = left.size;
    for (const node of left) {
      const shared = sharedBy(node);
      const partner = [...left].find((other) => other !== node && shared.every((axis) => other.knows.has(axis)));
      if (!partner) continue;
      pairs.push([node, partner]);
      left.delete(node);
    }
  }
  return { pairs, cycle: new Set([...left].flatMap(sharedBy)) };
}

/** Whether tables with these variables tell more together than their shared cells do. */
export function formACycle(tables: readonly (readonly string[])[]): boolean {
  return joinTree(tables.map((variables) => ({ knows: new Set(variables) }))).cycle.size > 0;
}

/** Makes the last cells unlisted ones with these values. They get the widest a priori bounds: even a count may be 0. */
function withUnlistedCells(problem: Problem, values: readonly number[]): Problem {
  const first = problem.cellCount - values.length;
  const least = leastOf(problem.lower.subarray(0, first), 0);
  const most = largestOf(problem.upper.subarray(0, first), 0);
  for (const [i, value] of values.entries()) {
    problem.status[first + i] = Status.unlisted;
    problem.value[first + i] = value;
    problem.lower[first + i] = Math.min(least, BOUND_FACTOR * value);
    problem.upper[first + i] = Math.max(most, BOUND_FACTOR * value);
  }
  return problem;
}
