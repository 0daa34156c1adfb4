import { DisjointSets } from '../data/disjoint-sets.ts';
import { randomNumbers } from '../solve/random.ts';
import { type SparseMatrix, transpose } from '../solve/sparse.ts';
import { coefficientsOf, type Equations, EquationsBuilder, membersOf } from '../table/equations.ts';
import { isListedEmpty, type Problem } from '../table/problem.ts';

/**
 * A table whose cells are arcs and whose equations are nodes, so that every other table with the same
 * totals differs from it by a circulation. Crossing an arc from its tail to its head raises the cell.
 */
export interface Network {
  readonly problem: Problem;
  /** The nodes at the two ends of each cell's arc. Both are −1 for an empty cell. */
  readonly tail: Int32Array;
  readonly head: Int32Array;
  /** Row n lists the arcs at node n. */
  readonly arcsAt: SparseMatrix;
}

/**
 * Recognises a network from the equations alone, so that a JJ problem serves as well. Undefined unless the table has two
 * dimensions, of which at most one is hierarchical (a 2-D or 1H2D table).
 */
export function networkOf(problem: Problem): Network | undefined {
  const equations = withoutEmptyCells(problem);
  if (equations.values.some((coefficient) => Math.abs(coefficient) !== 1)) return undefined;
  const byCell = transpose(equations);
  for (const implied of impliedRowChoices(equations, byCell)) {
    const network = connect(problem, byCell, implied);
    if (network && circulationFits(network, equations)) return network;
  }
  return undefined;
}

function withoutEmptyCells(problem: Problem): Equations {
  const { equations, cellCount } = problem;
  const kept = new EquationsBuilder();
  for (let row = 0; row < equations.rowCount; row++) {
    for (const [i, cell] of membersOf(equations, row).entries()) {
      if (!isListedEmpty(problem, cell)) kept.addTerm(cell, equations.values[equations.starts[row] + i]);
    }
    kept.endRow(0);
  }
  return kept.build(cellCount);
}

/**
 * A two-colouring that is built from statements that two members have the same colour, or opposite ones. In the disjoint
 * sets, 2m stands for the colour of member m, and 2m + 1 for the opposite colour.
 */
class TwoColouring {
  readonly #sets: DisjointSets;

  constructor(size: number) {
    this.#sets = new DisjointSets(2 * size);
  }

  /** Records a statement. False if it contradicts the earlier ones. */
  relate(one: number, other: number, areOpposite: boolean): boolean {
    this.#sets.join(2 * one, 2 * other + Number(areOpposite));
    this.#sets.join(2 * one + 1, 2 * other + Number(!areOpposite));
    return this.#sets.find(2 * one) !== this.#sets.find(2 * one + 1);
  }

  /** The same number for all members that are known to have the same colour. */
  colourOf(member: number): number {
    return this.#sets.find(2 * member);
  }
}

/**
 * An arc has two ends, but a subtotal is in three equations: along the hierarchy as a part and as a total, and once across it.
 * The equation across is implied by the others, and gets no node. This yields two guesses at which rows are implied: none, as
 * in a table without a hierarchy, and then those that run across the subtotals.
 */
function* impliedRowChoices(equations: Equations, byCell: SparseMatrix): Generator<Uint8Array> {
  yield new Uint8Array(equations.rowCount);
  const totalSign = Array.from({ length: equations.rowCount }, (_, row) => {
    const signs = coefficientsOf(equations, row);
    return signs.filter((sign) => sign < 0).length === 1 ? -1 : 1;
  });
  const rolesOf = Array.from({ length: byCell.rowCount }, (_, cell) => [
    ...Map.groupBy(
      membersOf(byCell, cell),
      (row, i) => byCell.values[byCell.starts[cell] + i] === totalSign[row],
    ).values(),
  ]);
  // Equations are coloured by their dimension. Two run along different dimensions if they are a cell's only equations, or
  // if a cell has the same role in both, as a part or as the total.
  const dimensions = new TwoColouring(equations.rowCount);
  for (const roles of rolesOf) {
    for (const rows of [roles.flat(), ...roles]) if (rows.length === 2) dimensions.relate(rows[0], rows[1], true);
  }
  // A subtotal has one role twice and the other once. The equation in which it has that other role runs along the hierarchy.
  const subtotals = rolesOf.filter((roles) => roles.flat().length === 3).flat();
  const along = new Set(subtotals.filter((rows) => rows.length === 1).map(([row]) => dimensions.colourOf(row)));
  const implied = new Uint8Array(equations.rowCount);
  for (const row of subtotals.flat()) implied[row] = Number(!along.has(dimensions.colourOf(row)));
  yield implied;
}

