import type { SparseVector } from '../../solve/sparse.ts';
import { Status } from '../../table/problem.ts';
import type { MethodContext, MethodResult, Obstacle } from '../method.ts';
import { LoneCells } from './lone-cells.ts';
import { cellOf, isDownward, opposite } from './needs.ts';
import type { Pattern } from './pattern.ts';

type Failure = Exclude<MethodResult, { status: 'protected' }>;

/**
 * Proves every need, largest first: finds its cheapest witness, hides the cells that it moves, and
 * credits it to every other need that it covers. Returns nothing if all are proved.
 */
export function hideCheapestWitnesses(pattern: Pattern, { budget, onProgress }: MethodContext): Failure | undefined {
  const { needs, witnesses, search } = pattern;
  const queue = needs.largestFirst();
  const obstacles = new Map<number, Obstacle>();
  let proved = 0;
  const lone = new LoneCells(pattern);
  const adopt = ({ shift, residual }: { shift: SparseVector; residual: number }) => {
    for (const cell of shift.indices) {
      if (pattern.hidden[cell]) continue;
      pattern.hide(cell);
      lone.partnerFound(cell);
    }
    proved += witnesses.credit(shift, residual, (present) => !present);
  };

  for (const need of queue) {
    const cell = cellOf(need);
    if (witnesses.of(need) || needs.distance[need] === 0 || obstacles.has(cell)) continue;
    onProgress?.(() => pattern.progress('Hiding cells', proved, queue.length));
    const outcome = budget.isSpent() ? undefined : search.solve(cell, needs.amount(need));
    if (!outcome || outcome.status === 'unfinished') return { status: 'unfinished', cell };
    budget.work++;
    if (outcome.status === 'optimal') {
      adopt(outcome);
      continue;
    }
    const needed = needs.distance[need];
    const furthest = search.furthest(cell, needs.amount(need));
    if (!furthest) return { status: 'unfinished', cell };
    if (needs.shift(need, furthest.distance)) {
      witnesses.revoke(opposite(need));
      queue.push(need, opposite(need));
    } else {
      const direction = isDownward(need) ? 'down' : 'up';
      obstacles.set(cell, {
        cell,
        direction,
        needed,
        possible: furthest.distance,
        blockers: blockersIn(outcome.ray, pattern),
      });
    }
  }
  return obstacles.size > 0 ? { status: 'impossible', obstacles: [...obstacles.values()] } : undefined;
}

function blockersIn(ray: SparseVector, { problem }: Pattern): number[] {
  return [...ray.indices]
    .filter((cell) => problem.status[cell] === Status.fixed)
    .sort((a, b) => problem.value[b] - problem.value[a] || a - b);
}
