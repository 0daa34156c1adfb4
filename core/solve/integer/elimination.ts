import type { Block } from '../model/block.ts';
import { type SparseMatrix, timesTransposed } from '../sparse.ts';
import { MOST_ELIMINATION_WORK } from './tuning.ts';

/** A lattice's integer points, with some variables as their parameters. `Lattice` explains the terms. */
export interface Parameters {
  readonly inner: Int32Array;
  readonly variables: Block;
  readonly residuals: Block;
  quantities(x: Float64Array): Float64Array;
}

/** The same lattice with fewer inner variables, whose every value satisfies the eliminated checks. */
export interface Elimination extends Parameters {
  readonly effects: SparseMatrix;
  /** The quantities that are the residuals of the eliminated checks. These checks are linearly independent. */
  readonly eliminated: readonly number[];
}

/** How the quantities change when one inner variable rises by 1. */
interface Move {
  readonly variable: number;
  readonly quantities: number[];
  readonly amounts: number[];
}

/** The product of two integers up to this size is exact. */
const LARGEST_AMOUNT = 2 ** 26;

/**
 * Gaussian elimination that keeps to the integers. A check in which an inner variable has the coefficient ±1 is solved for
 * that variable, which from then on follows the others. As in Markowitz's rule, the shortest check goes first, and
 * takes the variable with the fewest effects. A check without such a coefficient stays a check.
 * Undefined if that is too much work, or if the arithmetic would not be exact.
 */
export function eliminateChecks(lattice: Parameters, effects: SparseMatrix): Elimination | undefined {
  const { inner, variables, residuals } = lattice;
  const { starts, columns, values } = effects;
  // The quantities when every variable that is still inner is 0.
  const origin = lattice.quantities(new Float64Array(variables.count));
  if (!values.every(Number.isInteger) || !origin.every(Number.isSafeInteger)) return undefined;
  const first = residuals.at(0);
  const moves = new Map<number, Move>();
  const movesOf = Array.from({ length: residuals.count }, () => new Set<Move>());
  for (const j of inner) {
    const [quantities, amounts] = [columns, values].map((all) => [...all.subarray(starts[j], starts[j + 1])]);
    const move = { variable: j, quantities, amounts };
    moves.set(j, move);
    for (const quantity of quantities) if (quantity >= first) movesOf[quantity - first].add(move);
  }
  const amountOf = (move: Move, quantity: number) => move.amounts[move.quantities.indexOf(quantity)];
  const scattered = new Float64Array(origin.length);

  /** move −= factor·pivot */
  function subtract(move: Move, factor: number, pivot: Move): void {
    const { quantities, amounts } = move;
    for (let i = 0; i < pivot.quantities.length; i++) scattered[pivot.quantities[i]] = factor * pivot.amounts[i];
    let kept = 0;
    for (let i = 0; i < quantities.length; i++) {
      const quantity = quantities[i];
      const amount = amounts[i] - scattered[quantity];
      scattered[quantity] = 0;
      if (amount !== 0) {
        quantities[kept] = quantity;
        amounts[kept++] = amount;
      } else if (quantity >= first) movesOf[quantity - first].delete(move);
    }
    quantities.length = amounts.length = kept;
    for (const quantity of pivot.quantities) {
      if (scattered[quantity] === 0) continue;
      quantities.push(quantity);
      amounts.push(-scattered[quantity]);
      scattered[quantity] = 0;
      if (quantity >= first) movesOf[quantity - first].add(move);
    }
  }

  const eliminated: number[] = [];
  let open = [...movesOf.keys()];
  for (let work = 0; ; work += open.length) {
    open = open.filter((check) => movesOf[check].size > 0);
    if (open.length === 0) break;
    const check = open.reduce((best, other) => (movesOf[other].size < movesOf[best].size ? other : best));
    open.splice(open.indexOf(check), 1);
    const residual = first + check;
    const involved = [...movesOf[check]];
    const units = involved.filter((move) => Math.abs(amountOf(move, residual)) === 1);
    if (units.length === 0) continue;
    const pivot = units.reduce((best, move) => (move.quantities.length < best.quantities.length ? move : best));
    const isExact = (move: Move) => move.amounts.every((amount) => Math.abs(amount) <= LARGEST_AMOUNT);
    if (work > MOST_ELIMINATION_WORK || !involved.every(isExact)) return undefined;
    const sign = amountOf(pivot, residual);
    for (const move of involved) {
      if (move !== pivot) subtract(move, sign * amountOf(move, residual), pivot);
      work += move.quantities.length + pivot.quantities.length;
    }
    const factor = sign * origin[residual];
    for (const [i, quantity] of pivot.quantities.entries()) {
      origin[quantity] -= factor * pivot.amounts[i];
      if (Math.abs(origin[quantity]) > Number.MAX_SAFE_INTEGER / 2) return undefined;
      if (quantity >= first) movesOf[quantity - first].delete(pivot);
    }
    moves.delete(pivot.variable);
    eliminated.push(residual);
  }
  const reduced = matrixOf(moves, effects);
  const quantities = (x: Float64Array) =>
    timesTransposed(reduced, x).map((change, quantity) => origin[quantity] + change);
  return { inner: Int32Array.from(moves.keys()), variables, residuals, quantities, effects: reduced, eliminated };
}

function matrixOf(moves: ReadonlyMap<number, Move>, { rowCount, columnCount }: SparseMatrix): SparseMatrix {
  const starts = new Int32Array(rowCount + 1);
  for (let j = 0; j < rowCount; j++) starts[j + 1] = starts[j] + (moves.get(j)?.quantities.length ?? 0);
  const [columns, values] = [new Int32Array(starts[rowCount]), new Float64Array(starts[rowCount])];
  for (const [j, { quantities, amounts }] of moves) {
    columns.set(quantities, starts[j]);
    values.set(amounts, starts[j]);
  }
  return { rowCount, columnCount, starts, columns, values };
}
