// Controlled rounding as an integer program, after Fischetti and Salazar-González, "Experiments with controlled rounding for
// statistical disclosure control in tabular data with linear constraints", §2. With a = value / base, and x the multiple of
// the base that a cell is rounded to:
//
//     minimise    Σ weight·|x − a|
//     subject to  A·x = b / base,   ⌊a⌋ ≤ x ≤ ⌈a⌉,   x integer
//
// Such a rounding is zero-restricted: a value that is already a multiple stays. Since x takes only two values, its term of
// the objective is linear.

import type { MarkedTable } from '../../rules/marked.ts';
import { Lattice } from '../../solve/integer/lattice.ts';
import { ModelBuilder } from '../../solve/model/builder.ts';
import { allInteger, type Model } from '../../solve/model/model.ts';
import { Grid } from './grid.ts';

/** The LP relaxation of the model above. */
export function zeroRestricted(grid: Grid, lattice: Lattice): Model {
  const cost = grid.ideal.map((_, cell) => grid.slopeOf(cell));
  const floors = grid.ideal.map(Math.floor);
  const builder = new ModelBuilder();
  builder.addVariables('multiples', cost.length, { ...grid.boundsWithin(0), cost });
  lattice.addEquationsTo(builder);
  return builder.build({
    offset: floors.reduce((rest, floor, cell) => rest - cost[cell] * floor, grid.lossOf(floors)),
  });
}

/** The zero-restricted integer program, for an outside solver. */
export function roundingModel(table: MarkedTable, base: number): Model {
  const grid = new Grid(table, base);
  return allInteger(zeroRestricted(grid, new Lattice(table.problem.equations, grid.rhs)));
}

export interface IntegerProgram {
  readonly model: Model;
  /** Each cell's multiple of the base in a solution. */
  roundingAt(solution: Float64Array): Float64Array;
}

/**
 * The integer program in which a cell may go this many steps beyond its two adjacent multiples. Its multiple is then x + s,
 * and the objective gains Σ (weight + penalty)·|s|. The penalty exceeds the loss of any zero-restricted rounding, so that
 * the fewest steps are taken.
 */
export function integerProgram(grid: Grid, lattice: Lattice, steps: number): IntegerProgram {
  const adjacent = zeroRestricted(grid, lattice);
  if (steps === 0) return { model: allInteger(adjacent), roundingAt: (solution) => solution.map(Math.round) };
  const { lower, upper } = grid.boundsWithin(steps);
  const penalty = grid.weight.reduce((sum, weight) => sum + weight, 1);
  // A cell's a priori bounds may exclude both of its adjacent multiples. Then x is the nearest multiple that they allow.
  const low = adjacent.lower.map((bound, cell) => Math.min(bound, upper[cell]));
  const high = adjacent.upper.map((bound, cell) => Math.max(bound, lower[cell]));
  const [builder, multiples] = ModelBuilder.from('multiples', { ...adjacent, lower: low, upper: high });
  const further = builder.addCopies('further steps', multiples, 1, {
    lower: (cell) => lower[cell] - low[cell],
    upper: (cell) => upper[cell] - high[cell],
    absolute: (cell) => grid.weight[cell] + penalty,
  });
  return {
    model: allInteger(builder.build()),
    roundingAt: (solution) => multiples.of(solution).map((x, cell) => Math.round(x + solution[further.at(cell)])),
  };
}
