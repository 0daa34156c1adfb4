/** The most points in a leaf. A round figure. */
const LEAF_SIZE = 12;
/** The axis of a split is chosen from a sample of about this many points. A round figure. */
const AXIS_SAMPLE = 64;

/** Points in rows of `width` coordinates. */
export interface Points {
  readonly width: number;
  readonly values: Float64Array;
}

/**
 * A k-d tree from which points can be removed. Its bounding boxes shrink as points go, and it is rebuilt whenever half
 * of them are gone. All its distances are squared Euclidean distances.
 */
export class KdTree {
  size: number;
  readonly #points: Points;
  readonly #width: number;
  /** The points in the tree's order, with their coordinates, and each one's place in that order. */
  #ids: Int32Array;
  #values = new Float64Array();
  readonly #placeOf: Int32Array;
  /**
   * Node n has the children 2n and 2n + 1. The leaves start at `#firstLeaf`, and each keeps its remaining points first.
   */
  #firstLeaf = 1;
  #start = new Int32Array();
  #count = new Int32Array();
  #leafAt = new Int32Array();
  /** Each node's bounding box, as its least coordinates and then its greatest. */
  #boxes = new Float64Array();
  /** The largest |x|² among each node's points. */
  #largestSquaredNorm = new Float64Array();
  #query: Float64Array = new Float64Array();
  #querySquaredNorm = 0;
  #found: number[] = [];
  #distances: number[] = [];
  #wanted = 0;
  /** The distance that a point must beat to be of use to the current query. */
  #pruningDistance = 0;

  constructor(points: Points) {
    this.#points = points;
    this.#width = points.width;
    this.size = points.values.length / points.width;
    this.#ids = Int32Array.from({ length: this.size }, (_, id) => id);
    this.#placeOf = new Int32Array(this.size);
    this.#build();
  }

