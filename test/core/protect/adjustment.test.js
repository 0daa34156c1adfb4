import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { audit, standardFor } from '../../../core/methods/tables/index.ts';
import { directionClauses } from '../../../core/protect/adjustment/clauses.ts';
import { goalOf } from '../../../core/protect/adjustment/goal.ts';
import { WarmModel } from '../../../core/protect/adjustment/warm-model.ts';
import { METHODS, publishedLines } from '../../../core/service/index.ts';
import { Budget } from '../../../core/solve/budget.ts';
import { loadHighs } from '../../../core/solve/highs/runtime.ts';
import { randomNumbers } from '../../../core/solve/random.ts';
import { satisfy } from '../../../core/solve/sat.ts';
import { cellsWithStatus, Status } from '../../../core/table/problem.ts';
import { cta, expectAdjusted } from '../../support/adjusted.js';
import { jjRow } from '../../support/jj.js';
import { paperCase, tableOfCase } from '../../support/papers.js';
import { hasReference } from '../../support/reference.js';
import { surveys, tableOfSurvey } from '../../support/surveys.js';
import { byCell, jjTable, protect, tableOf } from '../../support/tables.js';

const ALGORITHMS = METHODS.filter(({ name }) => name === 'cta').map(({ algorithm }) => algorithm);
const EXACT = ['auto', 'milp', 'benders'];
const plainGoal = ({ problem }, fixTotals = false) => goalOf(problem, { distance: 'l1', directions: 'any', fixTotals });

/** The LP's optimum for each of these fixed directions, given in the order of the cells; null where there is none. */
async function optimaOf(goal, patterns) {
  const lp = new WarmModel(goal, { highs: await loadHighs(), budget: new Budget() });
  using _ = lp;
  const cells = goal.forbidden.map(({ variable }) => variable).toSorted((a, b) => a - b);
  const directions = (pattern) =>
    Uint8Array.from(goal.forbidden, ({ variable }) => Number(pattern[cells.indexOf(variable)]));
  return patterns.map((pattern) => lp.solve(directions(pattern)).point?.objective ?? null);
}

describe.skipIf(!hasReference)('the worked examples', () => {
  const names = ['001-fig2', '001-fig2c', '001-fig2-linf', '001-fig4-l1', '003-sec3-1', '004-nonadditive', '006-fig1'];
  test.each([...names, ...[...'abcd'].map((letter) => `004-sec4-${letter}`)])('%s has its objective', async (name) => {
    const example = paperCase(`cta-${name}`);
    const { objective, unique, values } = example.expected;
    const directions = example.cells.some(({ direction }) => direction) ? 'up' : 'any';
    for (const algorithm of ALGORITHMS) {
      const { report, claim, table } = await protect(
        tableOfCase(example, cta({ algorithm, directions, distance: example.problem.slice(4) })),
      );
      expect(report.objective, algorithm).toBeGreaterThan(objective - 1e-4);
      if (directions === 'any' && !EXACT.includes(algorithm)) continue;
      expect(report.objective, algorithm).toBeCloseTo(objective, 4);
      if (unique && values)
        expect([...claim.published].map((units) => units / 10 ** table.problem.decimals)).toEqual(values);
    }
  });

  test.each(EXACT)('%s proves 303, not 294, even with bounds of 10¹⁰', async (algorithm) => {
    const result = await protect(tableOfCase(paperCase('cta-006-fig1'), cta({ algorithm }), 1e10));
    expect(result.report).toMatchObject({ loss: 303, optimal: true });
    expectAdjusted(result);
  });

  test.each(['cta-003-sec3-1', 'cta-006-fig1'])('%s has its optimum for each choice of directions', async (name) => {
    const example = paperCase(name);
    const { byDirections } = example.expected;
    const optima = await optimaOf(
      plainGoal((await tableOfCase(example, cta())).table),
      byDirections.map(({ y }) => y),
    );
    expect(optima.map((optimum) => optimum && Math.round(optimum))).toEqual(
      byDirections.map(({ objective }) => objective),
    );
  });

  test('the one forbidden pattern becomes the one clause', async () => {
    const { table } = await tableOfCase(paperCase('cta-003-sec3-1'), cta());
    expect(directionClauses(plainGoal(table))).toEqual([[-1, -2]]);
  });

  test("the paper's clauses have 23 solutions", () => {
    const { clauses, variables, expected } = paperCase('cta-003-sec3-1-sat');
    const next = () => satisfy(clauses, new Uint8Array(variables));
    let count = 0;
    for (let found = next(); found !== 'infeasible'; found = next(), count++)
      clauses.push(Array.from(found, (value, i) => (value ? -i - 1 : i + 1)));
    expect(count).toBe(expected.solutionCount);
  });
});

