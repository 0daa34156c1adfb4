import { readFileSync } from 'node:fs';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { auditPattern, protectTable } from '../../../core/service/index.ts';
import { byCell, jjTable, tableOf } from '../../support/files.js';
import { hasReference, reference } from '../../support/reference.js';
import { jjRow, surveys, tableOfSurvey } from '../../support/tables.js';

async function protect(building, hooks) {
  const { table, job } = await building;
  return { table, job, ...(await protectTable(table, job, hooks)) };
}
const pattern = async (text, options) => [...(await protect(jjTable(text, options))).claim.hidden];

test('every random table is protected, and a search that knows no witness agrees', async () => {
  const rules = fc.constantFrom('P(20)', 'NK(1,60)|ZERO(5)', 'FREQ(4,30)', 'P(10,50,2)');
  await fc.assert(
    fc.property(surveys, rules, async (survey, rules) => {
      const { table, job, report, claim } = await protect(tableOfSurvey(survey, { rules }));
      expect(report.reason).toBeUndefined();
      expect(await auditPattern(table, job, claim.hidden, { ranges: 'failing' })).toMatchObject({
        safe: true,
        loss: report.loss,
      });
      const fast = await protect(tableOfSurvey(survey, { rules, method: { effort: 'fast' } }));
      expect(report.loss).toBeLessThanOrEqual(fast.report.loss);
    }),
    { numRuns: 150 },
  );
});

test('so is every table of counts, and every table with negative amounts', async () => {
  await fc.assert(
    fc.property(surveys, async (survey) => {
      const records = survey.records.map((record, i) => record.with(-1, `${i % 3 ? '' : '-'}${record.at(-1)}`));
      expect((await protect(tableOfSurvey({ ...survey, records }))).report.reason).toBeUndefined();
      expect(
        (await protect(tableOfSurvey(survey, { value: undefined, rules: 'FREQ(3,30)' }))).report.reason,
      ).toBeUndefined();
    }),
  );
});

test('the cheapest neighbour that is large enough is hidden', async () => {
  expect(await pattern(jjRow([[100, 'u', 10], [1, 's', 0, 5], [50], [60]]))).toEqual([1, 0, 1, 0, 0]);
  expect(await pattern(jjRow([[2, 'u', 1], [50], [60, 's', 0, 1]]))).toEqual([1, 0, 1, 0]);
});

test('cells that are already hidden stay hidden and are used, and fixed cells stay published', async () => {
  expect(await pattern(jjRow([[10, 'u', 2], [20], [30, 'm'], [40, 'm']]))).toEqual([1, 0, 1, 1, 0]);
  expect(await pattern(jjRow([[10, 'u', 2], [20, 'z'], [30]]))).toEqual([1, 0, 1, 0]);
});

test('a sliding level is met from whichever side has the room', async () => {
  // Upward the cell can take only the 3 of its neighbour; the other 9 must come from below.
  const text = jjRow([[10, 'u', 1], [3]], ['z']).replace('130 1 1 0', '130 1 1 12');
  expect(await pattern(text)).toEqual([1, 1, 0]);
  expect((await protect(jjTable(text.replace('1 1 12', '1 1 14')))).report.safe).toBe(false);
});

test('with levels of 0, a cell that cannot rise is protected downward', async () => {
  expect(await pattern(jjRow([[10, 'u', 0], [0]], ['z']))).toEqual([1, 1, 0]);
});

test('a cell that no pattern protects is named with the cells that block it', async () => {
  const { report, release, obstacles } = await protect(jjTable(jjRow([[10, 'u', 4], [1], [30, 'z']], ['z'])));
  expect(release).toBeUndefined();
  expect(obstacles).toEqual([{ cell: 0, direction: 'up', needed: 4, possible: 1, blockers: [3, 2] }]);
  expect(report.reason).toMatch(/cell id=0: .* only 25% as far up .* \(id=3\), \(id=2\)\. Let one of them be hidden/);
});

test('a level stated beyond the bounds is a failure, not cut', async () => {
  expect((await protect(jjTable(jjRow([[10, 'u', 11], [50]])))).obstacles).toMatchObject([
    { direction: 'down', possible: 10 },
  ]);
});

test('in a table of counts, 1 + 1 hidden under a known 2 is not left standing', async () => {
  const { table, claim } = await protect(tableOf(`a\nx\ny\n${'z\n'.repeat(7)}`, { rules: 'FREQ(2,30)' }));
  expect(byCell(table, claim.hidden)).toEqual({ Total: 0, x: 1, y: 1, z: 1 });
});

test('one table can hold 0.01 and 2×10¹⁰', async () => {
  const records = [
    'x,p,0.01',
    'x,q,20000000000',
    'y,p,15000000000',
    'y,q,0.02',
    ...'xy'.split('').flatMap((a) => Array(9).fill(`${a},r,7e9`)),
  ];
  const { report } = await protect(
    tableOf(`a,b,v\n${records.join('\n')}`, { by: ['a', 'b'], value: 'v', rules: 'P(15)' }),
  );
  expect(report).toMatchObject({ safe: true, sensitive: 6 });
});

