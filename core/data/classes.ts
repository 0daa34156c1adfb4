// Equivalence classes of records: those that have the same codes in one column, or in several.

import { DisjointSets } from './disjoint-sets.ts';

/** Each record's code, as a number from 0 that is below `count`. */
export interface Coded {
  readonly index: Int32Array;
  readonly count: number;
  /** The codes that mean "unknown". */
  readonly missing?: ReadonlySet<number>;
}

/** Numbers the distinct values in order of first appearance. */
export function coded<Value>(count: number, valueAt: (record: number) => Value): Coded & { values: Value[] } {
  const places = new Map<Value, number>();
  const index = new Int32Array(count);
  for (let record = 0; record < count; record++) {
    const value = valueAt(record);
    index[record] = places.get(value) ?? places.set(value, places.size).size - 1;
  }
  return { index, count: places.size, values: [...places.keys()] };
}

/**
 * Records are in one class if they agree in every column. The classes are renumbered after each column,
 * so the combined key cannot overflow, however many columns there are.
 */
export function classesOf(count: number, columns: Iterable<Coded>): Coded {
  let classes: Coded = { index: new Int32Array(count), count: 1 };
  for (const column of columns) {
    classes = crossed(classes, column);
    if (classes.count === count) break;
  }
  return classes;
}

/** Up to this many pairs of classes are numbered through an array, which is several times faster than a map. */
const MOST_PAIRS_IN_ARRAY = 1 << 22;

/** The pairs of classes that occur, in order of first appearance. */
export function crossed(one: Coded, other: Coded): Coded {
  const pairAt = (record: number) => one.index[record] * other.count + other.index[record];
  const [pairs, records] = [one.count * other.count, one.index.length];
  if (pairs > Math.min(MOST_PAIRS_IN_ARRAY, 64 * records) || other.index.includes(-1)) return coded(records, pairAt);
  const numbers = new Int32Array(pairs);
  const index = new Int32Array(records);
  let count = 0;
  for (let record = 0; record < records; record++) {
    const pair = pairAt(record);
    if (numbers[pair] === 0) numbers[pair] = ++count;
    index[record] = numbers[pair] - 1;
  }
  return { index, count };
}

/** One record of each class. */
export function examplesOf({ index, count }: Coded): Int32Array {
  const examples = new Int32Array(count);
  for (let record = 0; record < index.length; record++) examples[index[record]] = record;
  return examples;
}

export function membersOfEach({ index, count }: Coded): number[][] {
  const members = Array.from({ length: count }, (): number[] => []);
  for (let record = 0; record < index.length; record++) members[index[record]].push(record);
  return members;
}

/** Whether each class of `fine` lies within one class of `coarse`. */
export function determines(fine: Coded, coarse: Coded): boolean {
  const within = new Int32Array(fine.count).fill(-1);
  for (let record = 0; record < fine.index.length; record++) {
    const fineClass = fine.index[record];
    if (within[fineClass] < 0) within[fineClass] = coarse.index[record];
    else if (within[fineClass] !== coarse.index[record]) return false;
  }
  return true;
}

/**
 * Whether some classes of `one` together hold exactly the same records as some classes of `other`. The set of all
 * records does not count, for every two classifications have that in common.
 */
export function shareASum(one: Coded, other: Coded): boolean {
  const sets = new DisjointSets(one.count + other.count);
  const examples = examplesOf(crossed(one, other));
  for (const record of examples) sets.join(one.index[record], one.count + other.index[record]);
  return examples.some((record) => sets.find(one.index[record]) !== sets.find(one.index[0]));
}
