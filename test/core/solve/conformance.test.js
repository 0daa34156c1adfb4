// One suite for every back end.
import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readMps } from '../../../core/formats/model/read-mps.ts';
import { diskFiles } from '../../../core/service/index.ts';
import { loadHighs } from '../../../core/solve/highs/runtime.ts';
import { conflictBy } from '../../../core/solve/model/certificate.ts';
import { SOLVERS, solveModel, unsupported } from '../../../core/solve/model/solvers.ts';
import { times } from '../../../core/solve/sparse.ts';
import { scratch } from '../../support/files.js';
import { boxLines } from '../../support/jj.js';
import { denseModel, directedModel, dualOf, randomModel } from '../../support/models.js';
import { hasReference, reference } from '../../support/reference.js';

const highs = await loadHighs();
const solve = (model, name, options) => solveModel(model, name, { highs, ...options });
const numbers = (...list) => Float64Array.from(list);
const boxModel = (sizes, distance) =>
  directedModel(scratch({ 'p.jj': [...boxLines(sizes, 1)].join('') }).at('p.jj'), { distance });
const FREE = [-Infinity, Infinity];

function expectOptimum(model, { status, point }, optimum) {
  expect(status).toBe('optimal');
  expect(Math.abs(point.objective - optimum)).toBeLessThan(1e-6 * (1 + Math.abs(optimum)));
  const slack = 1e-6 * point.x.reduce((most, value) => Math.max(most, Math.abs(value)), 1);
  const within = (lower, upper) => (value, i) => value >= lower[i] - slack && value <= upper[i] + slack;
  expect(point.x.every(within(model.lower, model.upper))).toBe(true);
  expect(times(model.matrix, point.x).every(within(model.rowLower, model.rowUpper))).toBe(true);
}

const sumOfTwo = (total) => ({ rows: [[[1, 1], total, total]], lower: [-9, -9], upper: [9, 9], cost: [0, 0] });
const WORKED = {
  'a linear model': [{ rows: [[[1, 2], 4, Infinity]], cost: [3, 4] }, 8],
  'a range and an offset': [{ rows: [[[1, 1], 2, 5]], cost: [-1, -2], upper: [9, 3], offset: 10 }, 2],
  'free variables': [
    {
      rows: [
        [[1, -1], 3, 3],
        [[1, 1], -7, Infinity],
      ],
      cost: [1, 1],
      lower: [FREE[0], FREE[0]],
    },
    -7,
  ],
  'a fixed variable': [{ rows: [[[1, 1], 5, 5]], cost: [1, 3], lower: [2, 0], upper: [2, 9] }, 11],
  'no rows': [{ cost: [1, -1], lower: [-2, 0], upper: [3, 4] }, -6],
  'a free row and an empty one': [
    {
      rows: [
        [[1], ...FREE],
        [[0], 0, 0],
      ],
      cost: [2],
      lower: [1],
    },
    2,
  ],
  'the same row twice': [
    {
      rows: [
        [[1, 1], 2, 2],
        [[2, 2], 4, 4],
      ],
      cost: [1, 2],
    },
    2,
  ],
  squares: [{ ...sumOfTwo(3), quadratic: numbers(2, 4) }, 6],
  'absolute values': [{ ...sumOfTwo(-3), absolute: numbers(2, 5) }, 6],
  'both of those': [{ ...sumOfTwo(2), absolute: numbers(1, 1), quadratic: numbers(2, 2) }, 4],
  'a maximum': [{ ...sumOfTwo(-6), maxima: [{ indices: Int32Array.of(0, 1), values: numbers(1, 2) }] }, 4],
};
const INTEGER = {
  'an integer variable': [{ rows: [[[2], 3, Infinity]], cost: [1], integer: Uint8Array.of(1) }, 2],
  'a forbidden interval': [
    { ...sumOfTwo(0), absolute: numbers(1, 1), forbiddenIntervals: [{ variable: 0, from: -2, to: 3 }] },
    4,
  ],
};

