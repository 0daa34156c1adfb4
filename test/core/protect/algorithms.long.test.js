import { readFileSync } from 'node:fs';
import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { networkOf } from '../../../core/protect/network.ts';
import { ShortestPaths } from '../../../core/protect/suppression/network/shortest-path.ts';
import { auditPattern, METHODS } from '../../../core/service/index.ts';
import { cellsWithStatus, hiddenFromTheStart, Status } from '../../../core/table/problem.ts';
import { scratch } from '../../support/files.js';
import { jjText } from '../../support/jj.js';
import { paperCase, tableOfCase } from '../../support/papers.js';
import { generate, hasReference } from '../../support/reference.js';
import { surveys, tableOfSurvey } from '../../support/surveys.js';
import { jjTable, protect, tableOf } from '../../support/tables.js';

const ALGORITHMS = METHODS.filter(({ name }) => name === 'suppress').map(({ algorithm }) => algorithm);
const EXACT = ['optimal', 'three-phase', 'benders'];
const using = ({ table, job }, method) => ({ table, job: { ...job, method: { ...job.method, ...method } } });

describe.skipIf(!hasReference).each(['suppress-011-fig1', 'suppress-000-fig3'])('the worked example %s', (name) => {
  async function example() {
    const known = paperCase(name);
    const { cells, expected } = known;
    const built = await tableOfCase(known);
    const pattern = (secondary) => Uint8Array.from(cells, (cell) => cell.sensitive || secondary.includes(cell.id));
    return { ...built, expected, pattern };
  }

  test("the audit gives the paper's ranges", async () => {
    const { table, job, expected, pattern } = await example();
    for (const { secondary, ranges, safe, cost } of expected.audits) {
      const audited = await auditPattern(table, job, pattern(secondary));
      expect(audited).toMatchObject({ safe, loss: cost });
      expect(
        Object.fromEntries(audited.ranges.map(({ cell, lower, upper }) => [cell.slice(3), [lower, upper]])),
      ).toEqual(ranges);
    }
  });

  test.each(EXACT)('%s proves its one optimum', async (algorithm) => {
    const built = await example();
    const { report, claim } = await protect(using(built, { algorithm }));
    expect(report).toMatchObject({ loss: built.expected.objective, optimal: true, gap: 0 });
    expect(claim.hidden).toEqual(built.pattern(built.expected.secondary));
  });

  test("paths takes the cycle that the paper's costs give, on the paper's network", async () => {
    const built = await example();
    const { report, claim } = await protect(using(built, { algorithm: 'paths' }));
    expect(report.lowerBound).toBeLessThanOrEqual(built.expected.objective);
    if (name === 'suppress-011-fig1')
      expect([claim.hidden, report.lowerBound]).toEqual([built.pattern([2, 5, 7]), built.expected.relaxationObjective]);
    else {
      const { tail, head } = networkOf(built.table.problem);
      expect([report.safe, new Set([...tail, ...head]).size]).toEqual([true, built.expected.network.nodes]);
    }
  });
});

/** The least loss of any safe pattern, by trying all from the cheapest up; undefined if none is safe. */
async function bruteForce({ table, job }) {
  const { problem } = table;
  const open = cellsWithStatus(problem, Status.safe);
  const given = cellsWithStatus(problem, Status.hidden).reduce((sum, cell) => sum + problem.cost[cell], 0);
  const choices = Array.from({ length: 2 ** open.length }, (_, bits) => open.filter((_, i) => (bits >> i) & 1))
    .map((cells) => ({ cells, loss: cells.reduce((sum, cell) => sum + problem.cost[cell], given) }))
    .sort((a, b) => a.loss - b.loss);
  const isSafe = async (cells) => {
    const hidden = hiddenFromTheStart(problem).map((isGiven, cell) => isGiven || Number(cells.includes(cell)));
    return (await auditPattern(table, job, hidden, { ranges: 'failing' })).safe;
  };
  if (!(await isSafe(open))) return undefined;
  for (const { cells, loss } of choices) if (await isSafe(cells)) return loss;
}

