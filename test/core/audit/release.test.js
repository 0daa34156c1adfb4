import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { audit } from '../../../core/methods/tables/index.ts';
import { auditPattern, protectTable, publishedLines, Release } from '../../../core/service/index.ts';
import { Status } from '../../../core/table/problem.ts';
import { jjRow } from '../../support/jj.js';
import { surveys, tableOfSurvey } from '../../support/surveys.js';
import { jjTable } from '../../support/tables.js';

const witness = (entries) => ({
  indices: Int32Array.from(Object.keys(entries)),
  values: Float64Array.from(Object.values(entries)),
});

describe('the row 100 + 1 + 50 = 151, where the 100 needs ±10', async () => {
  const { table } = await jjTable(jjRow([[100, 'u', 10], [1], [50]]));
  const verdict = (hidden, ...witnesses) =>
    audit(table, { hidden: Uint8Array.from(hidden), witnesses: witnesses.map(witness) });

  test('one witness serves both ways when the bounds allow', () => {
    const { safe, release, provedAbove, provedBelow } = verdict([1, 0, 1, 0], { 0: 10, 2: -10 });
    expect([safe, provedAbove[0], provedBelow[0]]).toEqual([true, 50, 100]);
    expect([...publishedLines(release)].join('')).toBe('id,value\n0,x\n1,1\n2,x\n3,151\n');
  });

  test.each([
    ['no witness', [1, 0, 1, 0], [], 'no witness protects id=0'],
    ['a neighbour too small to give the level', [1, 1, 0, 0], [{ 0: 1, 1: -1 }], 'no witness protects id=0'],
    ['a witness below a bound', [1, 1, 0, 0], [{ 0: 10, 1: -10 }], 'beyond its bounds'],
    ['a witness through a published cell', [1, 0, 0, 0], [{ 0: 10, 2: -10 }], 'moves a published cell'],
    ['a witness through a cell that does not exist', [1, 0, 1, 0], [{ 0: 10, 2: -10, 9: 1 }], 'moves a published cell'],
    ['a witness that is off by a hundred-millionth', [1, 0, 1, 0], [{ 0: 10, 2: -10.0000001 }], 'breaks an equation'],
    ['a tiny witness that only looks balanced', [1, 0, 1, 0], [{ 0: 1e-12 }], 'breaks an equation'],
    ['a witness that is not a number', [1, 0, 1, 0], [{ 0: Number.NaN, 2: Number.NaN }], 'is malformed'],
    ['a sensitive cell left published', [0, 0, 0, 0], [], 'no witness protects id=0'],
    ['a pattern of another size', [1, 0, 1], [], 'another table'],
  ])('%s is refused', (_, hidden, witnesses, fault) => {
    expect(verdict(hidden, ...witnesses)).toMatchObject({ safe: false, fault: expect.stringContaining(fault) });
  });

  test('a large, sound move elsewhere does not hide an unbalanced small one', () => {
    expect(verdict([1, 0, 1, 1], { 0: 1e-8, 2: 50, 3: 50 }).safe).toBe(false);
  });

  test('a witness cannot list a cell twice to pass its bound', () => {
    const twice = {
      indices: Int32Array.of(0, ...Array(10).fill(1)),
      values: Float64Array.of(10, ...Array(10).fill(-1)),
    };
    expect(audit(table, { hidden: Uint8Array.of(1, 1, 0, 0), witnesses: [twice] }).fault).toContain('malformed');
  });

  test('nothing but the audit makes a release, and the writer takes nothing else', () => {
    const { release } = verdict([1, 0, 1, 0], { 0: 10, 2: -10 });
    expect(() => new Release(Symbol('sealed by the audit'), table, new Uint8Array(4))).toThrow('Only the audit');
    expect(() => [...publishedLines(Object.create(release))]).toThrow('Only a Release made by the audit');
    expect(() => [...publishedLines({ ...release })]).toThrow('Only a Release made by the audit');
  });
});

test('with levels of 0, a cell must still be able to move by one unit', async () => {
  const { table, job } = await jjTable(jjRow([[5, 'u', 0], [7]]));
  expect((await auditPattern(table, job, Uint8Array.of(1, 0, 0))).underProtected).toBe(1);
  expect((await auditPattern(table, job, Uint8Array.of(1, 1, 0))).ranges).toMatchObject([
    { lower: 0, upper: 12, protected: true },
  ]);
});

async function forProtectedTables(effort, numRuns, check) {
  await fc.assert(
    fc.property(surveys, fc.nat(), async (survey, pick) => {
      const { table, job } = await tableOfSurvey(survey, { method: { effort } });
      const { claim } = await protectTable(table, job);
      fc.pre(claim.witnesses.length > 0);
      await check({ table, job, claim, choose: (list) => list[pick % list.length] });
    }),
    { numRuns },
  );
}

test('a witness with any one entry tampered with is refused', () =>
  forProtectedTables('fast', 80, ({ table, claim, choose }) => {
    expect(audit(table, claim).safe).toBe(true);
    const { values } = choose(claim.witnesses);
    values[choose([...values.keys()])] += 1e-6 * Math.max(...values.map(Math.abs));
    expect(audit(table, claim).safe).toBe(false);
  }));

test('a pattern with one needed cell published is refused, with its old witnesses and by a fresh search', () =>
  forProtectedTables('normal', 12, async ({ table, job, claim, choose }) => {
    const secondaries = [...claim.hidden.keys()].filter(
      (cell) => claim.hidden[cell] && table.problem.status[cell] === Status.safe,
    );
    fc.pre(secondaries.length > 0);
    const cell = choose(secondaries);
    const hidden = claim.hidden.with(cell, 0);
    expect(audit(table, { ...claim, hidden }).safe).toBe(false);
    expect(
      audit(table, { hidden, witnesses: claim.witnesses.filter(({ indices }) => !indices.includes(cell)) }).safe,
    ).toBe(false);
    // After the clean-up of a small table, every secondary cell is needed.
    expect((await auditPattern(table, job, hidden, { ranges: 'failing' })).safe).toBe(false);
  }));
