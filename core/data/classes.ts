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
    const { index } = classes;
    classes = coded(count, (record) => index[record] * column.count + column.index[record]);
    if (classes.count === count) break;
  }
  return classes;
}

export function membersOfEach({ index, count }: Coded): number[][] {
  const members = Array.from({ length: count }, (): number[] => []);
  for (let record = 0; record < index.length; record++) members[index[record]].push(record);
  return members;
}

/** Whether each class of `fine` lies within one class of `coarse`. */
export function determines(fine: Coded, coarse: Coded): boolean {
  const within = new Int32Array(fine.count).fill(-1);
  return fine.index.every((fineClass, record) => {
    if (within[fineClass] < 0) within[fineClass] = coarse.index[record];
    return within[fineClass] === coarse.index[record];
  });
}

/**
 * Whether some classes of `one` together hold exactly the same records as some classes of `other`. The set of all
 * records does not count, for every two classifications have that in common.
 */
export function shareASum(one: Coded, other: Coded): boolean {
  const sets = new DisjointSets(one.count + other.count);
  for (const [record, ofOne] of one.index.entries()) sets.join(ofOne, one.count + other.index[record]);
  return one.index.some((ofOne) => sets.find(ofOne) !== sets.find(one.index[0]));
}
