// The algorithms that leave the directions to branch-and-cut, either all at once or a group at a time.

import { message } from '../../messages/message.ts';
import type { Adjustment } from './adjustment.ts';
import { BinaryModel } from './binary-model.ts';
import { BLOCK_DESCENT, FIX_AND_RELAX } from './tuning.ts';

/** The incumbent, as a start for branch-and-cut. */
const startOf = ({ best }: Adjustment) => best && { x: best.z, directions: Float64Array.from(best.directions) };

export function branchAndCut(run: Adjustment, nodes = run.limits.nodes): void {
  if (!run.isOpen) return;
  using binary = new BinaryModel(run);
  const { directions, bound } = binary.solve(() => 'integer', { nodes, start: startOf(run) });
  run.adopt(directions);
  if (bound < Infinity) run.raiseBound(bound);
}

export function milp(run: Adjustment): void {
  if (run.start()) branchAndCut(run);
}

/** Deals the sensitive cells at random into groups of equal size, and gives each one's group. */
function shuffledGroups(run: Adjustment, count: number): Int32Array {
  const order = run.goal.forbidden.map((_, s) => ({ s, key: run.random() })).sort((a, b) => a.key - b.key);
  const groups = new Int32Array(order.length);
  for (const [place, { s }] of order.entries()) groups[s] = place % count;
  return groups;
}

/**
 * Baena, Castro and González, "A fix-and-relax heuristic for controlled tabular adjustment". Each cluster of directions in
 * turn is binary, while the earlier clusters are fixed and the later ones relaxed. If a subproblem has no solution, its
 * cluster is merged with the one before.
 */
export function fixAndRelax(run: Adjustment): void {
  if (!run.start() || !run.isOpen) return;
  const clusters = Math.min(FIX_AND_RELAX.clusters, run.goal.forbidden.length);
  const clusterOf = shuffledGroups(run, clusters);
  using binary = new BinaryModel(run);
  let directions: Uint8Array = new Uint8Array(clusterOf.length);
  // The first cluster of each subproblem so far. The current subproblem has the clusters from `first` to `last`.
  const firstClusters = [0];
  for (let last = 0; last < clusters && run.isOpen; ) {
    const first = firstClusters[firstClusters.length - 1];
    run.report(message('adjustment.fixing-and-relaxing'), last, clusters);
    const found = binary.solve(
      (s) => (clusterOf[s] < first ? directions[s] : clusterOf[s] <= last ? 'integer' : 'relaxed'),
      {
        nodes: run.limits.nodes,
        optimalityGap: FIX_AND_RELAX.optimalityGap,
        start: first === 0 ? startOf(run) : undefined,
      },
    );
    // With nothing fixed, the subproblem is a relaxation of the entire problem.
    if (first === 0 && found.bound < Infinity) run.raiseBound(found.bound);
    if (found.directions) {
      directions = found.directions;
      firstClusters.push(++last);
      if (last === clusters) run.adopt(directions);
    } else if (first === 0) return;
    else firstClusters.pop();
  }
}

/**
 * González and Castro, "Block coordinate descent decomposition for statistical data protection using controlled tabular
 * adjustment". Each random block of directions in turn is binary while the others are fixed, until a cycle through all the
 * blocks gains nothing. It gives no lower bound.
 */
export function blockDescent(run: Adjustment): void {
  if (!run.start() || !run.isOpen) return;
  const blocks = Math.min(BLOCK_DESCENT.blocks, run.goal.forbidden.length);
  using binary = new BinaryModel(run);
  for (let hasGained = true; hasGained; ) {
    const blockOf = shuffledGroups(run, blocks);
    hasGained = false;
    for (let block = 0; block < blocks && run.isOpen; block++) {
      run.report(message('adjustment.descending-by-blocks'), block, blocks);
      const incumbent = run.best?.directions as Uint8Array;
      const limits = { nodes: run.limits.nodes, optimalityGap: BLOCK_DESCENT.optimalityGap, start: startOf(run) };
      const { directions } = binary.solve((s) => (blockOf[s] === block ? 'integer' : incumbent[s]), limits);
      if (run.adopt(directions)) hasGained = true;
    }
  }
}
