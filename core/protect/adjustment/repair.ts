import type { MethodContext } from '../method.ts';
import { type Directed, SolvedAfresh } from './directed.ts';
import { canGo, type Goal } from './goal.ts';

const MOST_REPAIRS = 30;

/**
 * Turns round the cells that slip, those going down first and the others only once, until none does. If that
 * leaves some that slip from above, they are held, so that their falling neighbours give way.
 */
export function repair(
  directed: Directed,
  goal: Goal,
  sides: Uint8Array,
  context: MethodContext,
  onProgress: (done: number) => void,
): void {
  const count = goal.weight.length;
  // Whether directions work does not depend on the distance, and without a warm start, squares are far the quickest.
  const judge =
    directed instanceof SolvedAfresh && goal.linear > 0
      ? new SolvedAfresh({ ...goal, linear: 0, squared: 1 }, context)
      : directed;
  const wasTurnedDown = new Uint8Array(sides.length);
  if (!sides.some((side, gap) => canGo(goal, gap, 1 - side))) return;
  for (let round = 0, maySlip = [0, 1]; round < MOST_REPAIRS; round++) {
    onProgress(0);
    const { point } = judge.solve(sides, { maySlip, onProgress });
    if (!context.budget.takeStep() || !point) return;
    const slipping = [...sides.keys()].filter((gap) => Math.abs(point.x[count + gap]) > judge.leastSlip);
    const falling = slipping.filter((gap) => sides[gap] === 0);
    const turned = falling.length > 0 ? falling : slipping.filter((gap) => !wasTurnedDown[gap]);
    if (slipping.length === 0) return;
    if (turned.length === 0) maySlip = [0];
    for (const gap of turned) {
      wasTurnedDown[gap] ||= sides[gap];
      sides[gap] ^= 1;
    }
  }
}
