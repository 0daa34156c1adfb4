import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { auto } from '../../../core/protect/suppression/auto.ts';
import { benders } from '../../../core/protect/suppression/exact/benders.ts';
import { optimal } from '../../../core/protect/suppression/exact/optimal.ts';
import { onNetwork } from '../../../core/protect/suppression/network/on-network.ts';
import { paths } from '../../../core/protect/suppression/network/paths.ts';
import { Decisions } from '../../../core/protect/suppression/problem/decisions.ts';
import { Suppression } from '../../../core/protect/suppression/suppression.ts';
import { usualGuard } from '../../../core/rules/exposures.ts';
import { auditPattern } from '../../../core/service/index.ts';
import { Budget } from '../../../core/solve/budget.ts';
import { loadHighs } from '../../../core/solve/highs/runtime.ts';
import { hiddenFromTheStart, Status, secondaryLoss } from '../../../core/table/problem.ts';
import { jjRow } from '../../support/jj.js';
import { crowd, jjTable, tableOf } from '../../support/tables.js';

const highs = await loadHighs();
const context = () => ({ highs, budget: new Budget(), secret: new Uint8Array(32) });
const options = ({ table, job }, decisionOf) => ({
  effort: 'normal',
  guard: job.method.guard ?? usualGuard(table),
  decisionOf: decisionOf && Int32Array.from(decisionOf),
});
const suppress = (built, decisionOf, algorithm = optimal) =>
  Suppression.run(built.table, options(built, decisionOf), context(), algorithm);

const isSafe = async ({ table, job }, hidden) => (await auditPattern(table, job, hidden, { ranges: 'failing' })).safe;

/** The least loss of any safe pattern that hides entire decisions, by trying all from the cheapest up. */
async function bruteForce(built, decisionOf) {
  const { problem } = built.table;
  const given = hiddenFromTheStart(problem);
  const forced = new Set(decisionOf.filter((_, cell) => given[cell]));
  const free = [...new Set(decisionOf)].filter((decision) => !forced.has(decision));
  const patterns = Array.from({ length: 2 ** free.length }, (_, bits) => {
    const hidden = Uint8Array.from(
      decisionOf,
      (decision) => forced.has(decision) || (bits >> free.indexOf(decision)) & 1,
    );
    return { hidden, loss: secondaryLoss(problem, hidden).loss };
  }).sort((a, b) => a.loss - b.loss);
  for (const { hidden, loss } of patterns) if (await isSafe(built, hidden)) return loss;
}

async function expectBruteForceAgrees(built, decisionOf) {
  const least = await bruteForce(built, decisionOf);
  for (const algorithm of [(run) => run.start(), auto, optimal, benders]) {
    const { status, hidden, lowerBound } = suppress(built, decisionOf, algorithm);
    expect(status).toBe(least === undefined ? 'impossible' : 'protected');
    if (least === undefined) continue;
    expect(await isSafe(built, hidden)).toBe(true);
    expect([...hidden]).toEqual(decisionOf.map((decision) => hidden[decisionOf.indexOf(decision)]));
    expect(lowerBound).toBeLessThanOrEqual(least);
    if (algorithm === optimal || algorithm === benders)
      expect([secondaryLoss(built.table.problem, hidden).loss, lowerBound]).toEqual([least, least]);
  }
}

test('a decision costs the sum of its cells, is paid for once, and gathers their weights in a cut', () => {
  const problem = { cellCount: 4, cost: Float64Array.of(1, 2, 4, 8), status: new Uint8Array(4) };
  const decisions = new Decisions(problem, [[0, 2]]);
  expect([[...decisions.of], [...decisions.cost]]).toEqual([
    [0, 1, 0, 2],
    [5, 2, 8],
  ]);
  expect(decisions.costOfHiding(Int32Array.of(0, 1, 2))).toBe(7);
  const cut = decisions.gather({ indices: Int32Array.of(0, 2, 3), values: Float64Array.of(0.75, 0.5, 0.25) });
  expect([[...cut.indices], [...cut.values]]).toEqual([
    [0, 2],
    [1, 0.25],
  ]);
});

test('the cheapest partner is passed over if its decision is dear, and a sensitive cell takes its decision with it', async () => {
  const built = await jjTable(jjRow([[10, 'u', 2], [20], [30], [40]]));
  expect([...suppress(built).hidden]).toEqual([1, 1, 0, 0, 0]);
  expect(suppress(built, [0, 1, 2, 1, 4])).toMatchObject({ hidden: Uint8Array.of(1, 0, 1, 0, 0), lowerBound: 30 });
  expect(suppress(built, [0, 1, 2, 0, 4])).toMatchObject({ hidden: Uint8Array.of(1, 0, 0, 1, 0), lowerBound: 40 });
});

test('a cell that must be published keeps its decision published, and cannot share one with a sensitive cell', async () => {
  const built = await jjTable(jjRow([[10, 'u', 2], [20], [30], [5, 'z']]));
  expect([...suppress(built, [0, 1, 2, 1, 4]).hidden]).toEqual([1, 0, 1, 0, 0]);
  expect(() => suppress(built, [0, 1, 2, 0, 4])).toThrow(/id=0 must be hidden and id=3 must be published/);
});

test('the network algorithms say that they cannot serve a decision with several cells', async () => {
  const { table, job } = await tableOf(['a,b,v', 'x,p,9', ...crowd('x,q,4', 'y,p,5', 'y,q,6')].join('\n'), {
    by: ['a', 'b'],
    value: 'v',
    rules: 'P(15)',
  });
  const byPaths = (decisionOf) => onNetwork(table, options({ table, job }, decisionOf), context(), paths);
  const single = [...table.problem.status.keys()];
  expect(byPaths(single).hidden).toEqual(byPaths().hidden);
  expect(() => byPaths(single.with(1, 0))).toThrow(/hidden or published together/);
});

test('with decisions that own several cells, every pattern is safe and entire, and the exact algorithms match brute force', async () => {
  // Codes 11 and 12 have the parent 1, and 21 is the only child of 2, so the table has cells that are the same number.
  const codes = ['11', '12', '21'].flatMap((a) => ['p', 'q'].map((b) => `${a},${b}`));
  const cell = fc.record({ count: fc.constantFrom(1, 2, 5, 5, 5), value: fc.integer({ min: 1, max: 60 }) });
  await fc.assert(
    fc.asyncProperty(
      fc.array(cell, { minLength: 6, maxLength: 6 }),
      fc.array(fc.integer({ min: 0, max: 11 }), { minLength: 18, maxLength: 18 }),
      fc.constantFrom('intervals', 'full'),
      async (cells, drawn, guard) => {
        const records = cells.flatMap(({ count, value }, i) => Array(count).fill(`${codes[i]},${value}`));
        const built = await tableOf(['a,b,v', ...records].join('\n'), {
          by: ['a', 'b'],
          value: 'v',
          rules: 'FREQ(3,30)',
          variables: [{ name: 'a', hierarchy: { digits: [1, 1] } }],
          method: { guard },
        });
        const { status } = built.table.problem;
        fc.pre(status.includes(Status.sensitive));
        // Most sensitive cells are decisions by themselves, or they would hide nearly all others from the start.
        const decisionOf = drawn.map((decision, i) =>
          status[i] === Status.sensitive && decision > 1 ? 20 + i : decision,
        );
        await expectBruteForceAgrees(built, decisionOf);
      },
    ),
    { numRuns: 20 },
  );
});
