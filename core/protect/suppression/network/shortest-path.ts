import { membersOf } from '../../../table/problem.ts';
import type { Network } from './network.ts';

/** A length in two parts: `major` decides, and `minor` breaks its ties. One number could not hold both exactly. */
export interface Length {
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

const CHILDREN = 4;

/** The nodes that one end of the search has reached, with a d-heap of those that it has yet to expand. */
class Front {
  readonly major: Float64Array;
  readonly minor: Float64Array;
  /** The arc by which a node was reached. */
  readonly by: Int32Array;
  readonly heap: number[] = [];
  readonly #place: Int32Array;
  readonly #reached: number[] = [];

  constructor(nodeCount: number) {
    this.major = new Float64Array(nodeCount).fill(Infinity);
    this.minor = new Float64Array(nodeCount);
    this.by = new Int32Array(nodeCount);
    this.#place = new Int32Array(nodeCount);
  }

  startAt(node: number): void {
    for (const old of this.#reached.splice(0)) this.major[old] = Infinity;
    this.heap.length = 0;
    this.offer(node, 0, 0, -1);
  }

  offer(node: number, major: number, minor: number, arc: number): void {
    if (!isShorter(major, minor, this.major[node], this.minor[node])) return;
    if (this.major[node] === Infinity) {
      this.#reached.push(node);
      this.#place[node] = this.heap.push(node) - 1;
    }
    this.major[node] = major;
    this.minor[node] = minor;
    this.by[node] = arc;
    let at = this.#place[node];
    for (
      let above = Math.floor((at - 1) / CHILDREN);
      at > 0 && this.#precedes(node, this.heap[above]);
      above = Math.floor((at - 1) / CHILDREN)
    ) {
      this.#put(this.heap[above], at);
      at = above;
    }
    this.#put(node, at);
  }

  pop(): number {
    const { heap } = this;
    const [top, last] = [heap[0], heap.pop() as number];
    let at = 0;
    while (at < heap.length) {
      let next = -1;
      for (let child = CHILDREN * at + 1; child <= CHILDREN * (at + 1) && child < heap.length; child++) {
        if (this.#precedes(heap[child], next < 0 ? last : heap[next])) next = child;
      }
      this.#put(next < 0 ? last : heap[next], at);
      if (next < 0) break;
      at = next;
    }
    return top;
  }

  #precedes(one: number, other: number): boolean {
    return isShorter(this.major[one], this.minor[one], this.major[other], this.minor[other]);
  }

  #put(node: number, at: number): void {
    this.heap[at] = node;
    this.#place[node] = at;
  }
}

const isShorter = (major: number, minor: number, otherMajor: number, otherMinor: number) =>
  major < otherMajor || (major === otherMajor && minor < otherMinor);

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
