import type { Sparsity } from '../sparse.ts';
import { DENSE_ROW } from './tuning.ts';

export interface Ordering {
  /** The rows, in the order in which they are eliminated. */
  readonly order: Int32Array;
  /** Estimates of the factor's entries, and of the multiplications that make it. */
  readonly entries: number;
  readonly multiplications: number;
}

/**
 * A fill-reducing order for a symmetric pattern: Amestoy, Davis and Duff, "An approximate minimum degree ordering
 * algorithm". Undefined once it is clear that the factor would have more than `mostEntries`.
 */
export function minimumDegree(pattern: Sparsity, mostEntries = Infinity): Ordering | undefined {
  const graph = new QuotientGraph(pattern);
  const order: number[] = [];
  let [entries, multiplications] = [0, 0];
  const count = (columns: number, below: number) => {
    for (let length = below + 1; length <= below + columns; length++) {
      entries += length;
      multiplications += (length * length) / 2;
    }
  };
  while (graph.remaining > 0) {
    const before = order.length;
    const below = graph.eliminate(order);
    count(order.length - before, below + graph.dense.length);
    if (entries + (below * below) / 2 > mostEntries) return undefined;
  }
  count(graph.dense.length, 0);
  return entries > mostEntries
    ? undefined
    : { order: Int32Array.from(order.concat(graph.dense)), entries, multiplications };
}

const NONE: number[] = [];

/**
 * The graph during elimination, in the paper's terms. A variable is a row that is still to be eliminated, or a
 * supervariable of several indistinguishable rows. An eliminated variable becomes an element, which stands for the
 * clique of its neighbours.
 */
class QuotientGraph {
  /** Dense rows would slow every step down, so they are left out of the graph and ordered last. */
  readonly dense: number[] = [];
  remaining: number;
  /** The number of rows that a variable stands for. It is 0 once the variable is eliminated or merged into another. */
  readonly #weight: Int32Array;
  /** For a variable, the adjacent variables. For an element, its members, or NONE once it is absorbed. */
  readonly #variables: number[][];
  /** For a variable, the adjacent elements. */
  readonly #elements: number[][];
  /** A variable's approximate degree, or an element's weight. */
  readonly #degree: Int32Array;
  /** The weight of an element's members that are not in the newest element. */
  readonly #outside: Int32Array;
  readonly #seen: Int32Array;
  /** The rows that a variable stands for, as a circular linked list. */
  readonly #ring: Int32Array;
  /** The variables of each degree form a doubly linked list, whose head is node `rowCount + degree`. */
  readonly #next: Int32Array;
  readonly #previous: Int32Array;
  #stamp = 0;
  #least = 0;

  constructor({ rowCount: count, starts, columns }: Sparsity) {
    const longest = Math.max(DENSE_ROW.least, DENSE_ROW.perRoot * Math.sqrt(count));
    this.#weight = new Int32Array(count).map((_, row) => Number(starts[row + 1] - starts[row] <= longest));
    this.#degree = new Int32Array(count);
    this.#outside = new Int32Array(count);
    this.#seen = new Int32Array(count);
    this.#ring = this.#seen.map((_, row) => row);
    this.#next = new Int32Array(2 * count + 1).map((_, i) => i);
    this.#previous = this.#next.slice();
    this.#elements = Array.from({ length: count }, () => []);
    this.#variables = Array.from({ length: count }, (_, row) => {
      const near: number[] = [];
      if (!this.#weight[row]) this.dense.push(row);
      else {
        for (let k = starts[row]; k < starts[row + 1]; k++)
          if (columns[k] !== row && this.#weight[columns[k]]) near.push(columns[k]);
        this.#link(row, near.length);
      }
      return near;
    });
    this.remaining = count - this.dense.length;
  }

