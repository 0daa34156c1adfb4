// Where an LDLᵀ factor has entries.
import type { Sparsity } from '../sparse.ts';

/** Wider panels spend more outside the dense kernel. */
export const WIDEST = 48;
/** A column joins a panel even if that stores this share of zeros. */
const PADDING = 0.12;

/**
 * Runs of columns that share their rows, each stored as one dense panel, row by row. All numbers are places in the order of
 * elimination. A panel's rows begin with its own columns.
 */
export interface Supernodes {
  readonly order: Int32Array;
  readonly placeOf: Int32Array;
  readonly count: number;
  /** For each panel and one more: its first column, and where its rows and its values begin. */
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

/** New places in which every subtree is contiguous, so that a column's last child comes just before it. */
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
  const earlier = inverseOf(postorder(parent));
  const order = earlier.map((place) => given[place]);
  const placeOf = inverseOf(order);
  const panelOf = new Int32Array(order.length);
  const first: number[] = [];
  for (let column = 0, filled = 0; column < order.length; column++) {
    const width = column - (first.at(-1) ?? 0);
    const length = lengths[earlier[column]];
    const stored = (width + 1) * (length + width / 2);
    const joins =
      column > 0 &&
      parent[earlier[column - 1]] === earlier[column] &&
      width < WIDEST &&
      filled + length >= (1 - PADDING) * stored;
    filled = joins ? filled + length : length;
    panelOf[column] = joins ? first.length - 1 : first.push(column) - 1;
  }
  const count = first.push(order.length) - 1;
  const [rowStarts, valueStarts] = [new Int32Array(count + 1), new Int32Array(count + 1)];
  for (let panel = 0; panel < count; panel++) {
    const width = first[panel + 1] - first[panel];
    const height = width + lengths[earlier[first[panel + 1] - 1]] - 1;
    rowStarts[panel + 1] = rowStarts[panel] + height;
    valueStarts[panel + 1] = valueStarts[panel] + height * width;
  }
  const nodes = { order, placeOf, count, first: Int32Array.from(first), rowStarts, valueStarts, panelOf };
  return { ...nodes, rows: rowsOf(pattern, nodes) };
}

/** A panel has the rows of its own entries, and those of its children that lie below it. */
function rowsOf({ starts, columns }: Sparsity, nodes: Omit<Supernodes, 'rows'>): Int32Array {
  const { order, placeOf, count, first, rowStarts, panelOf } = nodes;
  const rows = new Int32Array(rowStarts[count]);
  const seen = new Int32Array(order.length).fill(-1);
  const [child, sibling] = [new Int32Array(count).fill(-1), new Int32Array(count)];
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
    for (let own = child[panel]; own >= 0; own = sibling[own])
      for (let k = rowStarts[own]; k < rowStarts[own + 1]; k++) add(rows[k]);
    if (at === below) continue;
    const above = panelOf[rows.subarray(below, at).sort()[0]];
    sibling[panel] = child[above];
    child[above] = panel;
  }
  return rows;
}
