import type { Budget } from '../../solve/budget.ts';
import { Front } from '../../solve/front.ts';
import type { Network } from '../network.ts';
import type { Grid } from './grid.ts';

/**
 * The optimal zero-restricted rounding of a network, as a minimum-cost circulation. Rounding each cell to its nearest multiple
 * costs least, but leaves some nodes with a surplus and others with a deficit. The method of successive shortest paths
 * removes those. Undefined if there is no such rounding, or the run was stopped.
 */
export function roundByFlow({ tail, head, arcsAt }: Network, grid: Grid, budget: Budget): Float64Array | undefined {
  const { lower, upper } = grid.boundsWithin(0);
  const x = grid.nearest({ lower, upper });
  const slope = x.map((_, arc) => grid.slopeOf(arc));
  const surplus = new Float64Array(arcsAt.rowCount);
  for (const [arc, flow] of x.entries()) {
    if (tail[arc] < 0) continue;
    surplus[head[arc]] += flow;
    surplus[tail[arc]] -= flow;
  }
  const potential = new Float64Array(arcsAt.rowCount);
  const front = new Front(arcsAt.rowCount);

  /** Sends one unit to the nearest node with a deficit, by Dijkstra's search. The potentials keep the reduced costs non-negative. */
  function send(source: number): boolean {
    const settled: number[] = [];
    front.startAt(source);
    while (front.heap.length > 0) {
      const node = front.pop();
      if (surplus[node] < 0) {
        for (const other of settled) potential[other] += front.major[other] - front.major[node];
        surplus[node]++;
        surplus[source]--;
        for (let at = node, arc = front.by[at]; arc >= 0; at = tail[arc] + head[arc] - at, arc = front.by[at])
          x[arc] += head[arc] === at ? 1 : -1;
        return true;
      }
      settled.push(node);
      for (let k = arcsAt.starts[node]; k < arcsAt.starts[node + 1]; k++) {
        const arc = arcsAt.columns[k];
        const isForward = tail[arc] === node;
        if (isForward ? x[arc] >= upper[arc] : x[arc] <= lower[arc]) continue;
        const next = isForward ? head[arc] : tail[arc];
        const reduced = (isForward ? slope[arc] : -slope[arc]) + potential[node] - potential[next];
        front.offer(next, front.major[node] + Math.max(0, reduced), front.minor[node] + 1, arc);
      }
    }
    return false;
  }

  for (let node = 0; node < surplus.length; node++) {
    while (surplus[node] > 0) if (!send(node) || !budget.takeStep()) return undefined;
  }
  return x;
}
