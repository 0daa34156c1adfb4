import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { scratch } from '../support/files.js';
import { createJudges } from './judges.js';
import { measurePart } from './measure.js';
import { readRequest } from './request.js';
import { runInProcesses } from './schedule.js';

const PARTS = [
  { name: 'a', minutes: 1 },
  { name: 'b', minutes: 2 },
  { name: 'c', minutes: 0, needsAllCores: true },
];

test('only entire parts on the first seed are stored', () => {
  expect(readRequest([], PARTS, 1)).toEqual({ parts: PARTS, jobs: 1, isStored: true });
  expect(readRequest(['a', 'b', '--jobs', '2'], PARTS, 1)).toEqual({
    parts: PARTS.slice(0, 2),
    jobs: 2,
    isStored: true,
  });
  expect(readRequest(['a', 'small-2d'], PARTS, 1)).toMatchObject({ inputs: ['small-2d'], isStored: false });
  expect(readRequest(['a'], PARTS, 2).isStored).toBe(false);
  expect(readRequest(['page'], PARTS, 1).parts).toEqual([]);
});

test.each(['d', 'a b small-2d', 'page a d b', '--jobs 0', '--fast'])('the request "%s" is refused', (words) => {
  expect(() => readRequest(words.split(' '), PARTS, 1)).toThrow(/The parts are: a, b, c|--jobs|--fast/);
});

test('untimed work waits for the last timed run, and an error loses no other row', async () => {
  const events = [];
  const part = {
    inputs: ['first', 'broken', 'unjudged'],
    *measure(input) {
      events.push(`run ${input}`);
      if (input === 'broken') throw new Error('at /some/path');
      yield {
        Table: input,
        async Judge() {
          events.push(`judge ${input}`);
          if (input === 'unjudged') throw new Error('at /some/path');
          return 'safe';
        },
      };
    },
  };
  const { rows, faults } = await measurePart(part, undefined, () => {});
  expect(events).toEqual(['run first', 'run broken', 'run unjudged', 'judge first', 'judge unjudged']);
  expect(rows).toEqual([
    { Table: 'first', Judge: 'safe' },
    { Table: 'unjudged', Judge: 'failed' },
  ]);
  expect(faults).toEqual(['broken', 'unjudged'].map((input) => ({ input, fault: 'the run ended with an error' })));
});

test('a judge gets each file as it was when it was handed over, and the same bytes only once', async () => {
  const { folder, at, read } = scratch();
  const [seen, faults] = [[], []];
  async function run(_, [, published]) {
    const text = read(published.slice(folder.length));
    seen.push(text);
    return text === 'slow' ? undefined : JSON.stringify({ safe: text === 'good', audited: 2, sensitive: 9 });
  }
  const { judge } = createJudges(folder, (fault) => faults.push(fault), run);
  const verdicts = ['good', 'bad', 'good', 'slow'].map((text) => {
    writeFileSync(at('out.csv'), text);
    return judge('problem.jj', at('out.csv'));
  });
  expect(await Promise.all(verdicts.map((verdict) => verdict()))).toEqual([
    'safe, 2 judged',
    'NOT SAFE, 2 judged',
    'safe, 2 judged',
    'did not finish',
  ]);
  expect(seen).toEqual(['good', 'bad', 'slow']);
  expect(faults).toEqual(['a judge found a result unsafe']);
});

test.each([
  [1, /^abc$/],
  [2, /^c(ab|ba)$/],
])('with %i at a time, a part that crashes is named and stops no other', async (jobs, order) => {
  const { at, read } = scratch({
    'part.cjs': `require('node:fs').appendFileSync(__dirname + '/ran', process.argv[2]);
      process.exit(process.argv[2] === 'a' ? 1 : 0);`,
  });
  expect(await runInProcesses(PARTS, jobs, [process.execPath, at('part.cjs')])).toEqual(['a']);
  expect(read('ran')).toMatch(order);
});
