import { DisjointSets } from '../../data/disjoint-sets.ts';

/** A class for each record, as numbers below `size`. Not every number need be used. */
export interface Partition {
  readonly classOf: Int32Array;
  readonly size: number;
}

/** Records stay together only if all the partitions keep them together. Classes are numbered as they first occur. */
export function crossed(partitions: readonly Partition[], recordCount: number): Partition {
  let joint: Partition = { classOf: new Int32Array(recordCount), size: 1 };
  for (const { classOf, size } of partitions) {
    const numbers = new Map<number, number>();
    const classes = joint.classOf.map((before, record) => {
      const pair = before * size + classOf[record];
      if (!numbers.has(pair)) numbers.set(pair, numbers.size);
      return numbers.get(pair) as number;
    });
    joint = { classOf: classes, size: numbers.size };
  }
  return joint;
}

/** Whether each class of `fine` lies within one class of `coarse`. */
export function determines(fine: Partition, coarse: Partition): boolean {
  const within = new Int32Array(fine.size).fill(-1);
  return fine.classOf.every((own, record) => {
    if (within[own] < 0) within[own] = coarse.classOf[record];
    return within[own] === coarse.classOf[record];
  });
}

/** Whether some classes of one add up to some of the other, short of all records. */
export function shareASum(one: Partition, other: Partition): boolean {
  const sets = new DisjointSets(one.size + other.size);
  for (const [record, own] of one.classOf.entries()) sets.join(own, one.size + other.classOf[record]);
  return one.classOf.some((own) => sets.find(own) !== sets.find(one.classOf[0]));
}
