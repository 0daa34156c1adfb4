import { type Coded, classesOf, coded, membersOfEach } from '../../data/classes.ts';
import { inputError } from '../../data/errors.ts';

/**
 * The limit on the work of matching, which is about the patterns of missing values times the classes times the keys. A
 * round figure.
 */
const MOST_COMPARISONS = 3e8;

/**
 * For each class, the sums of `amounts` over the classes that match it, where a missing value matches any value.
 * Classes are sorted by which keys they lack, and each pair of such patterns is joined on the keys that both have.
 */
export function sumsOverMatches(
  columns: readonly Coded[],
  classes: Coded,
  amounts: readonly Float64Array[],
): Float64Array[] {
  const example = new Int32Array(classes.count);
  for (const [record, classId] of classes.index.entries()) example[classId] = record;
  const isMissing = (column: Coded, classId: number) => column.missing?.has(column.index[example[classId]]) ?? false;
  const patterns = membersOfEach(
    classesOf(
      classes.count,
      columns.map((column) => coded(classes.count, (classId) => isMissing(column, classId))),
    ),
  );
  if (patterns.length * (classes.count + 20 * patterns.length) * columns.length > MOST_COMPARISONS)
    throw inputError('risk.too-many-missing-patterns', { count: patterns.length });
  const sums = amounts.map((amount) => amount.slice());
  for (const [p, ones] of patterns.entries()) {
    for (const others of patterns.slice(p)) {
      const both = ones === others ? ones : ones.concat(others);
      const known = columns.filter((column) => !isMissing(column, ones[0]) && !isMissing(column, others[0]));
      const { index, count } = classesOf(
        both.length,
        known.map((column) => ({
          count: column.count,
          index: Int32Array.from(both, (classId) => column.index[example[classId]]),
        })),
      );
      for (const [a, amount] of amounts.entries()) {
        const sumsByPattern = [new Float64Array(count), new Float64Array(count)];
        for (const [i, classId] of both.entries()) sumsByPattern[Number(i >= ones.length)][index[i]] += amount[classId];
        // Within one pattern, classes can still differ in which code for "unknown" they use.
        for (const [i, classId] of both.entries())
          sums[a][classId] +=
            ones === others
              ? sumsByPattern[0][index[i]] - amount[classId]
              : sumsByPattern[Number(i < ones.length)][index[i]];
      }
    }
  }
  return sums;
}
