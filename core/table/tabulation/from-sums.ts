import { largestOf, leastOf } from '../../data/arrays.ts';
import type { NumberColumn } from '../../data/columns.ts';
import type { Noted } from '../../messages/noted.ts';
import type { Frame } from '../layout.ts';
import type { Contributions, Table } from '../table.ts';
import { equationsOf } from '../totals.ts';
import { type CellSums, Sum } from './cell-sums.ts';

/** τ-Argus's default a priori bounds are this multiple of the largest cell, and of the smallest if that is negative. */
export const BOUND_FACTOR = 1.5;

export type Cost = 'value' | 'count' | 'unit' | NumberColumn;

interface Summing {
  readonly response?: NumberColumn | undefined;
  readonly cost: Cost;
  readonly depth: number;
  readonly decimals: number;
  /** Present if a shadow variable was summed. */
  readonly shadowDecimals?: number | undefined;
  /** Present in a table of counts: the least that a non-empty inner cell holds, in units. */
  readonly leastCount: number | undefined;
  readonly isWeighted?: boolean;
  readonly hasRequests?: boolean;
  readonly hasWaivers?: boolean;
}

/** The figures that every table has. They are copied in one pass, since the entries lie scattered in memory. */
function usualFigures(sums: CellSums, entries: Int32Array, depth: number) {
  const [keys, value, count, totalSize, leaderValue] = Array.from(
    { length: 5 },
    () => new Float64Array(entries.length),
  );
  const [sole, leader] = [new Int32Array(entries.length), new Int32Array(entries.length)];
  const largest = new Float64Array(entries.length * depth);
  for (let cell = 0; cell < entries.length; cell++) {
    const entry = entries[cell];
    keys[cell] = sums.keys[entry];
    value[cell] = sums.get(entry, Sum.value);
    count[cell] = sums.get(entry, Sum.count);
    totalSize[cell] = sums.get(entry, Sum.totalSize);
    sole[cell] = count[cell] === 1 ? sums.get(entry, Sum.who) : -1;
    const first = sums.leader(entry);
    leader[cell] = first.who;
    leaderValue[cell] = first.value;
    for (let rank = 0; rank < depth; rank++) largest[cell * depth + rank] = sums.largest(entry, rank);
  }
  return { keys, value, count, totalSize, largest, sole, leader, leaderValue };
}

/** Turns the sums of every cell and total into a table, with its costs, a priori bounds and equations. */
export function tableFromSums(
  sums: CellSums,
  frame: Frame,
  { response, cost, depth, decimals, shadowDecimals, leastCount, isWeighted, hasRequests, hasWaivers }: Summing,
): Omit<Table, keyof Noted> & { contributions: Contributions } {
  const cellCount = sums.count;
  const entries = sums.inKeyOrder();
  const list = (width: number, figure: (entry: number, i: number) => number) => {
    const figures = new Float64Array(cellCount * width);
    for (let cell = 0; cell < cellCount; cell++)
      for (let i = 0; i < width; i++) figures[cell * width + i] = figure(entries[cell], i);
    return figures;
  };
  const column = (sum: number) => list(1, (entry) => sums.get(entry, sum));
  const isCounts = leastCount !== undefined;
  const { keys, value, count, totalSize, largest, sole, leader, leaderValue } = usualFigures(sums, entries, depth);
  const layout = { ...frame, keys };
  const costs = {
    value: () => value.map((units) => Math.abs(units) / 10 ** decimals),
    count: () => count.slice(),
    unit: () => new Float64Array(cellCount).fill(1),
    column: () => column(Sum.cost).map((sum) => Math.abs(Number(sum.toPrecision(12)))),
  };
  // In a table of counts, readers also know that each non-empty inner cell holds at least `leastCount`.
  const least = leastOf(value, 0);
  const most = largestOf(value, 0);
  return {
    layout,
    ...(response && { response: response.name }),
    contributions: {
      count,
      totalSize,
      largest,
      depth,
      ...(isWeighted && {
        weightSum: column(Sum.weight),
        weights: list(depth, (entry, rank) => sums.weightOfLargest(entry, rank)),
      }),
      ...(shadowDecimals !== undefined && { total: column(Sum.total), shadowDecimals }),
      ...(hasRequests && { requested: list(2, (entry, i) => sums.requested(entry, i + 1)) }),
      ...(hasWaivers && {
        targetSize: list(1, (entry) => sums.target(entry).size),
        target: entries.map((entry) => sums.target(entry).who),
      }),
      sole,
      leader,
      leaderValue,
    },
    problem: {
      cellCount,
      decimals,
      isCounts,
      value,
      cost: costs[typeof cost === 'object' ? 'column' : cost](),
      status: new Uint8Array(cellCount),
      lower: isCounts
        ? column(Sum.leaves).map((leaves) => leaves * leastCount)
        : new Float64Array(cellCount).fill(BOUND_FACTOR * least),
      upper: new Float64Array(cellCount).fill(least < 0 && most === 0 ? 0 : Math.max(BOUND_FACTOR * most, most + 1)),
      lowerLevel: new Float64Array(cellCount),
      upperLevel: new Float64Array(cellCount),
      slidingLevel: new Float64Array(cellCount),
      equations: equationsOf(layout),
    },
  };
}