async function expectBruteForceAgrees(built, exact) {
  const least = await bruteForce(built);
  for (const algorithm of ALGORITHMS) {
    const { report } = await protect(using(built, { algorithm }));
    expect([algorithm, report.safe]).toEqual([algorithm, least !== undefined]);
    if (!report.safe) continue;
    expect(report.lowerBound).toBeLessThanOrEqual(least);
    if (exact.includes(algorithm)) expect([algorithm, report.loss, report.optimal]).toEqual([algorithm, least, true]);
  }
}

test('on tiny problems with negative values, bounds, sliding levels and fixed cells, the exact algorithms match brute force', async () => {
  const small = fc.integer({ min: 0, max: 9 });
  const room = fc.constantFrom(0, 2, 5, 30, 30, 30, 200, 200);
  const cell = fc.record({
    value: fc.integer({ min: -10, max: 40 }),
    cost: fc.integer({ min: 0, max: 50 }),
    below: room,
    above: room,
    status: fc.constantFrom(...'sssssssssuumz'),
    levels: fc.tuple(small, small, fc.constantFrom(0, 0, 12, 25)),
  });
  const lines = [
    [0, 1, 2, 3],
    [4, 5, 6, 7],
    [8, 9, 10, 11],
    [0, 4, 8],
    [1, 5, 9],
    [2, 6, 10],
    [3, 7, 11],
  ];
  await fc.assert(
    fc.property(fc.array(fc.noBias(cell), { minLength: 12, maxLength: 12 }), async (cells) => {
      fc.pre(cells.some(({ status }) => status === 'u'));
      const values = cells.map(({ value }) => value);
      for (const line of lines) values[line.at(-1)] = line.slice(0, -1).reduce((sum, id) => sum + values[id], 0);
      const fields = cells.map(({ cost, status, below, above, levels }, id) => {
        const slack = status === 'u' ? 20 : 0;
        return [values[id], cost, status, values[id] - below - slack, values[id] + above + slack, ...levels];
      });
      const equations = lines.map((line) => line.map((id) => [id, id === line.at(-1) ? -1 : 1]));
      await expectBruteForceAgrees(await jjTable(jjText(fields, equations)), EXACT);
    }),
    { numRuns: 120 },
  );
});

test('so do optimal and benders under the guard full, in amounts and in counts', async () => {
  const cell = fc.array(fc.constantFrom(1, 4, 9, 30), { maxLength: 7, size: 'max' });
  const kinds = fc.constantFrom({ value: 'v', rules: 'P(30)' }, { rules: 'FREQ(4,40)' });
  await fc.assert(
    fc.property(fc.array(fc.noBias(cell), { minLength: 6, maxLength: 6 }), kinds, async (cells, kind) => {
      const records = cells.flatMap((amounts, i) => amounts.map((amount) => `${i % 2},${i % 3},${amount}`));
      fc.pre(records.length > 0);
      await expectBruteForceAgrees(await tableOf(`a,b,v\n${records.join('\n')}`, { by: ['a', 'b'], ...kind }), [
        'optimal',
        'benders',
      ]);
    }),
    { numRuns: 60 },
  );
});

const deepTable = fc
  .record({
    across: fc.boolean(),
    records: fc.array(
      fc.tuple(fc.stringMatching(/^[12]{4}$/), fc.constantFrom('p', 'q', 'r'), fc.integer({ min: 1, max: 99 })),
      { minLength: 5, maxLength: 150, size: 'max' },
    ),
  })
  .map(({ across, records }) =>
    tableOf(`a,b,v\n${records.join('\n')}`, {
      by: across ? ['b', 'a'] : ['a', 'b'],
      value: 'v',
      rules: 'P(20)',
      variables: [{ name: 'a', hierarchy: { digits: [1, 1, 1, 1] } }],
    }),
  );