describe.each(Object.keys(SOLVERS))('%s', (name) => {
  test.each(Object.keys(WORKED))('solves %s', (title) => {
    const [parts, optimum] = WORKED[title];
    expectOptimum(denseModel(parts), solve(denseModel(parts), name), optimum);
  });

  test.each(Object.keys(INTEGER))('solves %s, or says that it cannot', (title) => {
    const [parts, optimum] = INTEGER[title];
    if (name === 'highs') expectOptimum(denseModel(parts), solve(denseModel(parts), name), optimum);
    else expect(unsupported(denseModel(parts), name)).toBe('integer');
  });

  test.each([
    ['infeasible', sumOfTwo(19)],
    ['infeasible', { ...sumOfTwo(19), quadratic: numbers(1, 1) }],
    [
      'infeasible',
      {
        rows: [
          [[1, 1], 2, 2],
          [[1, 1], 3, 3],
        ],
        cost: [1, 1],
        lower: [FREE[0], FREE[0]],
      },
    ],
    ['infeasible', { cost: [1], lower: [2], upper: [1] }],
    ['unbounded', { rows: [[[1, -1], 0, 1]], cost: [-1, 0] }],
  ])('finds a model %s (%#)', (status, parts) => {
    const outcome = solve(denseModel(parts), name);
    expect([outcome.status, outcome.point]).toEqual([status, undefined]);
  });

  test.each([0, 0.5, 1])(
    'reaches the known optimum of random models, with a quadratic term on a fraction %d of the variables',
    async (quadraticFraction) => {
      await fc.assert(
        fc.property(fc.nat(), (seed) => {
          const { model, optimum } = randomModel(seed, { quadraticFraction });
          const outcome = solve(model, name, { seconds: 2 });
          // HiGHS's quadratic solver fails on a few degenerate models, but must not call a wrong point optimal.
          fc.pre(name !== 'highs' || quadraticFraction === 0 || outcome.status === 'optimal');
          expectOptimum(model, outcome, optimum);
        }),
        { numRuns: 60 },
      );
    },
  );

  test('stops when it is asked to', async () => {
    const model = await boxModel([12, 12, 12], 'l1');
    expect(solve(model, name, { shouldStop: () => true }).status).toBe('limit');
  });
});

test('the interior-point method copes with rows and columns scaled over four orders of magnitude', async () => {
  await fc.assert(
    fc.property(fc.nat(), fc.constantFrom(0, 0.5), (seed, quadraticFraction) => {
      const { model, optimum } = randomModel(seed, { quadraticFraction, spread: 4 });
      expect(Math.abs(solve(model, 'ipm').point.objective - optimum)).toBeLessThan(1e-6 * (1 + Math.abs(optimum)));
    }),
    { numRuns: 60 },
  );
});

test('a conflict names only what is in it, and wrong multipliers prove nothing', () => {
  const model = denseModel({
    rows: [
      [[0, 0, 1], 1, 1],
      [[1, 1, 0], 19, 19],
    ],
    cost: [1, 1, 1],
    upper: [9, 9, 9],
  });
  expect(solve(model, 'ipm').conflict).toEqual({ rows: [1], variables: [0, 1] });
  expect([numbers(1, 0), numbers(0, -1)].map((y) => conflictBy(model, y))).toEqual([undefined, undefined]);
});

test.each([
  ['l2', [7, 6, 5]],
  ['mixed', [7, 6, 5]],
  ['l1', [7, 6, 5]],
  ['l2', [4, 60]],
])('every way through the %s model of a %j table ends where HiGHS does', async (distance, sizes) => {
  const model = await boxModel(sizes, distance);
  const { objective } = solve(model, 'highs').point;
  const blocks = { linearAlgebra: 'blocks' };
  for (const options of [{ linearAlgebra: 'general' }, blocks, { ...blocks, seriesTerms: 2 }, { regularize: true }]) {
    const shown = [];
    const outcome = solve(model, 'ipm', { ...options, onProgress: (done) => shown.push(done) });
    expectOptimum(model, outcome, objective);
    expect([outcome.innerSteps > 0, shown.length > 2]).toEqual([options.linearAlgebra !== 'general', true]);
  }
  // Alone, without the interior-point method to take over.
  if (distance !== 'l1') expectOptimum(model, SOLVERS.admm.solve(model, {}), objective);
});

describe.skipIf(!hasReference)('Netlib', () => {
  const read = async (name) => (await readMps(diskFiles, reference(`cases/lp/${name}.mps`))).model;
  test.each(
    Object.entries({
      afiro: -464.75314286,
      adlittle: 225494.96316,
      blend: -30.812149846,
      sc105: -52.202061212,
      share2b: -415.73224074,
      kb2: -1749.9001299,
      boeing2: -315.01872802,
      '25fv47': 5501.8458883,
    }),
  )('%s, and its dual with free variables, reach the published optimum', async (name, optimum) => {
    const model = await read(name);
    expectOptimum(model, solve(model, 'ipm'), optimum);
    expectOptimum(dualOf(model), solve(dualOf(model), 'ipm'), -optimum);
  });

  test.each(['galenet', 'itest2', 'woodinfe'])(
    '%s is infeasible, and so are the rows of its conflict alone',
    async (name) => {
      const model = await read(name);
      const { status, conflict } = solve(model, 'ipm');
      const only = (ends, open) => ends.map((end, row) => (conflict.rows.includes(row) ? end : open));
      const part = { ...model, rowLower: only(model.rowLower, -Infinity), rowUpper: only(model.rowUpper, Infinity) };
      expect([status, solve(part, 'highs').status]).toEqual(['infeasible', 'infeasible']);
    },
  );
});
