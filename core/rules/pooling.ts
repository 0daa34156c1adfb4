import { membersOf } from '../table/problem.ts';
import { type CellContributions, type Contributions, contributionsTo, type Shares } from '../table/table.ts';
import type { MarkedTable } from './mark.ts';
import { findings } from './rules.ts';

/** Judges several cells of one equation by the rules, as if they were one cell. */
export class Pooling {
  readonly #table: MarkedTable;
  readonly #contributions: Contributions;
  readonly #hasNegatives: boolean;
  #rowOfTotal: Int32Array | undefined;

  constructor(table: MarkedTable, contributions: Contributions) {
    this.#table = table;
    this.#contributions = contributions;
    this.#hasNegatives = contributions.shares?.amount.some((amount) => amount < 0) ?? false;
  }

  /** `overlap` is by how much the counts of all the equation's parts exceed the count of its total. */
  passes(cells: readonly number[], overlap: number): boolean {
    const { problem, rules } = this.#table;
    const { shares } = this.#contributions;
    const passes = (pool: CellContributions) => findings(rules, pool, problem.decimals).length === 0;
    const parts = cells.map((cell) => contributionsTo(problem, this.#contributions, cell));
    if (overlap === 0 || parts.length === 1) return passes(apart(parts));
    if (!this.#hasNegatives && passes(alike(parts, overlap))) return true;
    return shares !== undefined && passes(this.#fromRecords(cells, shares));
  }

  #fromRecords(cells: readonly number[], { starts, contributor, amount }: Shares): CellContributions {
    const amounts = new Map<number, number>();
    const visit = (cell: number) => {
      if (starts[cell] === starts[cell + 1]) for (const part of this.#partsOf(cell)) visit(part);
      for (let k = starts[cell]; k < starts[cell + 1]; k++)
        amounts.set(contributor[k], (amounts.get(contributor[k]) ?? 0) + amount[k]);
    };
    for (const cell of cells) visit(cell);
    const sizes = Float64Array.from(amounts.values(), Math.abs);
    return {
      value: sum(amounts.values()),
      count: sizes.length,
      totalSize: sum(sizes),
      largest: largestOf(sizes, this.#contributions.depth),
    };
  }

  #partsOf(total: number): Int32Array {
    const { equations } = this.#table.problem;
    if (!this.#rowOfTotal) {
      this.#rowOfTotal = new Int32Array(equations.columnCount);
      // The first row wins: a table's own equations come before those that link it to others.
      for (let row = equations.rowCount - 1; row >= 0; row--) this.#rowOfTotal[membersOf(equations, row)[0]] = row;
    }
    return membersOf(equations, this.#rowOfTotal[total]).subarray(1);
  }
}

function sum(amounts: Iterable<number>): number {
  let total = 0;
  for (const amount of amounts) total += amount;
  return total;
}

function largestOf(sizes: Float64Array, depth: number): Float64Array {
  const largest = new Float64Array(depth);
  largest.set(sizes.sort().reverse().subarray(0, depth));
  return largest;
}

/** The pool of cells that share no contributor. */
function apart(parts: readonly CellContributions[]): CellContributions {
  const depth = parts[0].largest.length;
  const sizes = new Float64Array(parts.length * depth);
  for (const [i, { largest }] of parts.entries()) sizes.set(largest, i * depth);
  const [value, count, totalSize] = (['value', 'count', 'totalSize'] as const).map((figure) =>
    sum(parts.map((part) => part[figure])),
  );
  return { value, count, totalSize, largest: largestOf(sizes, depth) };
}

/** The worst that the pool can be: the same contributors lead every cell, in the same order. */
function alike(parts: readonly CellContributions[], overlap: number): CellContributions {
  const pool = apart(parts);
  return {
    ...pool,
    count: parts.reduce((most, { count }) => Math.max(most, count), pool.count - overlap),
    largest: pool.largest.map((_, rank) => sum(parts.map(({ largest }) => largest[rank]))),
  };
}
