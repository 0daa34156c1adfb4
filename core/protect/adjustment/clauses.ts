import type { Clause } from '../../solve/sat.ts';
import { canGo, changesOnSide, type Goal } from './goal.ts';

const MOST_ENUMERATED = 20;
const MOST_CLAUSES_A_ROW = 2000;

/**
 * The directions that a single equation rules out, as clauses in which gap g is variable g + 1, and true is up. They are
 * necessary, not sufficient. González and Castro, "Block coordinate descent decomposition for statistical data
 * protection using controlled tabular adjustment", §3.1; only the smallest forbidden sets are listed, since they imply the rest.
 */
export function directionClauses(goal: Goal): Clause[] {
  const { gaps, lattice, lower, upper } = goal;
  const { rowCount, starts, columns, values } = lattice.matrix;
  const literal = (gap: number, side: number) => (side ? gap + 1 : -gap - 1);
  const gapOf = new Map(gaps.map(({ variable }, gap) => [variable, gap]));
  const clauses: Clause[] = gaps.flatMap((_, gap) =>
    [0, 1].filter((side) => !canGo(goal, gap, side)).map((side) => [-literal(gap, side)]),
  );
  for (let row = 0; row < rowCount; row++) {
    for (const sign of [1, -1]) {
      // How far the row's least sum is below its right side, and what each cell's worse direction takes of that.
      let slack = sign * lattice.rhs[row];
      const takers: { size: number; against: number }[] = [];
      for (let k = starts[row]; k < starts[row + 1]; k++) {
        const [coefficient, cell] = [sign * values[k], columns[k]];
        const gap = gapOf.get(cell);
        const least = ([low, high]: number[]) => coefficient * (coefficient > 0 ? low : high);
        const best = least([lower[cell], upper[cell]]);
        slack -= best;
        const side = Number(coefficient > 0);
        if (gap !== undefined)
          takers.push({ size: least(changesOnSide(goal, gap, side)) - best, against: -literal(gap, side) });
      }
      const largest = takers.sort((a, b) => b.size - a.size).slice(0, MOST_ENUMERATED);
      for (const cover of covers(
        largest.map(({ size }) => size),
        slack + 1e-9,
      ).take(MOST_CLAUSES_A_ROW))
        clauses.push(cover.map((i) => largest[i].against));
    }
  }
  return clauses;
}

/** The smallest sets of descending sizes that add up to more than `slack`. */
function* covers(sizes: readonly number[], slack: number, first = 0): Generator<number[]> {
  if (slack < 0) return yield [];
  let rest = sizes.slice(first).reduce((sum, size) => sum + size, 0);
  for (let i = first; rest > slack && i < sizes.length; rest -= sizes[i++])
    for (const others of covers(sizes, slack - sizes[i], i + 1)) yield [i, ...others];
}
