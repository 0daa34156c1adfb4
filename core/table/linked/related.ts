// Whether two columns classify one thing, such as regions and zones, going by the records alone.
import { type Coded, shareASum } from '../../data/classes.ts';

/** Between two classifications of one thing, at least this share of the pairs of classes cannot occur. */
const LEAST_EMPTY_SHARE = 0.25;
/** With fewer pairs expected beyond those that must occur, the records are too few to show independence. */
const LEAST_TELLING_EXCESS = 20;

/** The number of records in each class that has any. */
function classSizes({ index, count }: Coded): number[] {
  const sizes = new Array<number>(count).fill(0);
  for (const own of index) sizes[own]++;
  return sizes.filter(Boolean);
}

/** How many pairs of classes would have a record if the two columns were independent. */
function pairsByChance(sizes: readonly number[], otherSizes: readonly number[], recordCount: number): number {
  const [one, other] = [sizes, otherSizes].map((own) => Map.groupBy(own, (size) => size));
  let pairs = 0;
  for (const [size, alike] of one) {
    for (const [otherSize, otherAlike] of other)
      pairs -= alike.length * otherAlike.length * Math.expm1((-size * otherSize) / recordCount);
  }
  return pairs;
}

/**
 * A class of one classification meets only its neighbours in the other, so most pairs of classes have no record. Few
 * records leave most pairs empty too, which is why the count is also set against what chance would give.
 * In doubt the answer is yes: that hides a little more, where a wrong no would disclose.
 */
export function seemRelated(one: Coded, other: Coded): boolean {
  const [sizes, otherSizes] = [one, other].map(classSizes);
  const seen = new Set<number>();
  for (const [record, own] of one.index.entries()) seen.add(own * other.count + other.index[record]);
  const pairs = seen.size;
  const byChance = pairsByChance(sizes, otherSizes, one.index.length);
  const fewest = Math.max(sizes.length, otherSizes.length);
  if (byChance - fewest >= LEAST_TELLING_EXCESS && pairs - fewest >= 0.8 * (byChance - fewest)) return false;
  if (shareASum(one, other)) return true;
  if (pairs > (1 - LEAST_EMPTY_SHARE) * sizes.length * otherSizes.length) return false;
  const classes = sizes.length + otherSizes.length;
  return pairs < 2 * classes || (pairs < 4 * classes && pairs <= byChance / 2);
}
