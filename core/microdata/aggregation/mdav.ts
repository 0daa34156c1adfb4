import { message } from '../../messages/message.ts';
import type { StartContext } from '../algorithm.ts';
import { type Groups, placeLeftovers } from '../cost.ts';
import { KdTree } from '../kd-tree.ts';
import type { SquaredError } from './squared-error.ts';

/** The records that are in no group yet, and their centroid. */
class Ungrouped {
  readonly tree: KdTree;
  readonly groups: Groups = [];
  readonly #sum: Float64Array;
  readonly #count: number;

  constructor({ points, count }: SquaredError) {
    this.tree = new KdTree(points);
    this.#count = count;
    this.#sum = new Float64Array(points.width);
    for (let i = 0; i < points.values.length; i++) this.#sum[i % points.width] += points.values[i];
  }

  get centroid(): Float64Array {
    return this.#sum.map((sum) => sum / this.tree.size);
  }

  take(record: number): void {
    const point = this.tree.pointAt(record);
    for (let d = 0; d < point.length; d++) this.#sum[d] -= point[d];
    this.tree.remove(record);
  }

  /** Groups the record that is farthest from a point with its k − 1 nearest neighbours, and returns that group. */
  groupFarthest(from: Float64Array, k: number): number[] {
    const first = this.tree.farthest(from);
    this.take(first);
    const { ids } = this.tree.nearest(this.tree.pointAt(first), k - 1);
    for (const record of ids) this.take(record);
    this.groups.push([first, ...ids]);
    return this.groups[this.groups.length - 1];
  }

  /** Now and then reports progress and counts a step. Returns false if the run must stop. */
  mayContinue({ budget, report }: StartContext): boolean {
    if (this.groups.length % 512 !== 0) return true;
    report(message('grouping.forming-groups'), this.#count - this.tree.size, this.#count);
    return budget.takeStep();
  }
}

/**
 * MDAV (maximum distance to average vector), of Domingo-Ferrer and Mateo-Sanz. Each round forms a group around the
 * record farthest from the centroid, and another around the record farthest from that one. Returns undefined if it was
 * stopped.
 */
export function mdav(cost: SquaredError, context: StartContext): Groups | undefined {
  const { k } = context;
  const ungrouped = new Ungrouped(cost);
  while (ungrouped.tree.size >= 3 * k) {
    if (!ungrouped.mayContinue(context)) return undefined;
    const [first] = ungrouped.groupFarthest(ungrouped.centroid, k);
    ungrouped.groupFarthest(ungrouped.tree.pointAt(first), k);
  }
  if (ungrouped.tree.size >= 2 * k) ungrouped.groupFarthest(ungrouped.centroid, k);
  return [...ungrouped.groups, ungrouped.tree.remaining()];
}

/**
 * V-MDAV, the variable-size MDAV of Solanas and Martínez-Ballesté. A new group grows, up to 2k − 1 records, by the
 * ungrouped record nearest to it, as long as
 *
 *     (the record's distance to the group) < gamma·(its distance to the nearest other ungrouped record)
 */
export function variableMdav(cost: SquaredError, gamma: number, context: StartContext): Groups | undefined {
  const { k } = context;
  const ungrouped = new Ungrouped(cost);
  const { tree, centroid } = ungrouped;
  while (tree.size >= k) {
    if (!ungrouped.mayContinue(context)) return undefined;
    const group = ungrouped.groupFarthest(centroid, k);
    while (group.length < 2 * k - 1 && tree.size > 1) {
      const nearest = group
        .map((member) => tree.nearest(tree.pointAt(member), 1))
        .reduce((a, b) => (b.distances[0] < a.distances[0] ? b : a));
      const [candidate] = nearest.ids;
      if (!(nearest.distances[0] < gamma ** 2 * tree.nearest(tree.pointAt(candidate), 2).distances[1])) break;
      ungrouped.take(candidate);
      group.push(candidate);
    }
  }
  placeLeftovers(cost, ungrouped.groups, tree.remaining());
  return ungrouped.groups;
}
