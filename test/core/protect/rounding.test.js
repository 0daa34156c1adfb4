import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { audit, standardFor } from '../../../core/methods/tables/index.ts';
import { Grid } from '../../../core/protect/rounding/grid.ts';
import { witnessesWithin } from '../../../core/protect/rounding/levels.ts';
import { zeroRestricted } from '../../../core/protect/rounding/models.ts';
import { roundingRanges } from '../../../core/rules/standard.ts';
import { publishedLines } from '../../../core/service/index.ts';
import { loadHighs } from '../../../core/solve/highs/runtime.ts';
import { Lattice } from '../../../core/solve/integer/lattice.ts';
import { Session } from '../../../core/solve/model/session.ts';
import { randomNumbers } from '../../../core/solve/random.ts';
import { evenCosts } from '../../../core/solve/shift/model.ts';
import { ShiftSearch } from '../../../core/solve/shift/search.ts';
import { LocalSimplex } from '../../../core/solve/shift/simplex/simplex.ts';
import { times } from '../../../core/solve/sparse.ts';
import { cellsWithStatus, narrowed, roomOf, Status } from '../../../core/table/problem.ts';
import { jjRow } from '../../support/jj.js';
import { paperCase, tableOfCase } from '../../support/papers.js';
import { hasReference } from '../../support/reference.js';
import { surveys, tableOfSurvey } from '../../support/surveys.js';
import { jjTable, protect, tableOf } from '../../support/tables.js';

const round = (base, options) => ({ name: 'round', base, ...options });
const counts = (survey, method, rest) =>
  tableOfSurvey(survey, { value: undefined, rules: 'FREQ(2,10)', method, ...rest });

function expectRounded({ table: { problem, layout }, claim: { published }, report }, base) {
  expect(published.every((value) => value % base === 0 && value >= 0)).toBe(true);
  expect(times(problem.equations, published).every((sum) => sum === 0)).toBe(true);
  const changes = Array.from(layout.keys, (_, cell) => Math.abs(published[cell] - problem.value[cell]));
  expect(Math.max(...changes)).toBeLessThan((report.steps + 1) * base);
  expect(report.beyondAdjacent).toBe(changes.filter((change) => change >= base).length);
  expect(report.loss).toBeCloseTo(
    changes.reduce((sum, change, cell) => sum + change * problem.cost[cell], 0),
    6,
  );
}

describe.skipIf(!hasReference)('the worked examples', () => {
  // A table in which nothing is sensitive is not protected at all.
  function example(name, options) {
    const known = paperCase(name);
    known.cells[0].sensitive = true;
    return { ...known, result: protect(tableOfCase(known, round(known.base, options))) };
  }

  test('a two-way table gets the one best rounding', async () => {
    const { expected, result } = example('round-012-fig1');
    const { report, claim } = await result;
    expect([report.loss, report.optimal, report.steps, [...claim.published]]).toEqual([
      expected.objective,
      true,
      0,
      expected.values,
    ]);
  });

  test('a cube with no zero-restricted rounding moves one multiple, and says so; or refuses, if told to', async () => {
    const { expected, result } = example('round-012-sec4');
    const { report } = await result;
    expect(report).toMatchObject({
      loss: expected.relaxed.objective,
      beyondAdjacent: expected.relaxed.multiplesMoved,
      steps: 1,
    });
    expect(report.notes[0]).toMatch(/^No rounding exists that takes every cell/);
    expect((await example('round-012-sec4', { maxSteps: 0 }).result).report.reason).toMatch(
      /No rounding adds up.*--max-steps/,
    );
  });
});

