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

const countsAtAll = ({ response }: Counting) => !response || isAllOnes(response);

/** Whether each record may be several that were written as one. The table must then equal that of the records written out. */
export function mayBeFrequencies(counting: Counting): boolean {
  const { weight, countsRecords } = counting;
  return weight !== undefined && !countsRecords && countsAtAll(counting) && weight.values.every(Number.isInteger);
}

/**
 * The least that a non-empty cell can hold, in units; undefined if the table sums amounts. `units` is what each record
 * adds. Readers are taken to know the smallest weight or, of frequencies, what they are all multiples of.
 */
export function leastCountOf(counting: Counting, units: Float64Array): number | undefined {
  if (!countsAtAll(counting)) return undefined;
  return mayBeFrequencies(counting) ? units.reduce(greatestCommonDivisor, 0) : leastOf(units);
}
