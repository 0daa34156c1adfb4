import { membersOf } from '../table/equations.ts';
import { nodeAt } from '../table/layout.ts';
import { Status } from '../table/problem.ts';
import type { Table } from '../table/table.ts';

/** The costs at 1 to 5 codes from a sensitive cell, for a variable that states none. */
export const USUAL_DISTANCES = [1, 2, 3, 4, 5];

/** The costs that fall as a cell grows, by name, each with its power for `inverseCosts`. */
export const INVERSE_POWERS = new Map<string | undefined, number>([
  ['inverse', 1],
  ['inverse-root', 0.5],
]);

/** 1 / |value|^power, so that changing a small cell costs more than changing a large one. A cell of 0 counts as one unit. */
export function inverseCosts({ problem, layout }: Table, power: number): Float64Array {
  const { value, cost, decimals } = problem;
  return cost.map((given, cell) =>
    cell < layout.keys.length ? (Math.max(1, Math.abs(value[cell])) / 10 ** decimals) ** -power : given,
  );
}

/** Transforms each cost to cost^λ, or to ln(cost + 1) if λ is 0. A λ below 1 favours hiding one large cell over many small ones. */
export function withLambda<Costed extends Table>(table: Costed, lambda: number): Costed {
  const cost = table.problem.cost.map((given) => (lambda === 0 ? Math.log1p(given) : given ** lambda));
  return { ...table, problem: { ...table.problem, cost } };
}

/**
 * Costs that keep secondary cells near the sensitive ones. `distances` has, for each dimension, the cost at 1, 2, …
 * codes from a sensitive cell under the same total; the last serves for the rest. A cell costs the least of those,
 * and more than any of them if it shares no row or column with a sensitive cell.
 */
export function distanceCosts({ problem, layout }: Table, distances: readonly (readonly number[])[]): Float64Array {
  const { equations, status } = problem;
  const count = layout.keys.length;
  const far = distances.reduce((sum, costs) => sum + Math.max(...costs), 1);
  const cost = problem.cost.slice().fill(far, 0, count);
  // Each node's place among the nodes that have the same parent.
  const ranks = layout.dimensions.map(({ hierarchy: { parent } }) => {
    const seen = new Map<number, number>();
    return parent.map((above) => seen.set(above, (seen.get(above) ?? 0) + 1).get(above) as number);
  });
  for (let row = 0; row < equations.rowCount; row++) {
    const [total, ...parts] = membersOf(equations, row);
    if (total >= count || parts[0] >= count) continue;
    const d = layout.dimensions.findIndex(
      (_, d) => nodeAt(layout, layout.keys[total], d) !== nodeAt(layout, layout.keys[parts[0]], d),
    );
    const rankOf = (cell: number) => ranks[d][nodeAt(layout, layout.keys[cell], d)];
    for (const ordered of [parts, parts.toReversed()]) {
      let last: number | undefined;
      for (const cell of ordered) {
        if (status[cell] === Status.sensitive) last = rankOf(cell);
        else if (last !== undefined)
          cost[cell] = Math.min(
            cost[cell],
            distances[d][Math.abs(rankOf(cell) - last) - 1] ?? distances[d][distances[d].length - 1],
          );
      }
    }
  }
  return cost;
}
