// Adjustment by least squares, and by the interior-point method and the ADMM.
import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { randomNumbers } from '../../../core/solve/random.ts';
import { cta, expectAdjusted } from '../../support/adjusted.js';
import { boxLines, jjRow } from '../../support/jj.js';
import { paperCase, tableOfCase } from '../../support/papers.js';
import { hasReference } from '../../support/reference.js';
import { surveys, tableOfSurvey } from '../../support/surveys.js';
import { jjTable, protect, tableOf } from '../../support/tables.js';

const SOLVERS = ['highs', 'ipm', 'admm'];
const box = (sizes, method, seed = 1) => jjTable([...boxLines(sizes, seed)].join(''), { method: cta(method) });

describe.skipIf(!hasReference).each(SOLVERS)('the worked examples, by %s', (solver) => {
  async function expectCase(example, { objective, values }, options) {
    const result = await protect(tableOfCase(example, cta({ solver, directions: 'up', ...options })));
    expect(result.report.objective).toBeCloseTo(objective, 5);
    expectAdjusted(result);
    // What is published has been rounded to integers.
    expect(result.claim.published.every((value, cell) => Math.abs(value - values[cell]) < 1)).toBe(true);
  }

  test.each(['cta-001-fig4-l2', 'cta-001-fig3c'])('%s has its least squares', (name) =>
    expectCase(paperCase(name), paperCase(name).expected, { distance: 'l2' }),
  );

  test('the mix has its optimum for every omega', async () => {
    const example = paperCase('cta-001-fig4-mixed');
    for (const point of example.expected.sweep)
      await expectCase(example, point, { distance: 'mixed', omega: point.omega });
  });
});

test('every random table is adjusted by every solver, exactly additive and far enough', async () => {
  const methods = fc.record({
    solver: fc.constantFrom('auto', 'ipm', 'admm'),
    distance: fc.constantFrom('l2', 'mixed', 'l1'),
    fixTotals: fc.boolean(),
  });
  await fc.assert(
    fc.asyncProperty(
      surveys.filter(({ dimensions }) => dimensions.length <= 3),
      methods,
      fc.constantFrom('value', 'unit', 'inverse'),
      async (survey, method, cost) => {
        const result = await protect(
          tableOfSurvey(survey, { cost, method: cta({ ...method, effort: 'fast', relax: true }) }),
        );
        expect(result.report.reason).toBeUndefined();
        expectAdjusted(result);
      },
    ),
    { numRuns: 30 },
  );
});

test.each([[[8, 8, 8]], [[5, 4, 4, 4]], [[6, 400]]])(
  'kept totals survive the rounding of a %j table',
  async (sizes) => {
    const result = await protect(box(sizes, { distance: 'l2', fixTotals: true, effort: 'fast' }));
    expectAdjusted(result);
    expect([result.claim.published[0], result.report.relaxed ?? []]).toEqual([result.table.problem.value[0], []]);
  },
);

test('costs over twelve orders of magnitude are moderated where they must be, and the report says so', async () => {
  const method = cta({ distance: 'l2', solver: 'ipm', fixTotals: true, relax: true, effort: 'fast' });
  const notes = [];
  for (let seed = 1; seed <= 5; seed++) {
    const random = randomNumbers(seed);
    const records = [...'wxyz'].flatMap((a) => [...'pqr'].map((b) => [a, b, (10 ** (13 * random() - 2)).toFixed(2)]));
    const table = { by: ['a', 'b'], value: 'v', rules: 'P(20)', cost: 'value', method };
    const result = await protect(tableOf(['a,b,v', ...records].join('\n'), table));
    expectAdjusted(result);
    notes.push(...result.report.notes);
  }
  expect(notes.join()).toContain('moderated');
});

test('squares spread a change that the plain sum leaves in few cells', async () => {
  const [plain, squares] = await Promise.all(['l1', 'l2'].map((distance) => protect(box([12, 12], { distance }))));
  expect(squares.report.changed).toBeGreaterThan(2 * plain.report.changed);
  expect(squares.report.loss).toBeGreaterThanOrEqual(plain.report.loss);
});

test.each(SOLVERS)('with %s, a conflict names the cell and what is in its way', async (solver) => {
  const row = jjRow([[10, 'u', 8], [5, 'z'], [3]], ['z']);
  const { report } = await protect(jjTable(row, { method: cta({ solver, distance: 'l2', directions: 'up' }) }));
  expect(report.reason).toMatch(/^No adjusted table exists: these cells .*id=0.*In the way.*id=[13].*--relax/);
});

test.each([
  [{ algorithm: 'milp', distance: 'l2' }, /"milp" cannot keep squares small\. Use "auto"/],
  [{ algorithm: 'benders', solver: 'ipm' }, /needs the solver "highs"/],
])('%j is refused with a way out', (method, message) => expect(protect(box([5, 9], method))).rejects.toThrow(message));
