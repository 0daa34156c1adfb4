import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { distributionsOf } from '../../../core/microdata/distributions.ts';
import { individualRisk } from '../../../core/microdata/risk/individual.ts';
import { linkageRate } from '../../../core/microdata/risk/linkage.ts';
import { riskOf } from '../../../core/microdata/risk/risk.ts';
import { riskReport } from '../../../core/service/records/risk.ts';
import { memoryFiles } from '../../support/files.js';
import { csvOf, loadedFrom } from '../../support/records.js';

async function riskIn(text, columns, rest) {
  const { loaded, job } = await loadedFrom(memoryFiles({ 'data.csv': text }), columns, {}, rest);
  return riskReport(loaded, job);
}

test('classes, uniques, diversity and the riskiest record are counted', async () => {
  const text = 'sex,town,ill,w\nm,A,no,10\nm,A,yes,10\nm,A,no,10\nf,A,yes,1\nf,A,yes,1\nf,B,no,50\n';
  const risk = await riskIn(text, ['sex', 'town', { name: 'ill', role: 'sensitive' }, { name: 'w', role: 'weight' }]);
  expect(risk).toMatchObject({ records: 6, groups: 3, smallestGroup: 1, uniques: 1, belowK: 3, largestRisk: 0.5 });
  expect(risk).toMatchObject({ diversity: 1, entropyDiversity: 1, withoutDiversity: 3, untouched: ['ill', 'w'] });
  expect(risk.sizes.slice(0, 4).map(({ records }) => records)).toEqual([1, 2, 3, 0]);
  expect(risk.riskiest.slice(1, 3)).toEqual([
    { record: 5, size: 2, risk: 0.5, values: ['f', 'A'] },
    { record: 6, size: 1, risk: expect.closeTo(Math.log(50) / 49, 12), values: ['f', 'B'] },
  ]);
});

test('risk and distributions follow what each key shows, even if the keys divide the records differently', async () => {
  const files = memoryFiles({ 'data.csv': 'sex,town\nm,A\nm,B\nf,A\nf,B\n' });
  const { set } = (await loadedFrom(files, ['sex', 'town'], {})).loaded;
  const shown = [
    { texts: ['m', 'f'], index: Int32Array.of(0, 0, 1, 1), loss: 0 },
    { texts: ['*', 'A', 'B'], index: Int32Array.of(0, 0, 1, 2), loss: 50 },
  ];
  const risk = riskOf(set, { k: 2, missingMeans: 'category' }, shown);
  expect(risk).toMatchObject({ groups: 3, uniques: 2, belowK: 2 });
  expect(risk.riskiest.map(({ values }) => values.join())).toEqual(['f,A', 'f,B', 'm,*', 'm,*']);
  expect(distributionsOf(set, shown).map(({ bars }) => bars.map(({ after }) => after))).toEqual([
    [2, 2],
    [1, 1],
  ]);
});

test('the individual risk is its integral', () => {
  const STEPS = 200_000;
  for (const f of [1, 2, 3, 10, 29, 30, 80]) {
    for (const p of [0.002, 0.05, 0.39, 0.41, 0.9, 1]) {
      let integral = 0;
      for (let y = 0.5 / STEPS; y < 1; y += 1 / STEPS) integral += (y ** (f - 1) * p) / (p + (1 - p) * y) / STEPS;
      expect(individualRisk(f, f / p) / integral).toBeCloseTo(1, 5);
    }
  }
});

test('a missing key is a category, or matches any value', () =>
  fc.assert(
    fc.asyncProperty(
      fc.array(fc.array(fc.constantFrom('a', 'b', 'c', '?'), { minLength: 3, maxLength: 3 }), {
        minLength: 1,
        maxLength: 25,
      }),
      fc.constantFrom('category', 'any'),
      async (records, missingMeans) => {
        const agree = (a, b) => a === b || (missingMeans === 'any' && (a === '?' || b === '?'));
        const sizes = records.map(
          (record) => records.filter((other) => record.every((code, j) => agree(code, other[j]))).length,
        );
        expect(await riskIn(csvOf(['x', 'y', 'z'], records), ['x', 'y', 'z'], { missingMeans })).toMatchObject({
          smallestGroup: Math.min(...sizes),
          uniques: sizes.filter((size) => size === 1).length,
          belowK: sizes.filter((size) => size < 3).length,
        });
      },
    ),
  ));

test('linkage counts a tie among t records as 1/t', () => {
  const rate = (original, published) =>
    linkageRate([{ original: Float64Array.from(original), published: Float64Array.from(published) }]);
  expect(rate([1, 2, 10, 11], [1, 2, 10, 11])).toBe(1);
  expect(rate([1, 2, 10, 11], [1.5, 1.5, 10.5, 10.5])).toBe(0.5);
  expect(rate([1, 2, 10, 11], [11, 10, 2, 1])).toBe(0);
});
