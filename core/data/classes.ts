// Records in classes, by their codes in one column or in several.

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

/** Records are in one class if they agree in every column. One column is added at a time, so any number will do. */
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
  return fine.index.every((own, record) => {
    if (within[own] < 0) within[own] = coarse.index[record];
    return within[own] === coarse.index[record];
  });
}

/** Whether some classes of one add up to some of the other, short of all records. */
export function shareASum(one: Coded, other: Coded): boolean {
  const sets = new DisjointSets(one.count + other.count);
  for (const [record, own] of one.index.entries()) sets.join(own, one.count + other.index[record]);
  return one.index.some((own) => sets.find(own) !== sets.find(one.index[0]));
}