test('on random networks, the flow is zero-restricted and as cheap as the LP', async () => {
  const highs = await loadHighs();
  const networks = surveys.filter(({ dimensions }) => dimensions.length === 2 && !dimensions[1].nested);
  await fc.assert(
    fc.asyncProperty(
      networks,
      fc.integer({ min: 2, max: 10 }),
      fc.constantFrom('value', 'unit'),
      async (survey, base, cost) => {
        const result = await protect(counts(survey, round(base), { cost }));
        expectRounded(result, base);
        const grid = new Grid(result.table, base);
        using lp = new Session(highs, zeroRestricted(grid, new Lattice(result.table.problem.equations, grid.rhs)));
        expect(result.report).toMatchObject({
          steps: 0,
          optimal: true,
          loss: expect.closeTo(base * lp.solve().bound, 5),
        });
      },
    ),
    { numRuns: 40 },
  );
});

test('every random table of counts is rounded, linked or not', async () => {
  await fc.assert(
    fc.asyncProperty(surveys, fc.constantFrom(3, 5), fc.boolean(), async (survey, base, isLinked) => {
      const linked =
        isLinked && survey.dimensions.length > 2
          ? {
              by: ['a', 'b'],
              linked: [
                ['b', 'c'],
                ['a', 'c'],
              ],
            }
          : {};
      expectRounded(await protect(counts(survey, round(base, { effort: 'fast' }), linked)), base);
    }),
    { numRuns: 30 },
  );
});

/** A table of random records, with this many codes in each dimension. */
function randomTable(sides, records, seed, options) {
  const random = randomNumbers(seed);
  const by = [...'abcde'].slice(0, sides.length);
  const lines = Array.from({ length: records }, () => [
    ...sides.map((side) => `c${Math.floor(side * random())}`),
    Math.ceil(Math.exp(4 + 3 * random())),
  ]);
  return tableOf([[...by, 'v'], ...lines].join('\n'), { by, ...options });
}

describe('beyond two dimensions', () => {
  const rounded = (sides, records, seed, options) =>
    protect(randomTable(sides, records, seed, { rules: 'FREQ(3,30)', method: round(5, options) }));

  test.each([1, 2])('a three-way table is zero-restricted, and within 3%% of its bound (seed %i)', async (seed) => {
    const result = await rounded([12, 10, 6], 4000, seed);
    expectRounded(result, 5);
    expect(result.report.steps).toBe(0);
    expect(result.report.loss).toBeLessThan(1.03 * result.report.lowerBound);
  });

  test('on tiny cubes, the bound and the loss lie on either side of the best of all zero-restricted roundings', async () => {
    let compared = 0;
    for (let seed = 1; seed <= 12; seed++) {
      const { table, report } = await rounded([2, 2, 3], 40, seed);
      if (!report.base || report.steps > 0) continue;
      const { value, cost, equations } = table.problem;
      const lattice = new Lattice(equations, equations.rhs);
      let least = Infinity;
      for (let ups = 0; ups < 2 ** lattice.inner.length; ups++) {
        const x = value.slice();
        for (const [i, cell] of lattice.inner.entries()) x[cell] = 5 * (Math.floor(value[cell] / 5) + ((ups >> i) & 1));
        const changes = lattice.variables.of(lattice.quantities(x)).map((shown, cell) => Math.abs(shown - value[cell]));
        if (changes.every((change) => change < 5))
          least = Math.min(
            least,
            changes.reduce((sum, change, cell) => sum + cost[cell] * change, 0),
          );
      }
      expect(report.lowerBound).toBeLessThan(least + 1e-6);
      expect(report.loss).toBeCloseTo(least, 6);
      compared++;
    }
    expect(compared).toBeGreaterThan(6);
  });
});

