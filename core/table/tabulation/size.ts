import { distinctSorted, largestOf } from '../../data/arrays.ts';
import { inputError } from '../../data/errors.ts';
import { MOST } from '../../data/limits.ts';
import { type Frame, nodeAt } from '../layout.ts';

const deepestLevels = ({ dimensions }: Frame) => dimensions.map(({ hierarchy }) => largestOf(hierarchy.depth));

/** How many cells these inner cells make with all their totals. No cell is stored, and counting ends once it passes `most`. */
export function cellsMadeBy(leafKeys: Float64Array, frame: Frame, most: number): number {
  const deepest = deepestLevels(frame);
  let count = 0;
  function visit(keys: Float64Array, d: number): void {
    if (d === deepest.length) count += keys.length;
    for (let level = deepest[d] ?? -1; level >= 0 && count <= most; level--) {
      const { parent, depth } = frame.dimensions[d].hierarchy;
      const raised = new Float64Array(keys.length);
      let size = 0;
      for (const key of keys) {
        const leaf = nodeAt(frame, key, d);
        let node = leaf;
        while (depth[node] > level) node = parent[node];
        if (depth[node] === level) raised[size++] = key - (leaf - node) * frame.strides[d];
      }
      visit(distinctSorted(raised.subarray(0, size)), d + 1);
    }
  }
  visit(leafKeys, 0);
  return count;
}

/** Refuses a table with too many cells, before any is made. */
export function checkSize(leafKeys: Float64Array, frame: Frame): void {
  const cellsPerRecord = deepestLevels(frame).reduce((all, level) => all * (level + 1), 1);
  if (Math.min(frame.size, cellsPerRecord * leafKeys.length) <= MOST.cells) return;
  if (cellsMadeBy(leafKeys, frame, MOST.cells) <= MOST.cells) return;
  const sizes = frame.dimensions.map(({ hierarchy }) => hierarchy.codes.length);
  throw inputError('tabulation.too-many-cells', { sizes, records: leafKeys.length, most: MOST.cells });
}
