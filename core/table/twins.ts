// Twins are cells that the equations force to be equal, such as a total and its only part.

import { DisjointSets } from '../data/disjoint-sets.ts';
import { isListedEmpty, type Problem, Status } from './problem.ts';

type Row = [cell: number, coefficient: number][];

/**
 * Joins each total with its only part, and totals that have the same parts, until nothing more can be joined.
 * Returns the sets of twins, and the distinct equations that remain between them. `insider` is each cell's sole contributor.
 * Two cells with different `kinds` stay apart, unless one of those is −1.
 */
export function findTwins(
  problem: Problem,
  insider: Int32Array,
  kinds?: Int32Array,
): { twins: DisjointSets; rows: Row[] } {
  const { equations, status } = problem;
  const twins = new DisjointSets(problem.cellCount);
  const [owner, kind] = [insider.slice(), kinds?.slice() ?? insider.map(() => -1)];
  // A cell that must be published is never joined, so that a message can name it if it makes protection impossible.
  // Nor are the cells of two different insiders, because a set of twins can record only one.
  const join = (a: number, b: number) => {
    const [one, other] = [twins.find(a), twins.find(b)];
    if (status[one] === Status.fixed || status[other] === Status.fixed) return false;
    if ([owner, kind].some((list) => list[one] >= 0 && list[other] >= 0 && list[one] !== list[other])) return false;
    for (const list of [owner, kind]) list[Math.min(one, other)] = Math.max(list[one], list[other]);
    return twins.join(one, other);
  };
  let rows = Array.from({ length: equations.rowCount }, (_, row) => {
    const terms: Row = [];
    for (let k = equations.starts[row]; k < equations.starts[row + 1]; k++) {
      if (!isListedEmpty(problem, equations.columns[k])) terms.push([equations.columns[k], equations.values[k]]);
    }
    return terms;
  });
  for (let hasJoined = true; hasJoined; ) {
    hasJoined = false;
    const sums = new SumsByParts();
    const distinct: Row[] = [];
    for (const terms of rows) {
      const row = restated(terms, twins);
      if (row.length === 2 && row[0][1] === -row[1][1] && join(row[0][0], row[1][0])) hasJoined = true;
      const totals = row.filter((term) => term[1] < 0);
      if (totals.length === 1 && totals[0][1] === -1) {
        const total = totals[0][0];
        const other = sums.totalOrAdd(
          row.filter((term) => term !== totals[0]),
          total,
        );
        if (other === total) continue;
        if (other !== undefined && join(other, total)) hasJoined = true;
      }
      if (row.length > 0) distinct.push(row);
    }
    rows = distinct;
  }
  return { twins, rows };
}

/** The first total that was seen with each list of parts. */
class SumsByParts {
  readonly #byHash = new Map<number, { parts: Row; total: number }[]>();

  /** The total that already has these parts. If there is none, `total` becomes it, and the result is undefined. */
  totalOrAdd(parts: Row, total: number): number | undefined {
    // The hash has 30 bits, because a Map is much quicker with such keys.
    const hash = parts.reduce((mixed, term) => Math.imul(mixed ^ term[0], 0x9e3779b1), 1) >>> 2;
    const alike = this.#byHash.get(hash);
    const same = alike?.find((sum) => isSameRow(sum.parts, parts));
    if (same) return same.total;
    if (alike) alike.push({ parts, total });
    else this.#byHash.set(hash, [{ parts, total }]);
    return undefined;
  }
}

const isSameRow = (one: Row, other: Row) =>
  one.length === other.length && one.every((term, i) => term[0] === other[i][0] && term[1] === other[i][1]);

/** The row with each cell replaced by the representative of its twins, and like terms collected. */
function restated(terms: Row, twins: DisjointSets): Row {
  for (const term of terms) term[0] = twins.find(term[0]);
  if (terms.every((term, i) => term[1] !== 0 && (i === 0 || terms[i - 1][0] < term[0]))) return terms;
  const row: Row = [];
  for (const term of terms.sort((a, b) => a[0] - b[0])) {
    const last = row.at(-1);
    if (last?.[0] === term[0]) last[1] += term[1];
    else row.push(term);
  }
  return row.filter(([, coefficient]) => coefficient !== 0);
}
