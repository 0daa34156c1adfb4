import type { Sparsity } from '../sparse.ts';

export interface Ordering {
  /** The rows, in the order in which they are eliminated. */
  readonly order: Int32Array;
  /** Estimates of the factor's entries, and of the multiplications that make it. */
  readonly entries: number;
  readonly multiplications: number;
}

/**
 * A fill-reducing order for a symmetric pattern: Amestoy, Davis and Duff, "An approximate minimum degree ordering algorithm".
 * Undefined once it is clear that the factor would have more than `mostEntries`.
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

/** The graph during elimination. An eliminated row becomes an element, which stands for the clique of its neighbours. */
class QuotientGraph {
  /** Rows so long that they would only slow the search down. They come last. */
  readonly dense: number[] = [];
  remaining: number;
  /** The rows that a variable stands for; 0 once it is gone. */
  readonly #weight: Int32Array;
  /** For a variable, its neighbours and its elements. For an element, its members, and NONE once it is absorbed. */
  readonly #variables: number[][];
  readonly #elements: number[][];
  /** A variable's approximate degree, or an element's weight. */
  readonly #degree: Int32Array;
  /** An element's weight outside the newest one. */
  readonly #outside: Int32Array;
  readonly #seen: Int32Array;
  /** The rows that a variable stands for, as a ring. */
  readonly #ring: Int32Array;
  /** Doubly linked lists by degree, whose heads follow the variables. */
  readonly #next: Int32Array;
  readonly #previous: Int32Array;
  #stamp = 0;
  #least = 0;

  constructor({ rowCount: count, starts, columns }: Sparsity) {
    const longest = Math.max(50, 10 * Math.sqrt(count));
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
        this.#enlist(row, near.length);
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
    this.#unlist(pivot);
    retire(pivot);
    const members = this.#gather(pivot);
    const stamp = this.#stamp;
    const twins = new Map<number, number[]>();
    for (const variable of members) {
      const hash = this.#prune(variable, pivot, stamp);
      // With no neighbour outside the new element, it causes no fill.
      if (hash < 0) retire(variable);
      else if (!twins.get(hash)?.push(variable)) twins.set(hash, [variable]);
    }
    for (const candidates of twins.values()) if (candidates.length > 1) this.#mergeTwins(candidates);
    const left = members.filter((variable) => weight[variable] > 0);
    const size = left.reduce((sum, variable) => sum + weight[variable], 0);
    for (const variable of left)
      this.#enlist(variable, Math.min(this.#degree[variable] + size, this.remaining) - weight[variable]);
    this.#variables[pivot] = left;
    this.#elements[pivot] = NONE;
    this.#degree[pivot] = size;
    return size;
  }

  /** The pivot's neighbours, direct or through its elements, which it absorbs. Also measures the elements that they touch. */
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
      this.#unlist(variable);
      for (const element of this.#elements[variable]) {
        if (seen[element] !== stamp) outside[element] = this.#degree[element];
        seen[element] = stamp;
        outside[element] -= weight[variable];
      }
    }
    return members;
  }

  /** Drops what the new element covers, and notes the degree outside it. Returns a hash of the neighbours, or −1 if there are none. */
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

  /** Variables with the same neighbours become one. */
  #mergeTwins(candidates: number[]): void {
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

  #enlist(variable: number, degree: number): void {
    const head = this.#weight.length + degree;
    this.#degree[variable] = degree;
    this.#least = Math.min(this.#least, degree);
    this.#next[variable] = this.#next[head];
    this.#previous[variable] = head;
    this.#previous[this.#next[head]] = variable;
    this.#next[head] = variable;
  }

  #unlist(variable: number): void {
    this.#next[this.#previous[variable]] = this.#next[variable];
    this.#previous[this.#next[variable]] = this.#previous[variable];
  }
}
