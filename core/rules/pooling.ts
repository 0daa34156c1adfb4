import { sumOf } from '../data/arrays.ts';
import { membersOf } from '../table/equations.ts';
import { type CellContributions, type CellRecords, type Contributions, contributionsTo } from '../table/table.ts';
import { Contributor } from '../table/tabulation/contributors.ts';
import type { MarkedTable } from './marked.ts';
import { findings } from './rules.ts';

/** Applies the sensitivity rules to a union of cells from one equation, as if the union were one cell. */
export class Pooling {
  readonly #table: MarkedTable;
  readonly #contributions: Contributions;
  readonly #hasNegatives: boolean;
  #rowOfTotal: Int32Array | undefined;

  constructor(table: MarkedTable, contributions: Contributions) {
    this.#table = table;
    this.#contributions = contributions;
    this.#hasNegatives = contributions.shares?.figures.amount.some((amount) => amount < 0) ?? false;
  }

  /**
   * `overlap` is by how much the counts of all the equation's parts exceed the count of its total. If it is above 0, some
   * contributors are in several parts. The union then passes if its worst case does, or else if its records show so.
   */
  passes(cells: readonly number[], overlap: number): boolean {
    const { problem, rules } = this.#table;
    const { shares } = this.#contributions;
    const passes = (pool: CellContributions) => findings(rules, pool, problem.decimals).length === 0;
    const parts = cells.map((cell) => contributionsTo(problem, this.#contributions, cell));
    const pool = disjointUnion(parts);
    if (overlap === 0 || parts.length === 1) return passes(pool);
    const isPlain = !this.#hasNegatives && !pool.weights && !pool.requested && pool.targetSize === undefined;
    if (isPlain && passes(worstCaseUnion(pool, parts, overlap))) return true;
    return shares !== undefined && passes(this.#fromRecords(pool, cells, shares));
  }

  /** The exact contributions to the union, with each contributor's records added up across its cells. */
  #fromRecords(
    pool: CellContributions,
    cells: readonly number[],
    { starts, records, figures }: CellRecords,
  ): CellContributions {
    const byOwner = new Map<number | undefined, Contributor>();
    const visit = (cell: number) => {
      if (starts[cell] === starts[cell + 1]) for (const part of this.#partsOf(cell)) visit(part);
      for (const record of records.subarray(starts[cell], starts[cell + 1])) {
        const owner = figures.owner?.[record];
        byOwner.set(owner, (byOwner.get(owner) ?? new Contributor()).add(figures, record));
      }
    };
    for (const cell of cells) visit(cell);
    const all = [...byOwner.values()];
    return {
      ...pool,
      ...topOf(all, pool),
      count: all.length,
      weightSum: sumOf(all.map(({ weight }) => weight)),
      totalSize: this.#contributions.isSigned ? pool.totalSize : sumOf(all.map(({ size, weight }) => size * weight)),
      ...(pool.targetSize !== undefined && {
        targetSize: all.reduce((most, { isWaived, size }) => (isWaived ? most : Math.max(most, size)), -1),
      }),
      requested: pool.requested?.map((_, i) =>
        all.reduce((most, { request, size }) => (request === i + 1 ? Math.max(most, size) : most), -1),
      ),
    };
  }

  #partsOf(total: number): Int32Array {
    const { equations } = this.#table.problem;
    if (!this.#rowOfTotal) {
      this.#rowOfTotal = new Int32Array(equations.columnCount);
      // The first row wins: the equations within a table come before those that link it to others.
      for (let row = equations.rowCount - 1; row >= 0; row--) this.#rowOfTotal[membersOf(equations, row)[0]] = row;
    }
    return membersOf(equations, this.#rowOfTotal[total]).subarray(1);
  }
}

/** The largest of some contributions, in the form that `like` has. */
function topOf(all: { size: number; weight: number }[], like: CellContributions) {
  all.sort((a, b) => b.size - a.size);
  return {
    largest: like.largest.map((_, rank) => all[rank]?.size ?? 0),
    weights: like.weights?.map((_, rank) => all[rank]?.weight ?? 0),
  };
}

/** The contributions to a union of cells that share no contributor. */
function disjointUnion(parts: readonly CellContributions[]): CellContributions {
  const [first] = parts;
  const tops: { size: number; weight: number }[] = [];
  let [value, count, weightSum, totalSize] = [0, 0, 0, 0];
  for (const part of parts) {
    for (let rank = 0; rank < part.largest.length; rank++)
      tops.push({ size: part.largest[rank], weight: part.weights?.[rank] ?? 1 });
    value += part.value;
    count += part.count;
    weightSum += part.weightSum;
    totalSize += part.totalSize;
  }
  return {
    ...first,
    value,
    count,
    weightSum,
    totalSize,
    ...topOf(tops, first),
    requested: first.requested?.map((_, i) =>
      parts.reduce((most, { requested }) => Math.max(most, requested?.[i] ?? -1), -1),
    ),
    ...(first.targetSize !== undefined && {
      targetSize: parts.reduce((most, { targetSize = -1 }) => Math.max(most, targetSize), -1),
    }),
    perRecord: first.perRecord && disjointUnion(parts.map(({ perRecord }) => perRecord as CellContributions)),
  };
}

/** The most sensitive that a union can be: the same contributors are the largest in every cell, in the same order. */
function worstCaseUnion(
  pool: CellContributions,
  parts: readonly CellContributions[],
  overlap: number,
): CellContributions {
  const count = parts.reduce((most, part) => Math.max(most, part.count), pool.count - overlap);
  return {
    ...pool,
    count,
    weightSum: count,
    largest: pool.largest.map((_, rank) => sumOf(parts.map(({ largest }) => largest[rank]))),
  };
}