/**
 * Makes a node of each row that is not implied, and chooses the rows' signs so that each cell has +1 in one and −1 in another.
 * A cell that is in fewer than two rows has its free ends at one extra node. Undefined if no choice of signs does that.
 */
function connect(problem: Problem, byCell: SparseMatrix, implied: Uint8Array): Network | undefined {
  const outside = implied.length;
  const signs = new TwoColouring(outside);
  const endsOf = (cell: number) =>
    [...membersOf(byCell, cell)]
      .map((row, i) => ({ row, coefficient: byCell.values[byCell.starts[cell] + i] }))
      .filter(({ row }) => !implied[row]);
  for (let cell = 0; cell < problem.cellCount; cell++) {
    const [one, other, third] = endsOf(cell);
    if (third || (other && !signs.relate(one.row, other.row, one.coefficient === other.coefficient))) return undefined;
  }
  const [tail, head] = [new Int32Array(problem.cellCount).fill(-1), new Int32Array(problem.cellCount).fill(-1)];
  const nodesOf = new EquationsBuilder();
  for (let cell = 0; cell < problem.cellCount; cell++) {
    if (!isListedEmpty(problem, cell)) {
      tail[cell] = head[cell] = outside;
      for (const { row, coefficient } of endsOf(cell))
        (coefficient > 0 === (signs.colourOf(row) % 2 === 0) ? head : tail)[cell] = row;
      for (const node of new Set([tail[cell], head[cell]])) nodesOf.addTerm(node, 1);
    }
    nodesOf.endRow(0);
  }
  return { problem, tail, head, arcsAt: transpose(nodesOf.build(outside + 1)) };
}

/** Tests the guess: whether a random circulation satisfies every equation, including those that were taken to be implied. */
function circulationFits({ tail, head, arcsAt }: Network, equations: Equations): boolean {
  const random = randomNumbers(1);
  const flow = Float64Array.from(tail, () => Math.floor(random() * 2 ** 20));
  const treeArc = new Int32Array(arcsAt.rowCount).fill(-2);
  for (let root = 0; root < arcsAt.rowCount; root++) {
    if (treeArc[root] !== -2) continue;
    treeArc[root] = -1;
    const nodes = [root];
    for (const node of nodes) {
      for (const arc of membersOf(arcsAt, node)) {
        const next = tail[arc] + head[arc] - node;
        if (treeArc[next] !== -2) continue;
        treeArc[next] = arc;
        nodes.push(next);
      }
    }
    // From the leaves of the spanning tree inward, each node's tree arc takes the flow that balances the node.
    for (const node of nodes.slice(1).reverse()) {
      const inflow = (arc: number) => flow[arc] * (Number(head[arc] === node) - Number(tail[arc] === node));
      const surplus = membersOf(arcsAt, node).reduce((sum, arc) => sum + inflow(arc), 0);
      flow[treeArc[node]] -= head[treeArc[node]] === node ? surplus : -surplus;
    }
  }
  return equations.rhs.every(
    (_, row) =>
      membersOf(equations, row).reduce(
        (sum, cell, i) => sum + equations.values[equations.starts[row] + i] * flow[cell],
        0,
      ) === 0,
  );
}
