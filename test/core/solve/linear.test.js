// The back ends for the normal equations are judged by their residuals.
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { Blocks } from '../../../core/solve/linear/blocks.ts';
import { Direct } from '../../../core/solve/linear/direct.ts';
import { independentRows } from '../../../core/solve/linear/independent.ts';
import { minimumDegree } from '../../../core/solve/linear/ordering.ts';
import { randomNumbers } from '../../../core/solve/random.ts';
import { largestSize, times, timesTransposed } from '../../../core/solve/sparse.ts';
import { sparseOf } from '../../support/models.js';

const shouldStop = () => false;
const BACK_ENDS = {
  general: (matrix) => new Direct(matrix, shouldStop),
  blocks: (matrix, linking) => new Blocks(matrix, linking, { shouldStop }),
  'blocks with more terms': (matrix, linking) => new Blocks(matrix, linking, { shouldStop, seriesTerms: 2 }),
};

function randomMatrix(random, rowCount, density, hasLongColumn) {
  const count = 2 * rowCount;
  const has = (row, j) => j === row || (hasLongColumn && j === count - 1) || random() < density;
  const rowAt = (_, row) => [...Array(count).keys()].filter((j) => has(row, j)).map((j) => [j, 0.5 + random()]);
  return sparseOf(Array.from({ length: rowCount }, rowAt), count);
}

test.each(Object.keys(BACK_ENDS))('%s solves sparse and dense systems, again after each update', async (name) => {
  const shapes = fc.tuple(fc.constantFrom(1, 7, 60, 270), fc.constantFrom(0, 0.004, 0.03), fc.boolean());
  await fc.assert(
    fc.property(fc.nat(), shapes, (seed, shape) => {
      const random = randomNumbers(seed);
      const matrix = randomMatrix(random, ...shape);
      const linking = Uint8Array.from({ length: matrix.rowCount }, () => random() < 0.3);
      const equations = BACK_ENDS[name](matrix, linking);
      for (const regularization of [1e-2, 1e-9]) {
        const theta = Float64Array.from({ length: matrix.columnCount }, () => 10 ** (2 * random() - 1));
        const rhs = Float64Array.from(linking, () => random() - 0.5);
        equations.update(theta, regularization);
        const y = equations.solve(rhs, 1e-10);
        const scaled = timesTransposed(matrix, y).map((entry, j) => entry * theta[j]);
        expect(
          largestSize(times(matrix, scaled).map((entry, i) => entry + regularization * y[i] - rhs[i])),
        ).toBeLessThan(1e-7);
      }
    }),
    { numRuns: 25 },
  );
});

const graphOf = (count, neighboursOf) =>
  sparseOf(
    Array.from({ length: count }, (_, i) => [i, ...neighboursOf(i)].map((j) => [j, 1])),
    count,
  );

test('a star is ordered without fill', () => {
  const star = graphOf(50, (i) => (i === 0 ? [...Array(50).keys()].slice(1) : [0]));
  expect(minimumDegree(star).entries).toBe(50 + 49);
});

test('a grid fills far less than its band, and is given up where even that is too much', () => {
  const side = 40;
  const isBeside = (i, j) => j >= 0 && j < side ** 2 && Math.abs((i % side) - (j % side)) <= 1;
  const grid = graphOf(side ** 2, (i) => [i - 1, i + 1, i - side, i + side].filter((j) => isBeside(i, j)));
  const { order, entries } = minimumDegree(grid);
  expect([...order.toSorted()]).toEqual([...order.keys()]);
  expect(entries).toBeLessThan(side ** 3 / 2);
  expect(minimumDegree(grid, entries - 1)).toBeUndefined();
});

test('an implied equation is dropped, and a contradicting one is kept', () => {
  const rows = [
    [0, 1],
    [2, 3],
    [0, 2],
    [1, 3],
  ].map((cells) => cells.map((j) => [j, 1]));
  const kept = (...rhs) => [...independentRows(sparseOf(rows, 4), Float64Array.from(rhs))];
  expect([kept(3, 7, 4, 6), kept(3, 7, 4, 7)]).toEqual([
    [0, 1, 2],
    [0, 1, 2, 3],
  ]);
});
