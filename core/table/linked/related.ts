// Whether two columns classify one thing, such as regions and zones, going by the records alone.
import { type Coded, crossed, shareASum } from '../../data/classes.ts';

// These thresholds are round figures, not fitted to data. test/core/table/crossings.test.js holds them to finding two
// maps of one area, and to passing over independent columns. A pair of classes is occupied if some record has both.

/** Between two classifications of one thing, at least this fraction of the pairs of classes cannot occur. */
const LEAST_EMPTY_FRACTION = 0.25;
/** Unless chance would occupy this many pairs beyond the fewest possible, the records are too few to show independence. */
const LEAST_TELLING_EXCESS = 20;
/** Columns are taken to be independent if they occupy at least this fraction of that excess. */
const INDEPENDENT_FRACTION = 0.8;
/** With fewer occupied pairs than this for each class, the columns are taken to be related. */
const FEW_PAIRS_PER_CLASS = 2;
/** So they are with fewer than this, if that is also at most half of what chance would give. */
const FAIRLY_FEW_PAIRS_PER_CLASS = 4;

/** The number of records in each class that has any. */
function classSizes({ index, count }: Coded): number[] {
  const sizes = new Array<number>(count).fill(0);
  for (let record = 0; record < index.length; record++) sizes[index[record]]++;
  return sizes.filter(Boolean);
}

/** The expected number of occupied pairs if the columns were independent: Σᵢⱼ (1 − exp(−nᵢ·mⱼ / N)), for class sizes n and m. */
function pairsByChance(sizes: readonly number[], otherSizes: readonly number[], recordCount: number): number {
  const [one, other] = [sizes, otherSizes].map((list) => Map.groupBy(list, (size) => size));
  let pairs = 0;
  for (const [size, alike] of one) {
    for (const [otherSize, otherAlike] of other)
      pairs -= alike.length * otherAlike.length * Math.expm1((-size * otherSize) / recordCount);
  }
  return pairs;
}

/**
 * A class of one classification meets only its neighbours in the other, so most pairs of classes have no record. Few
 * records leave most pairs empty too, which is why the count is also compared with what chance would give.
 * In doubt the answer is yes: a wrong yes hides a little more, whereas a wrong no could disclose.
 */
export function seemRelated(one: Coded, other: Coded): boolean {
  const [sizes, otherSizes] = [one, other].map(classSizes);
  const pairs = crossed(one, other).count;
  const byChance = pairsByChance(sizes, otherSizes, one.index.length);
  const fewest = Math.max(sizes.length, otherSizes.length);
  if (byChance - fewest >= LEAST_TELLING_EXCESS && pairs - fewest >= INDEPENDENT_FRACTION * (byChance - fewest))
    return false;
  if (shareASum(one, other)) return true;
  if (pairs > (1 - LEAST_EMPTY_FRACTION) * sizes.length * otherSizes.length) return false;
  const classes = sizes.length + otherSizes.length;
  return (
    pairs < FEW_PAIRS_PER_CLASS * classes || (pairs < FAIRLY_FEW_PAIRS_PER_CLASS * classes && pairs <= byChance / 2)
  );
}