  /** Eliminates a variable of least degree, adds its rows to `order`, and returns its true degree. */
  eliminate(order: number[]): number {
    const weight = this.#weight;
    const heads = weight.length;
    while (this.#next[heads + this.#least] >= heads) this.#least++;
    const pivot = this.#next[heads + this.#least];
    const retire = (variable: number) => {
      this.remaining -= weight[variable];
      weight[variable] = 0;
      let row = variable;
      do {
        order.push(row);
        row = this.#ring[row];
      } while (row !== variable);
    };
    this.#unlink(pivot);
    retire(pivot);
    const members = this.#gather(pivot);
    const stamp = this.#stamp;
    const byHash = new Map<number, number[]>();
    for (const variable of members) {
      const hash = this.#prune(variable, pivot, stamp);
      // Mass elimination: a variable with no neighbour outside the new element causes no fill, so it goes now too.
      if (hash < 0) retire(variable);
      else if (!byHash.get(hash)?.push(variable)) byHash.set(hash, [variable]);
    }
    for (const candidates of byHash.values()) if (candidates.length > 1) this.#mergeIndistinguishable(candidates);
    const left = members.filter((variable) => weight[variable] > 0);
    const size = left.reduce((sum, variable) => sum + weight[variable], 0);
    for (const variable of left)
      this.#link(variable, Math.min(this.#degree[variable] + size, this.remaining) - weight[variable]);
    this.#variables[pivot] = left;
    this.#elements[pivot] = NONE;
    this.#degree[pivot] = size;
    return size;
  }

  /**
   * Returns the members of the new element: the variables adjacent to the pivot, directly or through its elements. It
   * absorbs those elements, and computes `#outside` for every other element that a member belongs to.
   */
  #gather(pivot: number): number[] {
    const [weight, seen, outside] = [this.#weight, this.#seen, this.#outside];
    const stamp = ++this.#stamp;
    const members: number[] = [];
    for (const source of [pivot, ...this.#elements[pivot]]) {
      for (const variable of this.#variables[source]) {
        if (weight[variable] === 0 || seen[variable] === stamp) continue;
        seen[variable] = stamp;
        members.push(variable);
      }
      this.#variables[source] = NONE;
    }
    for (const variable of members) {
      this.#unlink(variable);
      for (const element of this.#elements[variable]) {
        if (seen[element] !== stamp) outside[element] = this.#degree[element];
        seen[element] = stamp;
        outside[element] -= weight[variable];
      }
    }
    return members;
  }

  /**
   * Removes from a member's lists whatever the new element covers, and bounds its degree outside that element. Returns
   * a hash of its remaining neighbours, or −1 if it has none.
   */
  #prune(variable: number, pivot: number, stamp: number): number {
    const [elements, variables] = [this.#elements[variable], this.#variables[variable]];
    let [degree, hash, kept] = [0, 0, 0];
    for (const element of elements) {
      if (this.#outside[element] === 0) this.#variables[element] = NONE;
      if (this.#variables[element] === NONE) continue;
      degree += this.#outside[element];
      hash += element;
      elements[kept++] = element;
    }
    elements[kept] = pivot;
    elements.length = kept + 1;
    kept = 0;
    for (const other of variables) {
      if (this.#weight[other] === 0 || this.#seen[other] === stamp) continue;
      degree += this.#weight[other];
      hash += other;
      variables[kept++] = other;
    }
    variables.length = kept;
    this.#degree[variable] = Math.min(this.#degree[variable], degree);
    return degree === 0 ? -1 : hash;
  }

  /** Merges variables that have the same neighbours into one supervariable. */
  #mergeIndistinguishable(candidates: number[]): void {
    const [weight, seen, ring] = [this.#weight, this.#seen, this.#ring];
    for (const [i, one] of candidates.entries()) {
      if (weight[one] === 0) continue;
      const stamp = ++this.#stamp;
      const lists = [this.#elements, this.#variables];
      for (const list of lists) for (const near of list[one]) seen[near] = stamp;
      for (const other of candidates.slice(i + 1)) {
        const isSame = (list: number[][]) =>
          list[other].length === list[one].length && list[other].every((near) => seen[near] === stamp);
        if (weight[other] === 0 || !lists.every(isSame)) continue;
        weight[one] += weight[other];
        weight[other] = 0;
        [ring[one], ring[other]] = [ring[other], ring[one]];
      }
    }
  }

  #link(variable: number, degree: number): void {
    const head = this.#weight.length + degree;
    this.#degree[variable] = degree;
    this.#least = Math.min(this.#least, degree);
    this.#next[variable] = this.#next[head];
    this.#previous[variable] = head;
    this.#previous[this.#next[head]] = variable;
    this.#next[head] = variable;
  }

  #unlink(variable: number): void {
    this.#next[this.#previous[variable]] = this.#next[variable];
    this.#previous[this.#next[variable]] = this.#previous[variable];
  }
}
