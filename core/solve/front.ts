/** The children of each node of the heap. Four is the usual choice for Dijkstra's search, and was not measured. */
const CHILDREN = 4;

/** The labels of one direction of Dijkstra's search, with a d-heap of the nodes that it has yet to settle. */
export class Front {
  /**
   * A node's distance is a pair, compared by `major` and then by `minor`. `major` is Infinity until the node is
   * reached.
   */
  readonly major: Float64Array;
  readonly minor: Float64Array;
  /** The arc by which each node was reached, or −1 for the start. */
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

  /** Relaxes an arc: the node takes this distance if it is shorter than the one it has. */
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

  /** Removes the nearest node from the heap, and returns it. */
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

export const isShorter = (major: number, minor: number, otherMajor: number, otherMinor: number) =>
  major < otherMajor || (major === otherMajor && minor < otherMinor);