test('a table with one hierarchy, however deep and sparse, is a network, and its shortest paths are those of Bellman and Ford', async () => {
  await fc.assert(
    fc.property(deepTable, async (building) => {
      const { problem } = (await building).table;
      const network = networkOf(problem);
      const { tail, head } = network;
      const lengthOf = (arc, isForward) => problem.value[arc] + Number(isForward) * 40;
      const distance = new Map([[tail[0], 0]]);
      for (const _ of tail) {
        for (const arc of tail.keys()) {
          for (const [from, to, isForward] of [
            [tail[arc], head[arc], true],
            [head[arc], tail[arc], false],
          ])
            distance.set(
              to,
              Math.min(distance.get(to) ?? Infinity, (distance.get(from) ?? Infinity) + lengthOf(arc, isForward)),
            );
        }
      }
      const paths = new ShortestPaths(network);
      for (const [node, far] of distance) {
        const steps = paths.between(tail[0], node, (arc, isForward, length) =>
          Boolean(Object.assign(length, { major: 0, minor: lengthOf(arc, isForward) })),
        );
        expect(steps.reduce((sum, { arc, isForward }) => sum + lengthOf(arc, isForward), 0)).toBe(far);
      }
    }),
    { numRuns: 60 },
  );
});

test.each([
  ['three dimensions', { by: ['a', 'b', 'c'] }],
  [
    'two hierarchies',
    { by: ['a', 'b'], variables: ['a', 'b'].map((name) => ({ name, hierarchy: { digits: [1, 1] } })) },
  ],
])('a network algorithm refuses a table of %s, and names one that fits', async (_, shape) => {
  const codes = ['11', '12', '21', '22'];
  const records = codes.flatMap((a) => codes.flatMap((b) => codes.map((c) => [a, b, c])));
  for (const algorithm of ['paths', 'three-phase']) {
    await expect(
      protect(tableOf(`a,b,c\n${records.join('\n')}`, { ...shape, rules: 'FREQ(5,30)', method: { algorithm } })),
    ).rejects.toThrow(/needs a table that is a network.*"benders"/);
  }
});

test('a run stopped at any moment is safe or gives nothing, and its work figure replays it', async () => {
  const kinds = { kept: 0, nothing: 0 };
  const runs = fc.oneof(
    fc.tuple(surveys.map(tableOfSurvey), fc.constantFrom('auto', 'optimal', 'benders')),
    fc.tuple(deepTable, fc.constantFrom('paths', 'three-phase')),
  );
  await fc.assert(
    fc.property(runs, fc.noBias(fc.integer({ min: 0, max: 1500 })), async ([building, algorithm], polls) => {
      let left = polls;
      const built = using(await building, { algorithm });
      const stopped = await protect(built, { cancelled: () => left-- <= 0 });
      fc.pre(stopped.report.stopped === 'cancelled');
      expect(stopped.report.reason).toEqual(stopped.release ? undefined : expect.stringContaining('stopped before'));
      kinds[stopped.release ? 'kept' : 'nothing']++;
      const replay = await protect(using(built, { workLimit: stopped.report.work }));
      expect(replay.claim?.hidden).toEqual(stopped.claim?.hidden);
    }),
  );
  expect(Math.min(kinds.kept, kinds.nothing)).toBeGreaterThan(5);
});

test.skipIf(!hasReference)('one thread and three give the same pattern and the same witnesses', async () => {
  const table = generate('medium-3d', 2, scratch().folder);
  const built = await jjTable(readFileSync(table.at('problem.jj')), { method: { effort: 'fast' } });
  const [one, three] = [await protect(built, { threads: 1 }), await protect(built, { threads: 3 })];
  expect(one.report.safe).toBe(true);
  expect(three.claim).toEqual(one.claim);
});
