import { message } from '../../messages/message.ts';
import type { Pace } from '../algorithm.ts';
import { type Groups, placeLeftovers } from '../cost.ts';
import { KdTree } from '../kd-tree.ts';
import type { SquaredError } from './squared-error.ts';

/** The records that are in no group yet, and their centroid. */
class Rest {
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
    return this.#sum.map((own) => own / this.tree.size);
  }

  take(record: number): void {
    const point = this.tree.pointAt(record);
    for (let d = 0; d < point.length; d++) this.#sum[d] -= point[d];
    this.tree.remove(record);
  }

  /** Groups the record farthest from a point with its nearest, and returns that group. */
  groupFarthest(from: Float64Array, k: number): number[] {
    const first = this.tree.farthest(from);
    this.take(first);
    const { ids } = this.tree.nearest(this.tree.pointAt(first), k - 1);
    for (const record of ids) this.take(record);
    this.groups.push([first, ...ids]);
    return this.groups[this.groups.length - 1];
  }

  goesOn({ budget, report }: Pace): boolean {
    if (this.groups.length % 512 !== 0) return true;
    report(message('grouping.forming-groups'), this.#count - this.tree.size, this.#count);
    return budget.takeStep();
  }
}

/** Maximum distance to average vector, of Domingo-Ferrer and Mateo-Sanz. Undefined if it was stopped. */
export function mdav(cost: SquaredError, pace: Pace): Groups | undefined {
  const { k } = pace;
  const rest = new Rest(cost);
  while (rest.tree.size >= 3 * k) {
    if (!rest.goesOn(pace)) return undefined;
    const [first] = rest.groupFarthest(rest.centroid, k);
    rest.groupFarthest(rest.tree.pointAt(first), k);
  }
  if (rest.tree.size >= 2 * k) rest.groupFarthest(rest.centroid, k);
  return [...rest.groups, rest.tree.remaining()];
}

/**
 * Solanas and Martínez-Ballesté's variable-size MDAV: a group takes in the record nearest to it, while that is less than
 * `gamma` times as far from it as from any other that is left.
 */
export function variableMdav(cost: SquaredError, gamma: number, pace: Pace): Groups | undefined {
  const { k } = pace;
  const rest = new Rest(cost);
  const { tree, centroid } = rest;
  while (tree.size >= k) {
    if (!rest.goesOn(pace)) return undefined;
    const group = rest.groupFarthest(centroid, k);
    while (group.length < 2 * k - 1 && tree.size > 1) {
      const inner = group
        .map((member) => tree.nearest(tree.pointAt(member), 1))
        .reduce((a, b) => (b.distances[0] < a.distances[0] ? b : a));
      const [candidate] = inner.ids;
      if (!(inner.distances[0] < gamma ** 2 * tree.nearest(tree.pointAt(candidate), 2).distances[1])) break;
      rest.take(candidate);
      group.push(candidate);
    }
  }
  placeLeftovers(cost, rest.groups, tree.remaining());
  return rest.groups;
}
