import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { loadHighs } from '../../../../core/solve/highs/runtime.ts';
import { HighsShiftSolver } from '../../../../core/solve/shift/highs-solver.ts';
import { price } from '../../../../core/solve/shift/model.ts';
import { ShiftSearch } from '../../../../core/solve/shift/search.ts';
import { LocalBasis } from '../../../../core/solve/shift/simplex/basis.ts';
import { LocalSimplex } from '../../../../core/solve/shift/simplex/simplex.ts';
import { WorkVector } from '../../../../core/solve/shift/simplex/work-vector.ts';
import { transpose } from '../../../../core/solve/sparse.ts';
import { EquationsBuilder } from '../../../../core/table/equations.ts';
import { roomOf } from '../../../../core/table/problem.ts';
import { surveys, tableOfSurvey } from '../../../support/surveys.js';

const highs = await loadHighs();

function matrixOf(rows) {
  const builder = new EquationsBuilder();
  for (const row of rows) {
    for (const [column, value] of row.entries()) if (value !== 0) builder.addTerm(column, value);
    builder.endRow(0);
  }
  return builder.build(rows[0].length);
}

function objective({ above, below, cost }, { indices, values }, pinned, amount) {
  const priceOf = (variable, value) => price(cost[variable], (value > 0 ? above : below)[variable] / Math.abs(amount));
  return indices.reduce(
    (sum, variable, i) => sum + (variable === pinned ? 0 : priceOf(variable, values[i]) * Math.abs(values[i] / amount)),
    0,
  );
}

/** Runs the same searches on both solvers, and tallies the outcomes. */
function compare(model, closed, searches, tally) {
  const solvers = [new LocalSimplex(model), new HighsShiftSolver(highs, model)];
  for (const solver of solvers) for (const variable of closed) solver.setOpen(variable, false);
  for (const [pinned, amount] of searches) {
    const [ours, theirs] = solvers.map((solver) => solver.solve(pinned, amount, 100_000));
    expect(ours.status).toBe(theirs.status);
    tally[ours.status]++;
    if (ours.status !== 'optimal') continue;
    const [cost, expected] = [ours, theirs].map(({ shift }) => objective(model, shift, pinned, amount));
    expect(Math.abs(cost - expected)).toBeLessThanOrEqual(1e-6 * Math.max(1, expected));
    expect(ours.shift.values[ours.shift.indices.indexOf(pinned)]).toBe(amount);
    expect(closed.filter((variable) => ours.shift.indices.includes(variable))).toEqual([]);
  }
  solvers[1][Symbol.dispose]();
}

test('on random tables, the local simplex and HiGHS agree on the optimum and on infeasibility', async () => {
  const tally = { optimal: 0, infeasible: 0, unfinished: 0 };
  const picks = fc.array(fc.tuple(fc.nat(), fc.constantFrom(0.13, 0.9, 2.3, -0.17, -0.83)), {
    minLength: 6,
    maxLength: 6,
  });
  await fc.assert(
    fc.property(
      surveys,
      fc.array(fc.nat(), { maxLength: 60, size: 'max' }),
      picks,
      async (survey, closed, searches) => {
        const { problem } = (await tableOfSurvey(survey)).table;
        const cell = (number) => number % problem.cellCount;
        const model = {
          matrix: problem.equations,
          ...roomOf(problem),
          cost: problem.cost.map((cost, i) => 1 + (cost % 1000) + (i % 7)),
        };
        compare(
          model,
          closed.map(cell),
          searches.map(([pick, fraction]) => [cell(pick), fraction * (1 + problem.value[cell(pick)])]),
          tally,
        );
      },
    ),
    { numRuns: 200 },
  );
  expect(tally.optimal).toBeGreaterThan(200);
  expect(tally.infeasible).toBeGreaterThan(100);
  expect(tally.unfinished).toBe(0);
});

test('they agree too on equations that are not a table, with any coefficients and unbounded variables', async () => {
  const tally = { optimal: 0, infeasible: 0, unfinished: 0 };
  const twelve = (item) => fc.array(item, { minLength: 12, maxLength: 12 });
  const rooms = twelve(fc.constantFrom(0, 0.7, 3.1, 40, Infinity)).map((list) => Float64Array.from(list));
  const rows = fc.array(twelve(fc.constantFrom(0, 0, 0, 0, 1, -1, 2, -0.5, 3)), { minLength: 1, maxLength: 8 });
  await fc.assert(
    fc.property(rows, rooms, rooms, twelve(fc.integer({ min: 1, max: 50 })), (rows, above, below, cost) => {
      const searches = cost.map((_, pinned) => [pinned, pinned % 2 ? 1.37 : -0.59]);
      compare({ matrix: matrixOf(rows), above, below, cost: Float64Array.from(cost) }, [], searches, tally);
    }),
    { numRuns: 200 },
  );
  expect(Math.min(tally.optimal, tally.infeasible)).toBeGreaterThan(200);
  expect(tally.unfinished).toBe(0);
});

test('fresh factors solve both ways, where elimination fills in', async () => {
  const size = 14;
  const entries = fc.array(fc.constantFrom(0, 0, 1, -1, 2), { minLength: size, maxLength: size });
  await fc.assert(
    fc.property(fc.array(entries, { minLength: size, maxLength: size }), (rows) => {
      // A heavy diagonal keeps the matrix nonsingular.
      for (const [i, row] of rows.entries()) row[(i + 5) % size] = 40;
      const basis = new LocalBasis(transpose(matrixOf(rows)));
      const vector = new WorkVector(size);
      for (let variable = 0; variable < size; variable++) basis.addColumn(vector, variable, 1);
      basis.variableAt.set([...rows.keys()]);
      expect(basis.factorize()).toBe(true);
      basis.solve(vector);
      for (const value of vector.values) expect(value).toBeCloseTo(1, 9);

      vector.clear();
      vector.add(3, 1);
      basis.solveTransposed(vector);
      for (const [place, variable] of basis.variableAt.entries()) {
        const product = vector.values.reduce((sum, value, at) => sum + value * rows[basis.rowAt[at]][variable], 0);
        expect(product).toBeCloseTo(Number(place === 3), 9);
      }
    }),
  );
});

// x0 + x1 + x2 = 0, where x1 can fall by 3 and x2 by 4.
const row = () => ({
  matrix: matrixOf([[1, 1, 1]]),
  above: Float64Array.of(100, 100, 100),
  below: Float64Array.of(5, 3, 4),
  cost: Float64Array.of(1, 1, 9),
});

test('the furthest shift is the true maximum', () => {
  const search = new ShiftSearch(row(), { highs });
  expect(search.furthest(0, 100).distance).toBe(7);
  search.setOpen(2, false);
  expect(search.furthest(0, 100).distance).toBe(3);
  search.setOpen(1, false);
  expect(search.furthest(0, -1).distance).toBe(0);
});

test('HiGHS takes over a search that the local simplex gives up, with the same variables closed', () => {
  const createSolver = (model) => Object.assign(new LocalSimplex(model), { solve: () => ({ status: 'limit' }) });
  const search = new ShiftSearch(row(), { highs, createSolver });
  search.setOpen(1, false);
  expect(search.solve(0, 2).shift).toEqual({ indices: Int32Array.of(0, 2), values: Float64Array.of(2, -2) });
  expect(search.solve(0, 5).status).toBe('infeasible');
  expect(search.fallbacks).toBe(2);
  search[Symbol.dispose]();
});
