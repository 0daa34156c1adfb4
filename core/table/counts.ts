// Tables of counts, in every form that they come in. Readers know that no cell of theirs is empty unless it is shown so.
import { leastOf } from '../data/arrays.ts';
import type { NumberColumn } from '../data/columns.ts';

export const isAllOnes = ({ values }: NumberColumn): boolean => values.every((value) => value === 1);

export function greatestCommonDivisor(one: number, other: number): number {
  return other === 0 ? Math.abs(one) : greatestCommonDivisor(other, one % other);
}

interface Counting {
  readonly response?: NumberColumn | undefined;
  readonly weight?: NumberColumn | undefined;
  /** Whether a rule counts the records themselves, so that a weight cannot be a number of respondents. */
  readonly countsRecords?: boolean | undefined;
}

/**
 * The least that a non-empty cell can hold, in units; undefined if the table sums amounts. `units` is what each record adds.
 *
 * Integer weights may be frequencies, and the table then equals that of the records written out one by one. Of other
 * weights, readers are taken to know the smallest.
 */
export function leastCountOf({ response, weight, countsRecords }: Counting, units: Float64Array): number | undefined {
  if (response && !isAllOnes(response)) return undefined;
  const mayBeFrequencies = weight && !countsRecords && weight.values.every(Number.isInteger);
  return mayBeFrequencies ? units.reduce(greatestCommonDivisor, 0) : leastOf(units);
}
