import { rayCapacity } from '../../solve/shift.ts';
import type { SparseVector } from '../../solve/sparse.ts';
import { Status } from '../../table/problem.ts';
import type { MethodContext } from '../method.ts';
import { cellOf } from './needs.ts';
import type { Pattern } from './pattern.ts';
import type { Witness } from './witnesses.ts';

/** From a failed search: the hidden cells' capacities must add up to the need's distance. */
interface Cut {
  surplus: number;
}

/**
 * Dearest first, publishes each secondary cell again if the witnesses through it can be rerouted
 * within the other hidden cells. The pattern is proved at every moment, so it can stop at any.
 */
export function cleanUp(pattern: Pattern, pivotLimit: number, { budget, onProgress }: MethodContext): void {
  const { problem, hidden, needs, witnesses, search } = pattern;
  const secondaries: number[] = [];
  for (let cell = 0; cell < problem.cellCount; cell++) {
    if (!hidden[cell]) search.setOpen(cell, false);
    else if (problem.status[cell] === Status.safe) secondaries.push(cell);
  }
  secondaries.sort((a, b) => problem.cost[b] - problem.cost[a] || a - b);
  const cutsOf = new Map(secondaries.map((cell) => [cell, [] as { cut: Cut; capacity: number }[]]));

  function keepCut(ray: SparseVector, distance: number): void {
    const cut = { surplus: -distance * (1 - 1e-9) };
    for (const [i, cell] of ray.indices.entries()) {
      if (!hidden[cell]) continue;
      const capacity = Math.min(distance, rayCapacity(search.model, cell, ray.values[i]));
      cut.surplus += capacity;
      cutsOf.get(cell)?.push({ cut, capacity });
    }
  }

  function reroute(cell: number): boolean {
    const affected = new Set<Witness | undefined>(witnesses.through(cell));
    for (const need of needs.largestFirst(witnesses.through(cell).flatMap((witness) => witnesses.relyingOn(witness)))) {
      if (!affected.has(witnesses.of(need))) continue;
      const outcome = search.attempt(cellOf(need), needs.amount(need), pivotLimit);
      if (outcome.status === 'infeasible') keepCut(outcome.ray, needs.distance[need]);
      if (outcome.status !== 'optimal') return false;
      witnesses.credit(outcome.shift, outcome.residual, (present) => affected.has(present));
    }
    return witnesses.through(cell).length === 0;
  }

  for (const [done, cell] of secondaries.entries()) {
    onProgress?.(() => pattern.progress('Publishing what it can', done, secondaries.length));
    if (budget.isSpent()) return;
    const cuts = cutsOf.get(cell) ?? [];
    cutsOf.delete(cell);
    if (cuts.every(({ cut, capacity }) => capacity <= cut.surplus)) {
      search.setOpen(cell, false);
      if (reroute(cell)) {
        pattern.publish(cell);
        for (const { cut, capacity } of cuts) cut.surplus -= capacity;
      } else {
        search.setOpen(cell, true);
        // An attempt cut short is not work done: a replay must stop before it.
        if (budget.stopped !== 'done') return;
      }
    }
    budget.work++;
  }
}
