import { join } from 'node:path';
import writeWorkbook from 'write-excel-file/node';
import { writeOutputs } from '../../../core/formats/output.ts';
import { randomNumbers } from '../../../core/solve/random.ts';
import { SEED } from '../../support/seed.js';
import { chosenFrom } from '../inputs.js';
import { fixed } from '../markdown.js';
import { measured } from '../timing.js';

/** A header and random records, four to a cell on average, for a table with these numbers of codes. */
function* rowsOf(sides, count = 4 * sides.reduce((all, side) => all * side)) {
  const random = randomNumbers(SEED);
  yield [...sides.map((_, d) => `d${d}`), 'v'];
  for (let i = 0; i < count; i++)
    yield [...sides.map((side) => `c${Math.floor(side * random())}`), Math.ceil(Math.exp(4 + 3 * random()))];
}

/** Each job's label, its command, its file's extension, and its numbers of codes at the usual size. */
const JOBS = {
  tabulate: ['`tabulate`, 1 million cells', ['tabulate'], 'csv', [100, 100, 100]],
  workbook: ['`tabulate`, a workbook of 100,000 records', ['tabulate'], 'xlsx', [250, 100]],
  suppress: ['`suppress --effort fast`, 12,000 cells', ['protect', '--effort', 'fast'], 'csv', [120, 100]],
  round: ['`round`, 12,000 cells', ['protect', '--method', 'round'], 'csv', [120, 100]],
};

/** A protection is given up after this long. A round figure, not measured. */
const MOST_SECONDS = 90;

export const scale = {
  name: 'scale',
  title: 'Entire commands',
  about: [
    `Each command runs on random records, four to a cell on average, and then again with one dimension ten times as long.
    The job's name gives the first size. A ratio of ten means that time or memory grows in proportion to the table.
    A protection that takes over ${MOST_SECONDS} s is stopped. \`round\` is given no base, so it searches for one at which the levels hold.`,
  ],
  inputs: Object.keys(JOBS),
  minutes: 4,
  decimals: { 'Times as long': 1, 'Times as much': 1 },
  async *measure(name, { folder }) {
    const [label, [command, ...flags], extension, [firstSide, ...otherSides]] = chosenFrom(JOBS, name);
    const runs = [];
    for (const times of [1, 10]) {
      const [file, sides] = [join(folder, `scale.${extension}`), [times * firstSide, ...otherSides]];
      if (extension === 'xlsx') await writeWorkbook([...rowsOf(sides)]).toFile(file);
      else await writeOutputs([{ path: file, content: rowsOf(sides).map((row) => `${row}\n`) }]);
      const table = ['--by', sides.map((_, d) => `d${d}`).join(), '--value', 'v', '--rule', 'P(15)'];
      const limit = { mostSeconds: command === 'protect' ? MOST_SECONDS : undefined };
      runs.push(measured([command, file, ...table, ...flags], join(folder, 'out.csv'), limit));
    }
    const [usual, tenfold] = runs;
    yield {
      Job: label,
      Seconds: runs.map((run) => (run ? fixed(run.seconds, 1) : `over ${MOST_SECONDS}`)).join(' → '),
      'Times as long': usual && tenfold ? tenfold.seconds / usual.seconds : '',
      MB: runs.map((run) => (run ? fixed(run.MB, 0) : 'not known')).join(' → '),
      'Times as much': usual && tenfold ? tenfold.MB / usual.MB : '',
    };
  },
};