  /** The points that have not been removed, leaf by leaf. */
  remaining(): number[] {
    const ids: number[] = [];
    for (let leaf = this.#firstLeaf; leaf < 2 * this.#firstLeaf; leaf++)
      for (let i = 0; i < this.#count[leaf]; i++) ids.push(this.#ids[this.#start[leaf] + i]);
    return ids;
  }

  pointAt(id: number): Float64Array {
    return this.#points.values.subarray(id * this.#width, (id + 1) * this.#width);
  }

  remove(id: number): void {
    const width = this.#width;
    const place = this.#placeOf[id];
    const leaf = this.#leafAt[place];
    const last = this.#start[leaf] + --this.#count[leaf];
    this.#ids[place] = this.#ids[last];
    this.#placeOf[this.#ids[place]] = place;
    this.#values.copyWithin(place * width, last * width, (last + 1) * width);
    for (let node = leaf; node > 0; node >>= 1) this.#updateBox(node);
    if (--this.size < 4 * LEAF_SIZE || 2 * this.size > this.#ids.length) return;
    this.#ids = Int32Array.from(this.remaining());
    this.#build();
  }

  /** The `count` points nearest to the query, nearest first, with their squared distances. */
  nearest(query: Float64Array, count: number): { ids: number[]; distances: number[] } {
    [this.#query, this.#found, this.#distances, this.#wanted, this.#pruningDistance] = [query, [], [], count, Infinity];
    if (count > 0) this.#seekNear(1);
    return { ids: this.#found, distances: this.#distances };
  }

  farthest(query: Float64Array): number {
    [this.#query, this.#found, this.#pruningDistance] = [query, [], -1];
    this.#querySquaredNorm = query.reduce((sum, coordinate) => sum + coordinate * coordinate, 0);
    this.#seekFar(1);
    return this.#found[0];
  }

  #seekNear(node: number): void {
    if (node < this.#firstLeaf) {
      const left = this.#leastDistance(2 * node);
      const right = this.#leastDistance(2 * node + 1);
      if (Math.min(left, right) < this.#pruningDistance) this.#seekNear(left <= right ? 2 * node : 2 * node + 1);
      if (Math.max(left, right) < this.#pruningDistance) this.#seekNear(left <= right ? 2 * node + 1 : 2 * node);
      return;
    }
    const found = this.#found;
    const distances = this.#distances;
    for (let place = this.#start[node], end = place + this.#count[node]; place < end; place++) {
      const distance = this.#distanceTo(place);
      if (distance >= this.#pruningDistance) continue;
      let at = Math.min(found.length, this.#wanted - 1);
      for (; at > 0 && distances[at - 1] > distance; at--) {
        found[at] = found[at - 1];
        distances[at] = distances[at - 1];
      }
      found[at] = this.#ids[place];
      distances[at] = distance;
      if (found.length === this.#wanted) this.#pruningDistance = distances[this.#wanted - 1];
    }
  }

  #seekFar(node: number): void {
    if (node < this.#firstLeaf) {
      const left = this.#greatestDistance(2 * node);
      const right = this.#greatestDistance(2 * node + 1);
      if (Math.max(left, right) > this.#pruningDistance) this.#seekFar(left >= right ? 2 * node : 2 * node + 1);
      if (Math.min(left, right) > this.#pruningDistance) this.#seekFar(left >= right ? 2 * node + 1 : 2 * node);
      return;
    }
    for (let place = this.#start[node], end = place + this.#count[node]; place < end; place++) {
      const distance = this.#distanceTo(place);
      if (distance <= this.#pruningDistance) continue;
      this.#pruningDistance = distance;
      this.#found[0] = this.#ids[place];
    }
  }

  #distanceTo(place: number): number {
    const query = this.#query;
    const values = this.#values;
    let sum = 0;
    for (let d = 0, at = place * this.#width; d < query.length; d++, at++) sum += (values[at] - query[d]) ** 2;
    return sum;
  }

  /** A lower bound on the distance from the query to a node's points: the distance to its bounding box. */
  #leastDistance(node: number): number {
    const query = this.#query;
    const boxes = this.#boxes;
    const width = this.#width;
    let sum = 0;
    for (let d = 0, at = 2 * width * node; d < width; d++, at++) {
      const below = boxes[at] - query[d];
      const above = query[d] - boxes[at + width];
      // t + |t| is 2·max(t, 0), without a branch. The division by 4 below takes the factor out again.
      sum += (below + Math.abs(below) + above + Math.abs(above)) ** 2;
    }
    return this.#count[node] === 0 ? Infinity : sum / 4;
  }

  /**
   * An upper bound on the distance from the query q to a node's points x. The far corner of the box gives one, but in
   * many dimensions that corner is far beyond the points, which lie within a ball about the origin. So this also uses
   * |x − q|² = 2|x|² + 2|q|² − |x + q|², and |x − q| ≤ |x| + |q|.
   */
  #greatestDistance(node: number): number {
    if (this.#count[node] === 0) return -1;
    const query = this.#query;
    const boxes = this.#boxes;
    const width = this.#width;
    let [corner, opposite] = [0, 0];
    for (let d = 0, at = 2 * width * node; d < width; d++, at++) {
      const below = boxes[at] + query[d];
      const above = -query[d] - boxes[at + width];
      corner += Math.max(query[d] - boxes[at], boxes[at + width] - query[d]) ** 2;
      opposite += (below + Math.abs(below) + above + Math.abs(above)) ** 2;
    }
    const squaredNorm = this.#largestSquaredNorm[node];
    const ball = Math.min(
      2 * (squaredNorm + this.#querySquaredNorm) - opposite / 4,
      (Math.sqrt(squaredNorm) + Math.sqrt(this.#querySquaredNorm)) ** 2,
    );
    return Math.min(corner, ball * (1 + 1e-12));
  }

  #build(): void {
    const width = this.#width;
    const ids = this.#ids;
    this.#firstLeaf = 2 ** Math.max(0, Math.ceil(Math.log2(ids.length / LEAF_SIZE)));
    const nodes = 2 * this.#firstLeaf;
    [this.#start, this.#count, this.#leafAt] = [
      new Int32Array(nodes),
      new Int32Array(nodes),
      new Int32Array(ids.length),
    ];
    [this.#boxes, this.#largestSquaredNorm] = [new Float64Array(2 * width * nodes), new Float64Array(nodes)];
    this.#count[1] = ids.length;
    for (let node = 1; node < this.#firstLeaf; node++) {
      const [start, count] = [this.#start[node], this.#count[node]];
      this.#splitAtMedian(ids.subarray(start, start + count));
      this.#start.set([start, start + (count >> 1)], 2 * node);
      this.#count.set([count >> 1, count - (count >> 1)], 2 * node);
    }
    this.#values = new Float64Array(ids.length * width);
    for (let place = 0; place < ids.length; place++) {
      this.#placeOf[ids[place]] = place;
      for (let d = 0; d < width; d++) this.#values[place * width + d] = this.#points.values[ids[place] * width + d];
    }
    for (let node = nodes - 1; node > 0; node--) {
      if (node >= this.#firstLeaf) this.#leafAt.fill(node, this.#start[node], this.#start[node] + this.#count[node]);
      this.#updateBox(node);
    }
  }

  /**
   * Puts the lower half of the points first, by quickselect along the coordinate in which a sample of them varies most.
   */
  #splitAtMedian(ids: Int32Array): void {
    const { values, width } = this.#points;
    const interval = Math.ceil(ids.length / AXIS_SAMPLE);
    let [axis, widest] = [0, -1];
    for (let d = 0; d < width; d++) {
      let [sum, squares, count] = [0, 0, 0];
      for (let i = 0; i < ids.length; i += interval, count++) {
        sum += values[ids[i] * width + d];
        squares += values[ids[i] * width + d] ** 2;
      }
      if (squares - (sum * sum) / count > widest) [axis, widest] = [d, squares - (sum * sum) / count];
    }
    const middle = ids.length >> 1;
    for (let low = 0, high = ids.length - 1; low < high; ) {
      const pivot = values[ids[low + Math.floor(0.618 * (high - low))] * width + axis];
      let [i, j] = [low, high];
      while (i <= j) {
        while (values[ids[i] * width + axis] < pivot) i++;
        while (values[ids[j] * width + axis] > pivot) j--;
        if (i > j) break;
        const id = ids[i];
        ids[i++] = ids[j];
        ids[j--] = id;
      }
      if (middle <= j) high = j;
      else low = middle >= i ? i : high;
    }
  }

  /** Recomputes a node's bounding box and largest norm, from its children or from its points. */
  #updateBox(node: number): void {
    const width = this.#width;
    const boxes = this.#boxes;
    const at = 2 * width * node;
    if (node < this.#firstLeaf) {
      this.#count[node] = this.#count[2 * node] + this.#count[2 * node + 1];
      this.#largestSquaredNorm[node] = Math.max(
        this.#largestSquaredNorm[2 * node],
        this.#largestSquaredNorm[2 * node + 1],
      );
      for (let d = 0; d < width; d++) {
        boxes[at + d] = Math.min(boxes[2 * at + d], boxes[2 * at + 2 * width + d]);
        boxes[at + width + d] = Math.max(boxes[2 * at + width + d], boxes[2 * at + 3 * width + d]);
      }
      return;
    }
    boxes.fill(Infinity, at, at + width).fill(-Infinity, at + width, at + 2 * width);
    this.#largestSquaredNorm[node] = 0;
    for (let place = this.#start[node], end = place + this.#count[node]; place < end; place++) {
      let length = 0;
      for (let d = 0; d < width; d++) {
        const value = this.#values[place * width + d];
        boxes[at + d] = Math.min(boxes[at + d], value);
        boxes[at + width + d] = Math.max(boxes[at + width + d], value);
        length += value * value;
      }
      this.#largestSquaredNorm[node] = Math.max(this.#largestSquaredNorm[node], length);
    }
  }
}
