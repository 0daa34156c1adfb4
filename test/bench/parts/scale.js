import { join } from 'node:path';
import { chosenFrom, randomTable, survey } from '../inputs.js';
import { fixed } from '../markdown.js';
import { againstReleased, TIME_RATIO } from '../released.js';
import { measured } from '../timing.js';

const CUBE = '100×100×100';

export const tabulating = {
  name: 'tabulating',
  title: 'Tabulating a million cells',
  about: [
    `The command \`tabulate\` reads the records, applies the rule, and writes every cell as CSV. The table ${CUBE} has
    4 million random records and no hierarchy. The survey huge-3d has 10 million records, and two hierarchies.`,
  ],
  inputs: [CUBE, 'huge-3d'],
  minutes: 1.5,
  async *measure(name, { folder }) {
    const table = name === CUBE ? await randomTable(join(folder, 'cube.csv'), [100, 100, 100]) : survey(name).data;
    const [args, out] = [['tabulate', ...table], join(folder, 'out.csv')];
    const run = measured(args, out);
    yield { Table: name, Seconds: run.seconds, MB: run.MB, [TIME_RATIO]: againstReleased(run, args, out)[TIME_RATIO] };
  },
};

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
      const table = await randomTable(join(folder, `scale.${extension}`), [times * firstSide, ...otherSides]);
      const limit = { mostSeconds: command === 'protect' ? MOST_SECONDS : undefined };
      runs.push(measured([command, ...table, ...flags], join(folder, 'out.csv'), limit));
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