describe('the search for a safe base', () => {
  const amounts = (base, seed = 1) =>
    protect(randomTable([20, 15], 1200, seed, { value: 'v', rules: 'P(15)', method: round(base) }));
  async function asKnown(base) {
    const { table, claim } = await amounts(base);
    return narrowed(table.problem, roundingRanges(table, claim.published, claim.base));
  }

  test('few witnesses need a linear program', async () => {
    const problem = await asKnown();
    let solves = 0;
    class Counting extends LocalSimplex {
      solve(...query) {
        solves++;
        return super.solve(...query);
      }
    }
    const { witnesses, short } = witnessesWithin(problem, { createSolver: (model) => new Counting(model) });
    expect(short).toEqual([]);
    expect(solves).toBeLessThan(witnesses.length / 10);
  });

  test('the short cells are those that the simplex alone finds, and the count ends when there are too many', async () => {
    const problem = await asKnown(170);
    const { equations: matrix, cellCount, lowerLevel, upperLevel } = problem;
    using search = new ShiftSearch({ matrix, ...roomOf(problem), cost: evenCosts(cellCount) }, {});
    const expected = cellsWithStatus(problem, Status.sensitive).filter((cell) =>
      [upperLevel[cell], -lowerLevel[cell]].some((amount) => search.solve(cell, amount).status === 'infeasible'),
    );
    expect(expected.length).toBeGreaterThan(2);
    expect(new Set(witnessesWithin(problem, {}).short)).toEqual(new Set(expected));
    expect(witnessesWithin(problem, {}, (short) => short > 1).short).toHaveLength(2);
  });

  test.each([1, 2, 3])('it takes the first base that is proved safe when stated (seed %i)', async (seed) => {
    const verdicts = await Promise.all([200, 500].map(async (base) => (await amounts(base, seed)).report));
    expect((await amounts(undefined, seed)).report.base).toBe(
      verdicts.find(({ verdict }) => verdict === 'proved safe').base,
    );
  });
});

test('a fixed total that is no multiple, or that no multiples add up to, is named', async () => {
  const reason = async (cells) => (await protect(jjTable(jjRow(cells, ['z']), { method: round(5) }))).report.reason;
  expect(await reason([[3, 'u', 1], [4]])).toMatch(/No rounding exists.*\(id=2\)/);
  const cramped = jjRow(
    [
      [3, 'u', 1],
      [2, 'u', 1],
    ],
    ['z'],
  ).replaceAll(' 0 50 1 1', ' 0 4 1 1');
  expect((await protect(jjTable(cramped, { method: round(5) }))).report.reason).toMatch(
    /No rounding adds up while .*\(id=2\)/,
  );
});

test('a base below the threshold or the largest level is refused, naming the smallest that will do', async () => {
  const text = 'a,v\nx,100.5\ny,3\ny,3\ny,3';
  await expect(protect(tableOf(text, { rules: 'FREQ(3,30)', method: round(2) }))).rejects.toThrow(
    'The smallest that will do is 3',
  );
  const amounts = (base) => protect(tableOf(text, { value: 'v', rules: 'P(10)', method: round(base) }));
  await expect(amounts(10)).rejects.toThrow('The smallest that will do is 10.1');
  await expect(amounts(10.25)).rejects.toThrow('Use a multiple of 0.1');
  expect([(await amounts(10.1)).report.base, (await amounts()).report.base]).toEqual([10.1, 20]);
});

test('an empty cell is written as 0, like a small one; and the audit refuses what is no rounding', async () => {
  const { table, job, claim, release } = await protect(
    tableOf('a,b\nx,p\ny,q\ny,q\ny,q\ny,q', { by: ['a', 'b'], rules: 'FREQ(3,30)', method: round(5, { maxSteps: 0 }) }),
  );
  expect([...publishedLines(release)]).toEqual(expect.arrayContaining(['x,p,0\n', 'x,q,0\n', 'y,q,5\n']));
  const standard = standardFor(table, job.method);
  const faultOf = (published, asked = standard) => audit(table, { ...claim, published }, asked).fault;
  expect(faultOf(table.problem.value)).toContain('no multiple');
  expect(faultOf(claim.published.with(1, 5))).toContain('does not add up');
  expect(faultOf(claim.published.map((value) => 2 * value))).toContain('more steps');
  expect(faultOf(table.problem.value, { ...standard, base: 1 })).toContain('the base is below');
});
