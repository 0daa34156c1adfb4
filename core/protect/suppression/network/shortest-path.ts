import { Front, isShorter } from '../../../solve/front.ts';
import { membersOf } from '../../../table/equations.ts';
import type { Network } from '../../network.ts';

/** A length in two parts: `major` decides, and `minor` breaks its ties. One number could not hold both exactly. */
interface Length {
  major: number;
  minor: number;
}

/** An arc, and whether a path crosses it from its tail to its head. */
export interface Step {
  readonly arc: number;
  readonly isForward: boolean;
}

/** Writes the length of a step into `length`; false if the step is forbidden. */
export type Measure = (arc: number, isForward: boolean, length: Length) => boolean;

/** Dijkstra's search from both ends. */
export class ShortestPaths {
  readonly #network: Network;
  readonly #fronts: [Front, Front];

  constructor(network: Network) {
    this.#network = network;
    this.#fronts = [new Front(network.arcsAt.rowCount), new Front(network.arcsAt.rowCount)];
  }

  /** The steps of a shortest path, in no particular order; undefined if there is none. */
  between(source: number, target: number, measure: Measure): Step[] | undefined {
    const { tail, head, arcsAt } = this.#network;
    const [outward, inward] = this.#fronts;
    outward.startAt(source);
    inward.startAt(target);
    const best = { major: source === target ? 0 : Infinity, minor: 0, meeting: source };
    const length = { major: 0, minor: 0 };
    const isWorth = (from: number, to: number) =>
      isShorter(outward.major[from] + inward.major[to], outward.minor[from] + inward.minor[to], best.major, best.minor);
    while (outward.heap.length > 0 && inward.heap.length > 0 && isWorth(outward.heap[0], inward.heap[0])) {
      const front = outward.heap.length <= inward.heap.length ? outward : inward;
      const node = front.pop();
      for (const arc of membersOf(arcsAt, node)) {
        const next = tail[arc] + head[arc] - node;
        if (!measure(arc, (tail[arc] === node) === (front === outward), length)) continue;
        front.offer(next, front.major[node] + length.major, front.minor[node] + length.minor, arc);
        if (outward.major[next] + inward.major[next] === Infinity || !isWorth(next, next)) continue;
        best.major = outward.major[next] + inward.major[next];
        best.minor = outward.minor[next] + inward.minor[next];
        best.meeting = next;
      }
    }
    if (best.major === Infinity) return undefined;
    const steps: Step[] = [];
    for (const front of this.#fronts) {
      for (let node = best.meeting, arc = front.by[node]; arc >= 0; arc = front.by[node]) {
        steps.push({ arc, isForward: (head[arc] === node) === (front === outward) });
        node = tail[arc] + head[arc] - node;
      }
    }
    return steps;
  }
}