test('every random table is adjusted by every algorithm, exactly additive and far enough', async () => {
  const options = fc.record({
    algorithm: fc.constantFrom(...ALGORITHMS),
    distance: fc.constantFrom('l1', 'l1', 'linf'),
    effort: fc.constant('fast'),
  });
  await fc.assert(
    fc.asyncProperty(
      surveys,
      options,
      fc.constantFrom('value', 'unit', 'inverse', 'inverse-root'),
      async (survey, method, cost) => {
        const result = await protect(
          tableOfSurvey(
            {
              ...survey,
              dimensions: survey.dimensions.slice(0, 3),
              records: survey.records.map((row) => row.toSpliced(3, row.length - 4)),
            },
            { cost, method: cta({ ...method, relax: true }) },
          ),
        );
        expect(result.report.reason).toBeUndefined();
        expectAdjusted(result);
        expect(result.report.lowerBound ?? 0).toBeLessThanOrEqual(result.report.loss);
      },
    ),
    { numRuns: 40 },
  );
});

const smallTables = fc.array(
  fc.tuple(fc.integer({ min: 1, max: 3 }), fc.integer({ min: 1, max: 3 }), fc.integer({ min: 1, max: 60 })),
  { minLength: 16, maxLength: 34 },
);
const smallTable = (records, method, rest) =>
  tableOf(['a,b,v', ...records].join('\n'), {
    by: ['a', 'b'],
    value: 'v',
    rules: 'FREQ(3,50)',
    cost: 'unit',
    method,
    ...rest,
  });

test('the exact algorithms match trying all directions; where fixed totals allow none, the cells are named', async () => {
  const outcomes = new Set();
  await fc.assert(
    fc.asyncProperty(smallTables, fc.boolean(), async (records, fixTotals) => {
      const { table } = await smallTable(records);
      const count = cellsWithStatus(table.problem, Status.sensitive).length;
      fc.pre(count > 0 && count <= 7);
      const patterns = Array.from({ length: 2 ** count }, (_, i) => i.toString(2).padStart(count, '0'));
      const goal = plainGoal(table, fixTotals);
      const possible = patterns.filter((pattern) =>
        cellsWithStatus(table.problem, Status.sensitive).every((cell, i) => {
          const { from, to } = goal.forbidden.find(({ variable }) => variable === cell);
          return pattern[i] === '1' ? to <= goal.upper[cell] : from >= goal.lower[cell];
        }),
      );
      const best = Math.min(...(await optimaOf(goal, possible)).map((optimum) => optimum ?? Infinity));
      outcomes.add(best === Infinity);
      for (const algorithm of EXACT) {
        const { report } = await protect(smallTable(records, cta({ algorithm, fixTotals, levels: 'bare' })));
        if (best < Infinity)
          expect([report.objective, report.optimal], algorithm).toEqual([expect.closeTo(best, 5), true]);
        else
          expect(report.reason).toMatch(
            /^No adjusted table exists: these cells .*\(a=\w+, b=\w+\).*In the way.*--relax/,
          );
      }
      if (best < Infinity) return;
      const relaxed = await protect(smallTable(records, cta({ fixTotals, relax: true })));
      expectAdjusted(relaxed);
      expect(relaxed.report.relaxed.length).toBeGreaterThan(0);
    }),
    { numRuns: 60 },
  );
  expect(outcomes.size).toBe(2);
});

