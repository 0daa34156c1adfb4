import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { METHODS } from '../../../core/service/index.ts';
import { cellward } from '../../support/cli.js';
import { range, verdictsIn } from '../findings.js';
import { CSPLIB, problemOf } from '../inputs.js';
import { isSafe } from '../judges.js';
import { fixed, listed } from '../markdown.js';
import { againstReleased, NOT_COMPARED } from '../released.js';
import { FIRST_RESULT, measured, protect } from '../timing.js';

const UNIT_COST = ['--method', 'cta', '--cost', 'unit'];

/** The densest of the public problems, on which a first table is hard to find. */
const DENSE = 'nine12.jj';
/** The released commit is stopped after this long. A round figure, not measured. */
const RELEASED_SECONDS = 120;

export const adjustment = {
  name: 'adjustment',
  title: 'Controlled tabular adjustment',
  about: [
    `The loss here is the total absolute change of the cells (\`--cost unit\`). _All up_ is the loss of one linear program
    that moves every sensitive cell up. The default algorithm, \`auto\`, chooses a direction for each, and the ratio is its
    loss divided by that one. Times and memory are for \`auto\`. The released commit is run on ${DENSE} only, and
    "under" means that it was stopped after ${RELEASED_SECONDS} s.`,
  ],
  inputs: ['small-3d', 'medium-2d', 'medium-3d', 'large-1h2d', DENSE],
  minutes: 4,
  decimals: { Ratio: 3 },
  *measure(shape, { folder, judge }) {
    const [file, out] = [problemOf(shape), join(folder, 'out.csv')];
    const allUp = protect([file, ...UNIT_COST, '--algorithm', 'lp', '--directions', 'up'], out).Loss;
    const args = ['protect', file, ...UNIT_COST];
    const run = measured(args, out);
    yield {
      Table: shape,
      'All up': allUp,
      '`auto`': run.report.loss,
      Ratio: run.report.loss / allUp,
      Seconds: run.seconds,
      MB: run.MB,
      [FIRST_RESULT]: run.firstSeconds,
      ...(shape === DENSE ? againstReleased(run, args, out, RELEASED_SECONDS) : NOT_COMPARED),
      Judge: judge(file, out, '--method', 'cta'),
    };
  },
  findings: (rows) =>
    `Choosing the directions saves ${range(rows.map((row) => 100 * (1 - row.Ratio)))}% of the change. ${verdictsIn(rows)}`,
};

/** The time that each algorithm is given. */
const EQUAL_SECONDS = 10;

/** One verdict for all the algorithms that gave a table: the first that is not "safe", if there is one. */
async function jointVerdict(runs) {
  let verdict = '';
  for (const { algorithm, judged } of runs.filter((run) => run.judged)) {
    verdict = await judged();
    if (!isSafe(verdict)) return `\`${algorithm}\`: ${verdict}`;
  }
  return verdict;
}

export const algorithms = {
  name: 'algorithms',
  title: 'The algorithms of adjustment',
  about: [
    `Each algorithm of adjustment is given ${EQUAL_SECONDS} seconds on the same problem. _Least_ is the least total absolute
    change that any of them reached, and each algorithm's column is its loss as a ratio to that. "None" means that it had
    no table when the time ran out. These figures depend on the machine's speed. The judge checks every table of a row.`,
  ],
  inputs: ['medium-2d', ...CSPLIB],
  minutes: 8,
  *measure(name, { folder, judge }) {
    const [file, out] = [problemOf(name), join(folder, 'out.csv')];
    const runs = METHODS.filter((method) => method.name === 'cta').map(({ algorithm }) => {
      const flags = [...UNIT_COST, '--algorithm', algorithm, '--time-limit', String(EQUAL_SECONDS)];
      const { status } = cellward(['protect', file, ...flags, '--out', out, '--report', `${out}.json`]);
      if (status !== 0) return { algorithm, loss: Infinity };
      const { loss } = JSON.parse(readFileSync(`${out}.json`, 'utf8'));
      return { algorithm, loss, judged: judge(file, out, '--method', 'cta') };
    });
    const least = Math.min(...runs.map(({ loss }) => loss));
    const ratioOf = (loss) => (loss === Infinity ? 'none' : fixed(loss / least, 3));
    yield {
      Table: name,
      Least: least === Infinity ? 'none' : least,
      ...Object.fromEntries(runs.map(({ algorithm, loss }) => [`\`${algorithm}\``, ratioOf(loss)])),
      Judge: () => jointVerdict(runs),
    };
  },
  findings(rows) {
    const unsolved = rows.filter((row) => row.Least === 'none').map((row) => row.Table);
    return unsolved.length > 0 ? `On ${listed(unsolved)}, no algorithm has a table in that time.` : '';
  },
};
