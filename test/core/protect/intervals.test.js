import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { audit, standardFor } from '../../../core/methods/tables/index.ts';
import { auditPattern } from '../../../core/service/index.ts';
import { loadHighs } from '../../../core/solve/highs/runtime.ts';
import { membersOf } from '../../../core/table/equations.ts';
import { cellsWithStatus, Status } from '../../../core/table/problem.ts';
import { jjRow } from '../../support/jj.js';
import { paperCase, tableOfCase } from '../../support/papers.js';
import { hasReference } from '../../support/reference.js';
import { surveys, tableOfSurvey } from '../../support/surveys.js';
import { jjTable, protect, tableOf } from '../../support/tables.js';

const interval = (options) => ({ name: 'interval', ...options });
const BARE = { ends: 'bare', guard: 'intervals' };

test.skipIf(!hasReference).each(['auto', 'benders'])("%s gives the paper's 42, and its ranges", async (algorithm) => {
  const example = paperCase('interval-008-sec4-1');
  const { report, table, job, claim } = await protect(tableOfCase(example, interval({ algorithm, ...BARE })));
  expect(report).toMatchObject({ loss: example.expected.objective, optimal: true });
  const { ranges } = await auditPattern(table, job, claim);
  expect(ranges.map(({ lower, upper }) => [lower, upper])).toEqual(Object.values(example.expected.ranges));
});

/** The paper's one large LP, with a whole table of changes for each sensitive cell and side. */
async function undecomposed(problem) {
  const { cellCount, value, cost, lower, upper, equations } = problem;
  const cells = [...Array(cellCount).keys()];
  const duties = cellsWithStatus(problem, Status.sensitive).flatMap((cell) => [
    [cell, Math.ceil(problem.upperLevel[cell])],
    [cell, -Math.ceil(problem.lowerLevel[cell])],
  ]);
  const rows = duties.flatMap(([own, amount], d) => [
    `z${d}_${own} = ${amount}`,
    ...cells.flatMap((cell) => [`z${d}_${cell} - a${cell} <= 0`, `z${d}_${cell} + b${cell} >= 0`]),
    ...Array.from(
      equations.rhs,
      (_, row) =>
        `${Array.from(membersOf(equations, row), (cell, i) => `${i === 0 ? '-' : '+'} z${d}_${cell}`).join(' ')} = 0`,
    ),
  ]);
  const bounds = cells.flatMap((cell) => [
    `a${cell} <= ${upper[cell] - value[cell]}`,
    `b${cell} <= ${value[cell] - lower[cell]}`,
    ...duties.map((_, d) => `z${d}_${cell} free`),
  ]);
  const objective = cells.map((cell) => `${cost[cell]} a${cell} + ${cost[cell]} b${cell}`).join(' + ');
  return (await loadHighs()).solve(
    ['Minimize', objective, 'Subject To', ...rows, 'Bounds', ...bounds, 'End'].join('\n'),
    { output_flag: false },
  ).ObjectiveValue;
}

test('the bound of Benders is the optimum of the whole LP, and its intervals pass that only by being rounded outward', async () => {
  const code = fc.integer({ min: 1, max: 4 });
  const records = fc.array(fc.tuple(code, code, fc.integer({ min: 1, max: 200 })), { minLength: 30, maxLength: 60 });
  await fc.assert(
    fc.asyncProperty(records, fc.constantFrom('value', 'unit'), async (rows, cost) => {
      const method = interval({ algorithm: 'benders', ...BARE });
      const { report, table } = await protect(
        tableOf(['a,b,v', ...rows].join('\n'), { by: ['a', 'b'], value: 'v', rules: 'FREQ(2,30)', cost, method }),
      );
      fc.pre(report.sensitive > 0);
      expect(report.lowerBound).toBeCloseTo(await undecomposed(table.problem), 3);
      expect(report.loss).toBeLessThanOrEqual(report.lowerBound + 2 * table.problem.cost.reduce((a, b) => a + b));
    }),
    { numRuns: 25 },
  );
});

test('every random table is protected under the full guard, as a fresh search agrees, with no value at an end or in the middle', async () => {
  await fc.assert(
    fc.asyncProperty(surveys, fc.constantFrom('auto', 'witness'), fc.boolean(), async (survey, algorithm, isCounts) => {
      fc.pre(survey.dimensions.length < 4);
      const counted = isCounts && { value: undefined, rules: 'FREQ(3,30)' };
      const { report, table, job, claim } = await protect(
        tableOfSurvey(survey, { ...counted, method: interval({ algorithm }) }),
      );
      const hiding = await protect(tableOfSurvey(survey, { ...counted, method: { effort: 'fast' } }));
      expect([report.safe, report.guard]).toEqual([hiding.report.safe, 'full']);
      if (!report.safe) return;
      expect((await auditPattern(table, job, claim, { ranges: 'failing' })).reason).toBeUndefined();
      const { lower, upper } = claim.ranges;
      for (const [cell, value] of table.problem.value.entries()) {
        if (!claim.hidden[cell]) continue;
        expect([
          value < upper[cell],
          value > lower[cell] || lower[cell] === 0,
          2 * value !== lower[cell] + upper[cell],
        ]).toEqual([true, true, true]);
      }
    }),
    { numRuns: 30 },
  );
});

test('cells that must be published can make it impossible, and are named', async () => {
  const { report } = await protect(
    jjTable(
      jjRow(
        [
          [10, 'u', 3],
          [5, 'z'],
        ],
        ['z'],
      ),
      { method: interval() },
    ),
  );
  expect(report.reason).toMatch(/cell id=0.*held by cells that must be published: \(id=2\), \(id=1\)/);
});

test('the audit refuses an interval that is a unit too narrow, or misses its value', async () => {
  const { table, job, claim } = await protect(jjTable(jjRow([[10, 'u', 3], [5], [40]]), { method: interval(BARE) }));
  const { lower, upper } = claim.ranges;
  expect([[...lower], [...upper]]).toEqual([
    [7, 2, 40, 55],
    [13, 8, 40, 55],
  ]);
  const verdict = (ranges) =>
    audit(table, { ...claim, ranges: { lower, upper, ...ranges } }, standardFor(table, job.method));
  expect(verdict({}).safe).toBe(true);
  expect([verdict({ upper: upper.with(1, 7) }).safe, verdict({ lower: lower.with(2, 41) }).safe]).toEqual([
    false,
    false,
  ]);
});
