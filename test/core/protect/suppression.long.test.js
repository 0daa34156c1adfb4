import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { auditPattern } from '../../../core/service/index.ts';
import { randomNumbers } from '../../../core/solve/random.ts';
import { surveys, tableOfSurvey } from '../../support/surveys.js';
import { protect, tableOf } from '../../support/tables.js';

const FAST = { method: { effort: 'fast' } };

async function expectSafe(building) {
  const { table, job, report, claim } = await protect(building);
  expect(report.reason).toBeUndefined();
  expect(await auditPattern(table, job, claim.hidden, { ranges: 'failing' })).toMatchObject({
    safe: true,
    guard: 'full',
    loss: report.loss,
  });
  return report;
}

test('every random table is protected, and a search that knows no witness agrees', async () => {
  const rules = fc.constantFrom('P(20)', 'NK(1,60)|ZERO(5)', 'FREQ(4,30)', 'P(10,50,2)');
  await fc.assert(
    fc.property(
      surveys,
      rules,
      async (survey, rules) => void (await expectSafe(tableOfSurvey(survey, { rules, ...FAST }))),
    ),
    { numRuns: 100 },
  );
  await fc.assert(
    fc.property(surveys, rules, async (survey, rules) => {
      const [fast, normal] = await Promise.all(
        [FAST, {}].map((effort) => expectSafe(tableOfSurvey(survey, { rules, ...effort }))),
      );
      expect(normal.loss).toBeLessThanOrEqual(fast.loss);
    }),
    { numRuns: 8 },
  );
});

test('so is every table of counts, and every table with negative amounts', async () => {
  await fc.assert(
    fc.property(surveys, async (survey) => {
      const records = survey.records.map((record, i) => record.with(-1, `${i % 3 ? '' : '-'}${record.at(-1)}`));
      await expectSafe(tableOfSurvey({ ...survey, records }, FAST));
      await expectSafe(tableOfSurvey(survey, { value: undefined, rules: 'FREQ(3,30)', ...FAST }));
    }),
  );
});

test('a sparse table costs what its non-empty cells cost: 3000 × 10 × 2 × 75 × 10 codes, 1,000 records', async () => {
  const sizes = { a: 3000, b: 10, c: 2, d: 75, e: 10 };
  const by = Object.keys(sizes);
  const random = randomNumbers(1);
  const record = () => [...Object.values(sizes), 9999].map((most) => 1 + Math.floor(most * random()));
  const variables = by.map((name) => ({
    name,
    hierarchy: { tree: Array.from({ length: sizes[name] }, (_, i) => ({ code: `${i + 1}` })) },
  }));
  const text = [[...by, 'v'], ...Array.from({ length: 1000 }, record)].join('\n');
  const { table, report } = await protect(tableOf(text, { by, variables, value: 'v', rules: 'P(15)', ...FAST }));
  expect(report).toMatchObject({ safe: true, guard: 'full', cells: 3001 * 11 * 3 * 76 * 11 });
  expect(table.problem.cellCount).toBeLessThanOrEqual(32 * 1000);
});
