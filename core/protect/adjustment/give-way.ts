import { keptCells } from '../../rules/standard.ts';
import { joined, withCopies } from '../../solve/model/model.ts';
import { Session } from '../../solve/model/session.ts';
import { isListedEmpty } from '../../table/problem.ts';
import type { MethodContext } from '../method.ts';
import { canGo, type Goal, inL1, modelOf } from './goal.ts';

/** What a unit costs: of a kept value, of a cell slipping back from below, of each bound, and of slipping back from above. */
const PRICES = { kept: 1, fromBelow: 30, upper: 300, lower: 3000, fromAbove: 1e5 };

export interface GivenWay {
  /** The cells whose values or bounds must give way, and the sensitive cells that make them. */
  readonly blockers: number[];
  readonly cells: number[];
  /** The goal with just that much more room, and directions that meet it. Absent if no room would do. */
  readonly wider?: { readonly goal: Goal; readonly sides: Uint8Array };
}

/**
 * Castro and González, "A linear optimization based method for data privacy in statistical tabular data": with the
 * directions fixed, first give way as little as possible, then change as little as possible. Unlike there,
 * protection and additivity have no slack at all.
 */
export function giveWay(goal: Goal, { highs, budget }: MethodContext): GivenWay | undefined {
  const { problem, gaps, reach, weight } = goal;
  const count = weight.length;
  const kept = keptCells(problem, goal.fixTotals);
  const plain = modelOf(inL1(goal));
  const none = new Float64Array(count);
  const room = none.map((_, cell) => (isListedEmpty(problem, cell) ? 0 : reach));
  const prices = none.map((_, cell) => (kept[cell] ? PRICES.kept : (PRICES.upper + PRICES.lower) / 2));
  const cost = none.map((_, cell) => (kept[cell] ? 0 : (PRICES.upper - PRICES.lower) / 2));
  const sides = Uint8Array.from(gaps, (_, gap) =>
    Number(goal.directions === 'any' ? !canGo(goal, gap, 0) : goal.directions === 'up'),
  );
  const slips = gaps.map(() => 0);
  // After the cells come the amounts by which they pass their bounds, and then those by which the sensitive ones slip.
  const passing = withCopies(plain.matrix, [...none.keys()], 1);
  using session = new Session(
    highs,
    {
      ...plain,
      matrix: withCopies(
        passing,
        gaps.map(({ variable }) => variable),
        1,
      ),
      lower: joined(
        joined(
          plain.lower,
          room.map((size) => -size),
        ),
        slips,
      ),
      upper: joined(joined(plain.upper, room), slips),
      cost: joined(
        joined(none, cost),
        slips.map(() => (PRICES.fromBelow - PRICES.fromAbove) / 2),
      ),
      absolute: joined(
        joined(none, prices),
        slips.map(() => (PRICES.fromBelow + PRICES.fromAbove) / 2),
      ),
    },
    budget.isSpent,
  );
  const solve = () => {
    for (const [gap, { variable: cell, from, to }] of gaps.entries()) {
      const [low, high] = [goal.lower[cell], goal.upper[cell]];
      const isUp = sides[gap] === 1;
      session.setBounds(
        cell,
        isUp ? Math.max(low, to) : Math.min(low, from),
        isUp ? Math.max(high, to) : Math.min(high, from),
      );
      session.setBounds(count + cell, isUp ? 0 : -reach, isUp ? reach : 0);
      session.setBounds(2 * count + gap, isUp ? -reach : 0, isUp || goal.directions === 'down' ? 0 : reach);
    }
    const { point, status } = session.solve();
    return budget.takeStep() && status !== 'limit' ? { point } : undefined;
  };

  let solved = solve();
  const slipping = (side: number) =>
    [...sides.keys()].filter((gap) => sides[gap] === side && Math.abs(solved?.point?.x[2 * count + gap] ?? 0) > 1e-6);
  for (let turned = slipping(0); turned.length > 0; turned = slipping(0)) {
    for (const gap of turned) sides[gap] = 1;
    solved = solve();
  }
  if (!solved) return undefined;
  const { point } = solved;
  const stuck = slipping(1).map((gap) => gaps[gap].variable);
  if (!point || stuck.length > 0) return { cells: stuck, blockers: [] };
  const pressing = gaps
    .map(({ variable }) => variable)
    .filter((cell) => session.leastChange(cell, goal.lower[cell], goal.upper[cell]) < 0);

  session.thenMinimise(point.objective * (1 + 1e-9) + 1e-7, joined(joined(weight, weight), slips));
  for (const gap of gaps.keys()) session.setBounds(2 * count + gap, 0, 0);
  const { x } = session.solve().point ?? point;
  if (!budget.takeStep()) return undefined;
  const z = none.map((_, cell) => x[cell] + x[count + cell]);
  const lower = goal.lower.map((bound, cell) => Math.min(bound, Math.floor(z[cell] + 1e-4)));
  const upper = goal.upper.map((bound, cell) => Math.max(bound, Math.ceil(z[cell] - 1e-4)));
  const blockers = [...none.keys()].filter((cell) => lower[cell] < goal.lower[cell] || upper[cell] > goal.upper[cell]);
  const cramped = gaps.filter((_, gap) => !canGo(goal, gap, sides[gap])).map(({ variable }) => variable);
  return {
    cells: [...new Set([...cramped, ...pressing])],
    blockers,
    wider: { goal: { ...goal, lower, upper }, sides },
  };
}
