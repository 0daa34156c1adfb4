import type { Equations } from './equations.ts';
import { cellIndex, type Layout, nodeAt } from './layout.ts';

/**
 * The additivity equations of a table: −total + Σ parts = 0, for each total and each dimension in which it has parts.
 * Empty parts are left out. The rows are ordered by their total, which is also the first entry of each.
 */
export function equationsOf(layout: Layout): Equations {
  const { dimensions, strides, keys } = layout;
  const width = dimensions.length;
  const cellOf = cellIndex(layout);
  // A slot is a pair of a cell and a dimension. Along that dimension, the cell has one total and some number of parts.
  const totalOf = new Int32Array(keys.length * width).fill(-1);
  const parts = new Int32Array(keys.length * width);
  for (const [d, { hierarchy }] of dimensions.entries()) {
    for (let cell = 0; cell < keys.length; cell++) {
      const node = nodeAt(layout, keys[cell], d);
      if (hierarchy.parent[node] < 0) continue;
      const total = cellOf(keys[cell] - (node - hierarchy.parent[node]) * strides[d]);
      totalOf[cell * width + d] = total;
      parts[total * width + d]++;
    }
  }

  const starts = [0];
  // For each slot that makes a row: the entry in which its next part goes.
  const next = new Int32Array(parts.length);
  for (let slot = 0; slot < parts.length; slot++) {
    if (parts[slot] === 0) continue;
    next[slot] = starts[starts.length - 1] + 1;
    starts.push(next[slot] + parts[slot]);
  }
  const columns = new Int32Array(starts[starts.length - 1]);
  const values = new Float64Array(columns.length).fill(1);
  for (let slot = 0; slot < parts.length; slot++) {
    if (parts[slot] === 0) continue;
    columns[next[slot] - 1] = Math.floor(slot / width);
    values[next[slot] - 1] = -1;
  }
  for (let cell = 0; cell < keys.length; cell++) {
    for (let d = 0; d < width; d++) {
      const total = totalOf[cell * width + d];
      if (total >= 0) columns[next[total * width + d]++] = cell;
    }
  }
  const rowCount = starts.length - 1;
  return {
    rowCount,
    columnCount: keys.length,
    starts: Int32Array.from(starts),
    columns,
    values,
    rhs: new Float64Array(rowCount),
  };
}