test('relaxing gives way by no more than it must, in a kept total before a bound, and lists it', async () => {
  const row = jjRow([[10, 'u', 8], [5, 'z'], [3]], ['z']);
  const { report, claim } = await protect(jjTable(row, { method: cta({ relax: true, directions: 'up' }) }));
  expect(claim.published.slice(0, 3)).toEqual(Float64Array.of(18, claim.published[1], 0));
  expect(5 - claim.published[1] + claim.published[3] - 18).toBe(5);
  expect(report.relaxed).toEqual(['id=1']);
});

test('counts stay integers and above 0, and linked tables agree', async () => {
  await fc.assert(
    fc.asyncProperty(
      surveys.filter(({ dimensions }) => dimensions.length === 3),
      async (survey) => {
        const options = {
          value: undefined,
          rules: 'FREQ(3,30)',
          by: ['a', 'b'],
          linked: [
            ['b', 'c'],
            ['a', 'c'],
          ],
          method: cta({ effort: 'fast', relax: true }),
        };
        const result = await protect(tableOfSurvey(survey, options));
        expectAdjusted(result);
        expect(Math.min(...Object.values(byCell(result.table, result.claim.published)))).toBeGreaterThan(0);
      },
    ),
    { numRuns: 15 },
  );
});

test('a ready-made table whose totals were kept is made to add up', async () => {
  const text = 'a,v,n\nTotal,31,9\nx,10,1\ny,20,8';
  const { claim, table } = await protect(
    tableOf(text, {
      value: 'v',
      count: 'n',
      totals: 'keep',
      rules: 'FREQ(3,30)',
      cost: 'unit',
      method: cta({ levels: 'bare' }),
    }),
  );
  const { Total, x, y } = byCell(table, claim.published);
  expect([x, Total - x - y]).toEqual([13, 0]);
});

test('the audit refuses a table with any one value tampered with, or under another method', async () => {
  const { table, job, claim } = await protect(
    smallTable(
      [[1, 1, 50], [1, 2, 9], [1, 2, 8], [1, 2, 7], ...Array(6).fill([2, 1, 20]), ...Array(6).fill([2, 2, 9])],
      cta(),
    ),
  );
  const standard = standardFor(table, job.method);
  expect(audit(table, claim, standard).safe).toBe(true);
  for (const cell of claim.published.keys())
    for (const change of [1, 0.5])
      expect(
        audit(table, { ...claim, published: claim.published.with(cell, claim.published[cell] + change) }, standard)
          .safe,
      ).toBe(false);
  expect(audit(table, { ...claim, published: table.problem.value }, standard).fault).toContain('too near');
  expect(audit(table, claim, 'intervals').safe).toBe(false);
});

test('a run that is ended early replays by its work', async () => {
  const random = randomNumbers(3);
  const records = Array.from({ length: 200 }, () => [6, 5, 4, 90].map((size) => 1 + Math.floor(size * random())));
  const text = ['a,b,c,v', ...records].join('\n');
  for (const algorithm of ['auto', 'bcd']) {
    let hasResult = false;
    let polls = 0;
    const run = (method, hooks) =>
      protect(
        tableOf(text, {
          by: ['a', 'b', 'c'],
          value: 'v',
          rules: 'P(20)',
          cost: 'unit',
          method: cta({ algorithm, ...method }),
        }),
        hooks,
      );
    const stopped = await run(
      {},
      {
        onProgress: (progress) => {
          hasResult ||= progress.hasResult;
        },
        cancelled: () => hasResult && ++polls > 30,
      },
    );
    const again = await run({ workLimit: stopped.report.work });
    expect(stopped.report).toMatchObject({ safe: true, stopped: 'cancelled' });
    expect([...publishedLines(again.release)]).toEqual([...publishedLines(stopped.release)]);
  }
});
