import { type Coded, classesOf, coded, membersOfEach } from '../../data/classes.ts';
import { inputError } from '../../data/errors.ts';

/** Patterns of missing values, times classes, times keys. */
const MOST_COMPARISONS = 3e8;

/** For each class, the sums of `amounts` over the classes that match it, where a missing value matches any. */
export function sumsOverMatches(
  columns: readonly Coded[],
  classes: Coded,
  amounts: readonly Float64Array[],
): Float64Array[] {
  const example = new Int32Array(classes.count);
  for (const [record, own] of classes.index.entries()) example[own] = record;
  const isMissing = (column: Coded, own: number) => column.missing?.has(column.index[example[own]]) ?? false;
  const patterns = membersOfEach(
    classesOf(
      classes.count,
      columns.map((column) => coded(classes.count, (own) => isMissing(column, own))),
    ),
  );
  if (patterns.length * (classes.count + 20 * patterns.length) * columns.length > MOST_COMPARISONS)
    throw inputError('risk.too-many-missing-patterns', { count: patterns.length });
  const sums = amounts.map((own) => own.slice());
  for (const [p, ones] of patterns.entries()) {
    for (const others of patterns.slice(p)) {
      const both = ones === others ? ones : ones.concat(others);
      const known = columns.filter((column) => !isMissing(column, ones[0]) && !isMissing(column, others[0]));
      const { index, count } = classesOf(
        both.length,
        known.map((column) => ({
          count: column.count,
          index: Int32Array.from(both, (own) => column.index[example[own]]),
        })),
      );
      for (const [a, amount] of amounts.entries()) {
        const sides = [new Float64Array(count), new Float64Array(count)];
        for (const [i, own] of both.entries()) sides[Number(i >= ones.length)][index[i]] += amount[own];
        // Within one pattern, classes can still differ in which code for "unknown" they use.
        for (const [i, own] of both.entries())
          sums[a][own] += ones === others ? sides[0][index[i]] - amount[own] : sides[Number(i < ones.length)][index[i]];
      }
    }
  }
  return sums;
}
