import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { strengthened } from '../../../core/solve/covering/knapsack.ts';
import { PrimalDualProgram } from '../../../core/solve/covering/primal-dual.ts';
import { activityOf, fingerprintOf } from '../../../core/solve/covering/row.ts';
import { WeightedSearch } from '../../../core/solve/covering/weighted-search.ts';
import { loadHighs } from '../../../core/solve/highs/runtime.ts';
import { MasterProgram } from '../../../core/solve/model/master-program.ts';
import { randomNumbers } from '../../../core/solve/random.ts';

const highs = await loadHighs();
const rowOf = (indices, values) => ({ indices: Int32Array.from(indices), values: Float64Array.from(values) });
const everyChoice = (count) =>
  Array.from({ length: 2 ** count }, (_, bits) => Array.from({ length: count }, (_, i) => (bits >> i) & 1));

/** Costs over three orders of magnitude, and rows of five variables that can all be met. */
function randomProblem(seed, count, rowCount) {
  const random = randomNumbers(seed);
  const cost = new Float64Array(count).map(() => Math.ceil(1000 ** random()));
  const rows = Array.from({ length: rowCount }, () => {
    const first = Math.floor(count * random());
    const indices = [0, 1, 3, 4, 7].map((offset) => (first + offset) % count);
    return rowOf(
      indices,
      indices.map(() => Math.min(1, 0.25 + random())),
    );
  });
  return { cost, rows };
}

function highsOn({ cost, rows }, solve) {
  using program = new MasterProgram(highs, 1, () => false);
  for (const amount of cost) program.addColumn(amount, 1, true);
  for (const row of rows) program.addRow(row, 1);
  return program[solve]().bound;
}

test.each([1, 2, 3, 4])(
  'the Lagrangian bound never passes the optimum of HiGHS, and comes within a thousandth of it (%i)',
  (seed) => {
    const problem = randomProblem(seed, 200, 300);
    const optimum = highsOn(problem, 'solveRelaxed');
    const program = new PrimalDualProgram(problem.cost);
    for (let round = 0; round < 12; round++) {
      for (const row of problem.rows) program.addRow(row, 1);
      program.solve(2);
      expect(program.bound).toBeLessThanOrEqual(optimum * (1 + 1e-9));
    }
    expect(program.bound).toBeGreaterThan(0.999 * optimum);
  },
);

test('where no weight exceeds 0.6, two variables are needed', () => {
  const row = rowOf([0, 1, 2], [0.6, 0.6, 0.6]);
  const stronger = strengthened(row, Float64Array.of(0.56, 0.56, 0.56), 0.98);
  expect([...stronger.values]).toEqual([0.5, 0.5, 0.5]);
});

test('a strengthened row cuts off the fractional solution, and no binary one', async () => {
  let found = 0;
  // Tenths make sets of weights add up to exactly 1, where rounding error matters most.
  const weight = fc.oneof(
    fc.integer({ min: 1, max: 10 }).map((tenths) => tenths / 10),
    fc.double({ min: 0.001, max: 1, noNaN: true }),
  );
  const term = fc.tuple(weight, fc.constantFrom(0, 0.2, 0.35, 0.5, 0.8, 1, 1));
  await fc.assert(
    fc.property(fc.array(term, { minLength: 2, maxLength: 9 }), (terms) => {
      const row = rowOf(
        terms.keys(),
        terms.map(([value]) => value),
      );
      const x = Float64Array.from(terms, ([, value]) => value);
      const stronger = strengthened(row, x, 0.98);
      if (!stronger) return;
      found++;
      expect(activityOf(stronger, x)).toBeLessThan(0.98 + 1e-9);
      const lost = everyChoice(terms.length).filter(
        (choice) => activityOf(row, choice) >= 1 - 1e-12 && activityOf(stronger, choice) < 1 - 1e-9,
      );
      expect(lost).toEqual([]);
    }),
    { numRuns: 2000 },
  );
  expect(found).toBeGreaterThan(200);
});

test.each([1, 2, 3, 4])(
  'the weighted search meets every row, within a fiftieth of the integer optimum (%i)',
  (seed) => {
    const problem = randomProblem(seed, 120, 150);
    const search = new WeightedSearch(
      problem.cost,
      { groups: [], covers: problem.rows },
      new Float64Array(),
      randomNumbers(seed),
    );
    const { chosen } = search.rows;
    search.repair(30);
    for (let sweep = 0; sweep < 10; sweep++)
      for (const variable of chosen.keys()) if (chosen[variable]) search.improveFrom(variable, 30);
    expect(problem.rows.filter((row) => activityOf(row, chosen) < 1 - 1e-9)).toEqual([]);
    expect(search.rows.cost).toBe(problem.cost.reduce((sum, amount, i) => sum + amount * chosen[i], 0));
    expect(search.rows.cost).toBeLessThanOrEqual(1.02 * highsOn(problem, 'solveInteger'));
  },
);

test('a variable is not left alone in its group, and a locked one is never given up', () => {
  const rows = { groups: [rowOf([0, 2], [1, 1])], covers: [rowOf([0, 1], [1, 1])] };
  const chosenAfter = (locked) => {
    const search = new WeightedSearch(
      Float64Array.of(2, 5, 4, 9),
      { ...rows, covers: [...rows.covers, rowOf([1, 3], [1, 1])] },
      new Float64Array(),
      randomNumbers(1),
    );
    for (const variable of locked) search.rows.flip(variable);
    search.lock();
    search.repair(30);
    return [...search.rows.chosen];
  };
  expect([chosenAfter([]), chosenAfter([0])]).toEqual([
    [0, 1, 0, 0],
    [1, 1, 1, 0],
  ]);
});

test('a fingerprint ignores the order of the terms, but not their weights', () => {
  const [row, reordered, other] = [rowOf([4, 9], [1, 0.5]), rowOf([9, 4], [0.5, 1]), rowOf([4, 9], [0.5, 1])].map(
    fingerprintOf,
  );
  expect([row === reordered, row === other]).toEqual([true, false]);
});
