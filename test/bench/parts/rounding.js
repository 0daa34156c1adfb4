import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { randomNumbers } from '../../../core/solve/random.ts';
import { SEED } from '../../support/seed.js';
import { verdictsIn } from '../findings.js';
import { survey } from '../inputs.js';
import { againstReleased, NOT_COMPARED } from '../released.js';
import { lossColumns, measured } from '../timing.js';

const METHOD = ['--method', 'round', '--base', '5'];
const FIVE_WAY = '3⁵';
const COMPARED = 'medium-3d';

function rounded(name, table, out) {
  const args = ['protect', ...table, '--rule', 'FREQ(3,30)', ...METHOD];
  const run = measured(args, out);
  return {
    Table: name,
    ...lossColumns(run),
    ...(name === COMPARED ? againstReleased(run, args, out) : NOT_COMPARED),
    'Further steps': run.report.steps,
    'Cells a step further': run.report.beyondAdjacent,
  };
}

/** Writes random records with five variables of three codes each, and returns the arguments that tabulate them. */
function fiveWayTable(file) {
  const random = randomNumbers(SEED);
  const records = Array.from({ length: 1500 }, () => Array.from('abcde', () => Math.floor(3 * random())));
  writeFileSync(file, ['a,b,c,d,e', ...records].join('\n'));
  return [file, '--by', 'a,b,c,d,e'];
}

export const rounding = {
  name: 'rounding',
  title: 'Controlled rounding',
  about: [
    `Tables of counts are rounded to base 5, under the rule \`FREQ(3,30)\`. The table ${FIVE_WAY} has five dimensions of
    three codes each, and the judge is not given it. The released commit is run on ${COMPARED} only.`,
    `Each cell should go to one of the two multiples next to its value, but beyond two dimensions there may be no such
    rounding that adds up. _Further steps_ is the most multiples by which any cell went beyond those two, and the next
    column counts the cells that went beyond them.`,
  ],
  inputs: ['large-1h2d', 'medium-2d', 'medium-3d', FIVE_WAY],
  minutes: 1,
  *measure(name, { folder, judge }) {
    const out = join(folder, 'out.csv');
    if (name === FIVE_WAY) {
      yield rounded(name, fiveWayTable(join(folder, 'five.csv')), out);
      return;
    }
    const { at, data, table } = survey(name);
    yield {
      ...rounded(name, [data[0], ...table], out),
      Judge: judge(at('counts.jj'), out, ...METHOD, '--cells', at('cells.csv')),
    };
  },
  findings: (rows) => verdictsIn(rows),
};
