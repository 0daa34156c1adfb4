// Fischetti and Salazar-González, "Experiments with controlled rounding for statistical disclosure control in tabular data
// with linear constraints", §2.

import type { MarkedTable } from '../../rules/marked.ts';
import { Lattice } from '../../solve/integer/lattice.ts';
import { joined, type Model, withCopies } from '../../solve/model/model.ts';
import { selectRows } from '../../solve/sparse.ts';
import { Grid } from './grid.ts';

/** Each cell between its two multiples, where the distance is linear. */
export function zeroRestricted(grid: Grid, lattice: Lattice): Model {
  const rows = lattice.neededRows;
  const rhs = Float64Array.from(rows, (row) => lattice.rhs[row]);
  const cost = grid.ideal.map((_, cell) => grid.slopeOf(cell));
  const floors = grid.ideal.map(Math.floor);
  return {
    matrix: selectRows(lattice.matrix, rows),
    rowLower: rhs,
    rowUpper: rhs,
    ...grid.windows(0),
    cost,
    offset: floors.reduce((rest, floor, cell) => rest - cost[cell] * floor, grid.lossOf(floors)),
  };
}

/** For an outside solver: each cell's multiple of the base. */
export function roundingModel(table: MarkedTable, base: number): Model {
  const grid = new Grid(table, base);
  const integer = new Uint8Array(table.problem.cellCount).fill(1);
  return { ...zeroRestricted(grid, new Lattice(table.problem.equations, grid.rhs)), integer };
}

/** `zeroRestricted` with a second variable for each cell, by which it may take further steps. One such step costs more than any rounding. */
export function widened(grid: Grid, lattice: Lattice, steps: number): Model {
  const plain = zeroRestricted(grid, lattice);
  const { lower, upper } = grid.windows(steps);
  const penalty = grid.weight.reduce((sum, weight) => sum + weight, 1);
  const none = new Float64Array(lower.length);
  // A bound may leave a cell neither of its own multiples.
  const [low, high] = [
    plain.lower.map((own, cell) => Math.min(own, upper[cell])),
    plain.upper.map((own, cell) => Math.max(own, lower[cell])),
  ];
  return {
    ...plain,
    matrix: withCopies(plain.matrix, [...none.keys()], 1),
    lower: joined(
      low,
      lower.map((bound, cell) => bound - low[cell]),
    ),
    upper: joined(
      high,
      upper.map((bound, cell) => bound - high[cell]),
    ),
    cost: joined(plain.cost, none),
    absolute: joined(
      none,
      grid.weight.map((weight) => weight + penalty),
    ),
  };
}
