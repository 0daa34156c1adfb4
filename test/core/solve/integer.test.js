import { describe, expect, test } from 'vitest';
import { Lattice } from '../../../core/solve/integer/lattice.ts';
import { TwoValuedSearch } from '../../../core/solve/integer/two-valued.ts';
import { independentRows } from '../../../core/solve/linear/independent.ts';
import { randomNumbers } from '../../../core/solve/random.ts';
import { picked, selectRows, times } from '../../../core/solve/sparse.ts';
import { EquationsBuilder } from '../../../core/table/equations.ts';

function matrixOf(rows, columnCount) {
  const builder = new EquationsBuilder();
  for (const terms of rows) {
    for (const [variable, coefficient] of terms) builder.addTerm(variable, coefficient);
    builder.endRow(0);
  }
  return builder.build(columnCount);
}

/** A row for each line of a box with these sides, which sums the line's cells. */
function linesOf(sides) {
  const count = sides.reduce((all, side) => all * side);
  const rows = sides.flatMap((side, d) => {
    const stride = sides.slice(d + 1).reduce((all, other) => all * other, 1);
    return [...Array(count).keys()]
      .filter((cell) => Math.floor(cell / stride) % side === 0)
      .map((cell) => Array.from({ length: side }, (_, i) => [cell + i * stride, 1]));
  });
  return matrixOf(rows, count);
}

describe('the elimination of checks', () => {
  test('any integers for the remaining variables fill a box that has the given margins', () => {
    const random = randomNumbers(1);
    const matrix = linesOf([3, 4, 5]);
    const draw = () => Float64Array.from({ length: 60 }, () => Math.floor(100 * random()));
    const rhs = times(matrix, draw());
    const lattice = new Lattice(matrix, rhs);
    const { inner, variables, quantities } = lattice.withoutChecks;
    const x = variables.of(quantities(draw()));
    expect([inner.length, lattice.neededRows.length]).toEqual([2 * 3 * 4, 60 - 2 * 3 * 4]);
    expect(x.every(Number.isInteger)).toBe(true);
    expect(times(matrix, x)).toEqual(rhs);
  });

  test('the needed rows imply the others, whatever the coefficients, and keep a contradiction', () => {
    const random = randomNumbers(2);
    for (let round = 0; round < 200; round++) {
      const choices = round % 4 === 0 ? [1, 2, 0.5] : [1, 1, 2, 3];
      const rows = Array.from({ length: 8 }, () =>
        [...Array(6).keys()]
          .filter(() => random() < 0.4)
          .map((j) => [j, choices[Math.floor(choices.length * random())]]),
      );
      const matrix = matrixOf(rows, 6);
      const rhs = times(matrix, Float64Array.of(2, 4, 6, 8, 10, 12));
      rhs[7] += round % 2;
      const needed = new Lattice(matrix, rhs).neededRows;
      // With the right-hand side as a further column, the rank tells a contradiction too.
      const extended = matrixOf(
        rows.map((terms, row) => [...terms, [6, rhs[row]]]),
        7,
      );
      const zeros = new Float64Array(8);
      expect(independentRows(selectRows(extended, needed), picked(zeros, needed))).toHaveLength(
        independentRows(extended, zeros).length,
      );
    }
  });
});

describe('the search among two values', () => {
  /** A box of zeros and ones is to be found from its margins. */
  function planted(sides) {
    const random = randomNumbers(3);
    const matrix = linesOf(sides);
    const zeros = new Float64Array(matrix.columnCount);
    const preference = zeros.map(() => 6 * random() - 3);
    const x = preference.map((figure) => Number(random() < 1 / (1 + Math.exp(-figure))));
    const rhs = times(matrix, x);
    const search = new TwoValuedSearch(matrix, rhs, { lower: zeros, upper: zeros.map(() => 1) }, random);
    return { matrix, rhs, x, zeros, preference, search };
  }

  test.each([[[7, 8, 9]], [[40, 45]]])('it meets the margins of a box with the sides %j', (sides) => {
    const { matrix, rhs, preference, search } = planted(sides);
    const { x, violation } = search.mend(search.solve(preference, 500), preference, Infinity);
    expect([violation, times(matrix, x), new Set(x)]).toEqual([0, rhs, new Set([0, 1])]);
  });

  test('it takes the solution that is preferred', () => {
    const { x, search } = planted([6, 6, 6]);
    expect(
      search.solve(
        x.map((value) => 4 * value - 2),
        500,
      ).x,
    ).toEqual(x);
  });

  test('a single variable steps beyond its two values only where the wider bounds allow', () => {
    const { x, zeros, matrix } = planted([4, 4, 4]);
    const cell = x.indexOf(1);
    const bounds = (most) => ({ lower: zeros, upper: zeros.map(() => most) });
    const search = new TwoValuedSearch(matrix, times(matrix, x.with(cell, 2)), bounds(1), randomNumbers(1));
    expect(search.stepBeyond({ x, violation: 3 }, bounds(2))).toEqual({ x: x.with(cell, 2), violation: 0 });
    expect(search.stepBeyond({ x, violation: 3 }, bounds(1))).toEqual({ x, violation: 3 });
  });
});
