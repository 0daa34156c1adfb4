// Recognises a frequency table, in whatever form its data come. This matters for the a priori bounds: readers know
// which cells are empty, and so that every other cell holds at least one respondent.

import { leastOf } from '../../data/arrays.ts';
import type { NumberColumn } from '../../data/columns.ts';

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

const isCounting = ({ response }: Counting) => !response || isAllOnes(response);

/**
 * Whether the weights may be frequencies, so that a record of weight 3 is three equal records. The table must then be
 * protected just as if each of those had its own row.
 */
export function mayBeFrequencies(counting: Counting): boolean {
  const { weight, countsRecords } = counting;
  return weight !== undefined && !countsRecords && isCounting(counting) && weight.values.every(Number.isInteger);
}

/**
 * The least that a non-empty cell can hold, in units; undefined if the table sums amounts. `units` is what each record
 * adds. Readers are taken to know the smallest weight or, if the weights may be frequencies, their greatest common divisor.
 */
export function leastCountOf(counting: Counting, units: Float64Array): number | undefined {
  if (!isCounting(counting)) return undefined;
  return mayBeFrequencies(counting) ? units.reduce(greatestCommonDivisor, 0) : leastOf(units);
}