test('bounds of 10³⁰ serve as no bounds', async () => {
  const { table, job, claim } = await protect(jjTable(jjRow([[10, 'u', 2], [20], [30]]).replaceAll(' 600 ', ' 1e30 ')));
  expect((await auditPattern(table, job, claim.hidden)).ranges).toMatchObject([
    { lower: 0, upper: 30, protected: true },
  ]);
  expect((await auditPattern(table, job, Uint8Array.of(1, 0, 0, 1))).ranges).toMatchObject([{ lower: 0, upper: 1e30 }]);
});

test('no pattern of a tiny table is safe for less than the lower bound', async () => {
  const cell = fc.tuple(fc.integer({ min: 1, max: 60 }), fc.constantFrom(1, 5, 5));
  await fc.assert(
    fc.property(fc.array(cell, { minLength: 6, maxLength: 6 }), async (cells) => {
      const records = cells.flatMap(([value, count], i) => Array(count).fill(`${i % 2},${i % 3},${value}`));
      const { table, job, report } = await protect(
        tableOf(`a,b,v\n${records.join('\n')}`, { by: ['a', 'b'], value: 'v', rules: 'FREQ(2,20)' }),
      );
      const { status, cost } = table.problem;
      expect(report.lowerBound).toBeLessThanOrEqual(report.loss);
      for (let choice = 0; choice < 2 ** 12; choice++) {
        const hidden = status.map((sensitive, i) => sensitive | ((choice >> i) & 1));
        const loss = cost.reduce((sum, own, i) => sum + (hidden[i] && !status[i] ? own : 0), 0);
        if (loss >= report.lowerBound || status.some((sensitive, i) => sensitive && (choice >> i) & 1)) continue;
        expect((await auditPattern(table, job, hidden, { ranges: 'failing' })).safe).toBe(false);
      }
    }),
    { numRuns: 40 },
  );
});

test('a table with no sensitive cell is released whole', async () => {
  const { report } = await protect(tableOf('a\nx\nx\nx\n', { rules: 'FREQ(3,30)' }));
  expect(report).toMatchObject({ safe: true, sensitive: 0, secondary: 0, optimal: true, lowerBound: 0 });
});

test('a run stopped at any moment is safe or gives nothing, and its work figure replays it', async () => {
  const kinds = { kept: 0, nothing: 0 };
  await fc.assert(
    fc.property(surveys, fc.integer({ min: 0, max: 60 }), async (survey, polls) => {
      let left = polls;
      const stopped = await protect(tableOfSurvey(survey), { cancelled: () => left-- <= 0 });
      fc.pre(stopped.report.stopped === 'cancelled');
      expect(stopped.report.safe).toBe(stopped.release !== undefined);
      kinds[stopped.release ? 'kept' : 'nothing']++;
      const replay = await protect(tableOfSurvey(survey, { method: { workLimit: stopped.report.work } }));
      expect(replay.claim?.hidden).toEqual(stopped.claim?.hidden);
    }),
  );
  expect(Math.min(kinds.kept, kinds.nothing)).toBeGreaterThan(5);
});

test('renaming the codes does not change the pattern', async () => {
  await fc.assert(
    fc.property(surveys, async ({ dimensions, records }) => {
      const flat = dimensions.map((dimension) => ({ ...dimension, nested: false }));
      const renamed = records.map((record) =>
        record.map((field, i) => (i < flat.length ? `code ${field}`.padEnd(Number(field), 'x') : field)),
      );
      const [plain, other] = await Promise.all(
        [records, renamed].map((records) => protect(tableOfSurvey({ dimensions: flat, records }))),
      );
      expect(other.claim.hidden).toEqual(plain.claim.hidden);
    }),
    { numRuns: 30 },
  );
});

test.skipIf(!hasReference).each(['suppress-011-fig1', 'suppress-000-fig3'])(
  "the audit gives the paper's ranges for %s",
  async (name) => {
    const { cells, equations, expected } = JSON.parse(readFileSync(reference(`cases/papers/${name}.json`), 'utf8'));
    const lines = cells.map((cell) =>
      [
        cell.id,
        cell.value,
        cell.weight,
        cell.sensitive ? 'u' : cell.fixed ? 'z' : 's',
        cell.lower,
        cell.upper ?? 1e6,
        cell.lpl,
        cell.upl,
        0,
      ].join(' '),
    );
    const relations = equations.map(
      ({ terms, rhs }) =>
        `${rhs} ${terms.length} : ${terms.map(([id, coefficient]) => `${id} (${coefficient})`).join(' ')}`,
    );
    const { table, job, report } = await protect(
      jjTable([0, cells.length, ...lines, relations.length, ...relations].join('\n')),
    );
    expect(report.loss).toBeGreaterThanOrEqual(expected.objective);
    for (const { secondary, ranges, safe, cost } of expected.audits) {
      const hidden = Uint8Array.from(cells, (cell) => cell.sensitive || secondary.includes(cell.id));
      const audited = await auditPattern(table, job, hidden);
      expect(audited).toMatchObject({ safe, loss: cost });
      expect(
        Object.fromEntries(audited.ranges.map(({ cell, lower, upper }) => [cell.slice(3), [lower, upper]])),
      ).toEqual(ranges);
    }
  },
);
