// Symbolic factorization: where an LDLᵀ factor has entries.
import type { Sparsity } from '../sparse.ts';
import { MOST_PADDING, WIDEST_PANEL } from './tuning.ts';

/**
 * A relaxed supernode is a run of columns with nearly the same rows. Each is stored as one dense panel, row by row, and
 * its first rows are those of its diagonal block. Rows and columns are numbered by their places in the order of
 * elimination.
 */
export interface Supernodes {
  readonly order: Int32Array;
  readonly placeOf: Int32Array;
  readonly count: number;
  /**
   * Each panel's first column, and where its rows and its values begin. A last entry marks the end of the last panel.
   */
  readonly first: Int32Array;
  readonly rowStarts: Int32Array;
  readonly valueStarts: Int32Array;
  readonly rows: Int32Array;
  readonly panelOf: Int32Array;
}

const inverseOf = (order: Int32Array) => {
  const placeOf = new Int32Array(order.length);
  for (let place = 0; place < order.length; place++) placeOf[order[place]] = place;
  return placeOf;
};

/** The elimination tree, and each column's number of entries. */
function treeOf({ starts, columns }: Sparsity, order: Int32Array): { parent: Int32Array; lengths: Int32Array } {
  const placeOf = inverseOf(order);
  const parent = new Int32Array(order.length).fill(-1);
  const lengths = new Int32Array(order.length).fill(1);
  const seen = new Int32Array(order.length).fill(-1);
  for (let row = 0; row < order.length; row++) {
    for (let k = starts[order[row]]; k < starts[order[row] + 1]; k++) {
      for (let column = placeOf[columns[k]]; column < row && seen[column] !== row; column = parent[column]) {
        seen[column] = row;
        lengths[column]++;
        if (parent[column] < 0) parent[column] = row;
      }
    }
  }
  return { parent, lengths };
}

/**
 * Each column's place in a postorder of the tree. Every subtree is then contiguous, and a column follows its last
 * child.
 */
function postorder(parent: Int32Array): Int32Array {
  const sizes = new Int32Array(parent.length).fill(1);
  for (let column = 0; column < parent.length; column++)
    if (parent[column] >= 0) sizes[parent[column]] += sizes[column];
  const [places, free] = [new Int32Array(parent.length), new Int32Array(parent.length + 1)];
  free[parent.length] = parent.length;
  for (let column = parent.length - 1; column >= 0; column--) {
    const above = parent[column] < 0 ? parent.length : parent[column];
    places[column] = free[column] = free[above] - 1;
    free[above] -= sizes[column];
  }
  return places;
}

export function supernodesOf(pattern: Sparsity, given: Int32Array): Supernodes {
  const { parent, lengths } = treeOf(pattern, given);
  const givenPlace = inverseOf(postorder(parent));
  const order = givenPlace.map((place) => given[place]);
  const placeOf = inverseOf(order);
  const panelOf = new Int32Array(order.length);
  const first: number[] = [];
  for (let column = 0, filled = 0; column < order.length; column++) {
    const width = column - (first.at(-1) ?? 0);
    const length = lengths[givenPlace[column]];
    const stored = (width + 1) * (length + width / 2);
    const joins =
      column > 0 &&
      parent[givenPlace[column - 1]] === givenPlace[column] &&
      width < WIDEST_PANEL &&
      filled + length >= (1 - MOST_PADDING) * stored;
    filled = joins ? filled + length : length;
    panelOf[column] = joins ? first.length - 1 : first.push(column) - 1;
  }
  const count = first.push(order.length) - 1;
  const [rowStarts, valueStarts] = [new Int32Array(count + 1), new Int32Array(count + 1)];
  for (let panel = 0; panel < count; panel++) {
    const width = first[panel + 1] - first[panel];
    const height = width + lengths[givenPlace[first[panel + 1] - 1]] - 1;
    rowStarts[panel + 1] = rowStarts[panel] + height;
    valueStarts[panel + 1] = valueStarts[panel] + height * width;
  }
  const nodes = { order, placeOf, count, first: Int32Array.from(first), rowStarts, valueStarts, panelOf };
  return { ...nodes, rows: rowsOf(pattern, nodes) };
}

/**
 * A panel's rows are those in which the matrix has entries in its columns, and those of its children from its first
 * column on.
 */
function rowsOf({ starts, columns }: Sparsity, nodes: Omit<Supernodes, 'rows'>): Int32Array {
  const { order, placeOf, count, first, rowStarts, panelOf } = nodes;
  const rows = new Int32Array(rowStarts[count]);
  const seen = new Int32Array(order.length).fill(-1);
  const [firstChild, sibling] = [new Int32Array(count).fill(-1), new Int32Array(count)];
  for (let panel = 0; panel < count; panel++) {
    let at = rowStarts[panel];
    const add = (row: number) => {
      if (row < first[panel] || seen[row] === panel) return;
      seen[row] = panel;
      rows[at++] = row;
    };
    for (let column = first[panel]; column < first[panel + 1]; column++) add(column);
    const below = at;
    for (let column = first[panel]; column < first[panel + 1]; column++)
      for (let k = starts[order[column]]; k < starts[order[column] + 1]; k++) add(placeOf[columns[k]]);
    for (let child = firstChild[panel]; child >= 0; child = sibling[child])
      for (let k = rowStarts[child]; k < rowStarts[child + 1]; k++) add(rows[k]);
    if (at === below) continue;
    const above = panelOf[rows.subarray(below, at).sort()[0]];
    sibling[panel] = firstChild[above];
    firstChild[above] = panel;
  }
  return rows;
}
