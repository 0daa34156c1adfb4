// The algorithms that leave the directions, all at once or a share at a time, to branch-and-cut.
import type { Adjustment } from './adjustment.ts';
import { BinaryModel } from './binary-model.ts';

const startOf = ({ best }: Adjustment) => best && { x: best.z, directions: Float64Array.from(best.sides) };

export function branchAndCut(run: Adjustment, nodes = run.limits.nodes): void {
  if (!run.isOpen) return;
  using binary = new BinaryModel(run);
  const { sides, bound } = binary.solve(() => 'integer', { nodes, start: startOf(run) });
  run.adopt(sides);
  if (bound < Infinity) run.raiseBound(bound);
}

export function milp(run: Adjustment): void {
  if (run.start()) branchAndCut(run);
}

/** Deals the sensitive cells at random into groups of equal size. */
function shuffledGroups(run: Adjustment, count: number): Int32Array {
  const order = run.goal.gaps.map((_, gap) => ({ gap, key: run.random() })).sort((a, b) => a.key - b.key);
  const groups = new Int32Array(order.length);
  for (const [place, { gap }] of order.entries()) groups[gap] = place % count;
  return groups;
}

/**
 * Baena, Castro and González, "A fix-and-relax heuristic for controlled tabular adjustment": three clusters in turn are
 * binary, with the earlier ones fixed and the later ones relaxed. If that fails, the last two are merged.
 */
export function fixAndRelax(run: Adjustment): void {
  if (!run.start() || !run.isOpen) return;
  const clusters = Math.min(3, run.goal.gaps.length);
  const clusterOf = shuffledGroups(run, clusters);
  using binary = new BinaryModel(run);
  let sides: Uint8Array = new Uint8Array(clusterOf.length);
  // Clusters from one start up to the next were solved together.
  const starts = [0];
  for (let last = 0; last < clusters && run.isOpen; ) {
    const first = starts[starts.length - 1];
    run.report('Fixing and relaxing', last, clusters);
    const found = binary.solve(
      (gap) => (clusterOf[gap] < first ? sides[gap] : clusterOf[gap] <= last ? 'integer' : 'relaxed'),
      {
        nodes: run.limits.nodes,
        optimalityGap: 0.05,
        start: first === 0 ? startOf(run) : undefined,
      },
    );
    if (first === 0 && found.bound < Infinity) run.raiseBound(found.bound);
    if (found.sides) {
      sides = found.sides;
      if (starts.push(++last) && last === clusters) run.adopt(sides);
    } else if (first === 0) return;
    else starts.pop();
  }
}

/**
 * González and Castro, "Block coordinate descent decomposition for statistical data protection using controlled
 * tabular adjustment": five random blocks in turn have their directions free, until a cycle gains nothing. It gives no bound.
 */
export function blockDescent(run: Adjustment): void {
  if (!run.start() || !run.isOpen) return;
  const blocks = Math.min(5, run.goal.gaps.length);
  using binary = new BinaryModel(run);
  for (let hasGained = true; hasGained; ) {
    const blockOf = shuffledGroups(run, blocks);
    hasGained = false;
    for (let block = 0; block < blocks && run.isOpen; block++) {
      run.report('Descending by blocks', block, blocks);
      const kept = run.best?.sides as Uint8Array;
      const limits = { nodes: run.limits.nodes, optimalityGap: 0.01, start: startOf(run) };
      if (run.adopt(binary.solve((gap) => (blockOf[gap] === block ? 'integer' : kept[gap]), limits).sides))
        hasGained = true;
    }
  }
}
