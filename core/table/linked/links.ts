// Finds the equations that hold between tables of the same records, from the records alone.

import { largestOf, leastOf } from '../../data/arrays.ts';
import { type Coded, classesOf, determines, examplesOf, shareASum } from '../../data/classes.ts';
import { EquationsBuilder } from '../equations.ts';
import { type Problem, resized, Status } from '../problem.ts';
import { BOUND_FACTOR } from '../tabulation/from-sums.ts';
import { joinTags } from '../tags.ts';
import type { AddCell, Axis, PlainTable } from './plain-tables.ts';
import { distinctRecords, ofAllRecords, withinFilters } from './plain-tables.ts';

/** A table or a crossing, as a node of the join tree. */
interface JoinNode {
  /** The axes, of any table, whose classes its inner cells determine. A table by district knows the state too. */
  readonly knows: ReadonlySet<Axis>;
  /** For each record, a cell that holds it and lies within one class of `shared`. The cells are as coarse as possible. */
  cellsWithin(shared: Coded): Int32Array;
}

/**
 * The problem with the equations that link its tables, and the unlisted cells that those equations need. `linkTags` are
 * the position tags of those cells.
 *
 * Two tables must agree on the axes that both know. For each class c of those axes taken together,
 *
 *     Σ (the first table's cells within c) = Σ (the second table's cells within c).
 *
 * If the tables' overlaps form a tree, these equations for neighbours in the tree are all that the tables tell together.
 * Otherwise the inner cells of a crossing, which nobody publishes, are added as one more table. That happens where the
 * overlaps form a cycle (ab, bc, ac), and where two classifications cut across each other but share some sums.
 */
export function withLinks(
  problem: Problem,
  allTables: readonly PlainTable[],
  allAmounts: Float64Array,
): { problem: Problem; linkTags: Float64Array } {
  const [values, tags]: number[][] = [[], []];
  const addCell: AddCell = (value, tag) => {
    tags.push(tag);
    return problem.cellCount + values.push(value) - 1;
  };
  const unfiltered = allTables.map((table) => ofAllRecords(table, allAmounts, addCell));
  const { tables, amounts } = distinctRecords(unfiltered, allAmounts);
  const axes = [...new Set(tables.flatMap((table) => table.axes))];
  const joint = (some: Iterable<Axis>) => classesOf(amounts.length, some);
  const knownTo = (cells: Coded) => new Set(axes.filter((axis) => determines(cells, axis)));

  const nodes = tables.map(
    (table): JoinNode => ({ knows: knownTo(joint(table.axes)), cellsWithin: (shared) => projection(table, shared) }),
  );
  const addCrossing = (some: Iterable<Axis>) => {
    const classes = joint(some);
    const sums = new Float64Array(classes.count);
    for (const [record, inClass] of classes.index.entries()) sums[inClass] += amounts[record];
    const tagOfClass = taggerOf(classes, some);
    const cells = Int32Array.from(sums, (sum, inClass) => addCell(sum, tagOfClass(inClass)));
    nodes.push({ knows: knownTo(classes), cellsWithin: () => classes.index.map((inClass) => cells[inClass]) });
  };
  for (const [i, one] of tables.entries()) {
    for (const [j, other] of tables.slice(0, i).entries()) {
      for (const [a, b] of one.axes.flatMap((a) => other.axes.map((b) => [a, b]))) {
        if (nodes.some(({ knows }) => knows.has(a) && knows.has(b))) continue;
        if (a.variable === b.variable || shareASum(...withinFilters(a, b)))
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
    const sharedAxes = pair[0].knows.intersection(pair[1].knows);
    const shared = joint(sharedAxes);
    const tagOfClass = taggerOf(shared, sharedAxes);
    const [left, right] = pair.map((node) => cellsByClass(node.cellsWithin(shared), shared));
    for (const [inClass, sides] of left.map((cells, i) => [cells, right[i]]).entries()) {
      // Where one side is a single cell, it serves as the total of the other. Otherwise a new cell is the total of both.
      const total =
        sides.find((cells) => cells.length === 1)?.[0] ??
        addCell(
          sides[0].reduce((sum, cell) => sum + valueAt(cell), 0),
          tagOfClass(inClass),
        );
      for (const cells of sides) if (cells[0] !== total) equations.addSum(total, cells);
    }
  }
  const linked = resized(problem, equations.build(problem.cellCount + values.length));
  return { problem: withUnlistedCells(linked, values), linkTags: Float64Array.from(tags) };
}

/** Gives the position tag of each class of some axes taken together. A code that several of them have counts once. */
function taggerOf(classes: Coded, axes: Iterable<Axis>): (inClass: number) => number {
  const examples = examplesOf(classes);
  return (inClass) =>
    new Set([...axes].map(({ tags, index }) => tags[index[examples[inClass]]])).values().reduce(joinTags, 0);
}

/** Each record's cell in the margin of a table that has just the axes needed to determine `shared`. */
function projection({ axes, cellAt }: PlainTable, shared: Coded): Int32Array {
  const recordCount = shared.index.length;
  let needed = axes;
  // The finest axes are dropped first, so that a table is linked by a coarse axis where it has one.
  for (const axis of axes.filter(({ isFilter }) => !isFilter).sort((a, b) => b.count - a.count)) {
    const others = needed.filter((other) => other !== axis);
    if (determines(classesOf(recordCount, others), shared)) needed = others;
  }
  const classes = classesOf(recordCount, needed);
  const cells = examplesOf(classes).map((record) =>
    cellAt(axes.map((axis) => (needed.includes(axis) ? axis.index[record] : -1))),
  );
  return classes.index.map((inClass) => cells[inClass]);
}

function cellsByClass(cellOf: Int32Array, { index, count }: Coded): number[][] {
  const cells = Array.from({ length: count }, () => new Set<number>());
  const isSeen = new Uint8Array(1 + largestOf(cellOf, 0));
  for (let record = 0; record < cellOf.length; record++) {
    // Each cell lies within one class.
    if (!isSeen[cellOf[record]]) cells[index[record]].add(cellOf[record]);
    isSeen[cellOf[record]] = 1;
  }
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
