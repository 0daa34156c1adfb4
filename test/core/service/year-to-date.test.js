import { expect, test } from 'vitest';
import { asEarlier, publishedLines } from '../../../core/service/index.ts';
import { protect, tableOf } from '../../support/tables.js';

const recordsOf = (q) =>
  ['A', 'B', 'C'].flatMap((a, i) =>
    a === 'A' && q === 4
      ? [{ firm: 'A0', quarter: 'Q4', a, v: 900 }]
      : [0, 1, 2, 3, 4].map((k) => ({ firm: a + k, quarter: `Q${q}`, a, v: 300 + 200 * i + 7 * k + q })),
  );
const QUARTERS = [1, 2, 3, 4].map(recordsOf);
const csv = (records) => [Object.keys(records[0]), ...records.map(Object.values)].join('\n');
const options = { value: 'v', contributor: 'firm', rules: 'P(15)' };
const figureOfA = (file) => Number(/^A,(.*)$/m.exec(file)[1]);

// The firm A0 is alone in the fourth quarter, where its figure is hidden.
test.each([
  ['nine months in one file', [QUARTERS.slice(0, 3).flat(), QUARTERS[3]], QUARTERS.flat()],
  ['quarters whose column the year lacks', QUARTERS, QUARTERS.flat().map(({ quarter: _, ...rest }) => rest)],
])('the year does not give a hidden quarter away, after %s', async (_, parts, year) => {
  const files = { 'data.csv': csv(year) };
  const earlier = [];
  for (const [i, part] of parts.entries()) {
    files[`d${i}.csv`] = csv(part);
    const { job, release } = await protect(tableOf(files, { ...options, input: { file: `d${i}.csv` } }));
    files[`p${i}.csv`] = [...publishedLines(release)].join('');
    earlier.push(asEarlier(job, `p${i}.csv`));
  }
  const { release } = await protect(tableOf(files, { ...options, earlier }));
  const whole = figureOfA([...publishedLines(release)].join(''));
  expect(earlier.slice(0, -1).reduce((rest, { published }) => rest - figureOfA(files[published]), whole)).toBeNaN();
});

test('a year whose records cannot be found in its quarters gets a warning', async () => {
  const year = [...Map.groupBy(QUARTERS.flat(), ({ firm }) => firm).values()].map((own) => ({
    firm: own[0].firm,
    a: own[0].a,
    v: own.reduce((sum, { v }) => sum + v, 0),
  }));
  const files = { 'data.csv': csv(year), 'q1.csv': csv(QUARTERS[0]) };
  const { job, release } = await protect(tableOf(files, { ...options, input: { file: 'q1.csv' } }));
  files['out.csv'] = [...publishedLines(release)].join('');
  const { table } = await tableOf(files, { ...options, earlier: [asEarlier(job, 'out.csv')] });
  expect(table.notes.join()).toMatch(/far below the present one.*not in the proof/);
});
