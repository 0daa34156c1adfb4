import { join } from 'node:path';
import { verdictsIn } from '../findings.js';
import { chosenFrom, problemOf, survey } from '../inputs.js';
import { listed } from '../markdown.js';
import { measured } from '../timing.js';

const GUARDS = {
  'small-3d': 'full',
  'small-4d': 'intervals',
  'medium-2d': 'full',
  'medium-3d': 'intervals',
  'hier13.jj': 'intervals',
};

export const stopping = {
  name: 'stopping',
  title: 'Stopping early',
  about: [
    `Each table is protected at the default effort, and then again with \`--time-limit\` at a tenth of that command's
    seconds. The limit is on the search, so reading, the audit and writing come on top of it. _Ratio_ is the stopped run's
    loss divided by the finished run's. These figures depend on the machine's speed.`,
  ],
  inputs: Object.keys(GUARDS),
  minutes: 2,
  decimals: { 'Limit, s': 1, 'Stopped run, s': 1, Ratio: 2 },
  *measure(name, { folder, judge }) {
    const guard = chosenFrom(GUARDS, name);
    const table = name.endsWith('.jj') ? undefined : survey(name);
    const args = ['protect', ...(table?.data ?? [problemOf(name)]), '--guard', guard];
    const finished = measured(args, join(folder, 'finished.csv'));
    const [limit, out] = [finished.seconds / 10, join(folder, 'stopped.csv')];
    const { report, seconds } = measured([...args, '--time-limit', limit.toFixed(2)], out, { mayFindNothing: true });
    const judgeFlags = table ? ['--cells', table.at('cells.csv'), '--sample', '20'] : ['--sample', '2'];
    yield {
      Table: name,
      Guard: guard,
      Seconds: finished.seconds,
      'Limit, s': limit,
      'Stopped run, s': seconds,
      'Safe result': report.safe ? 'yes' : 'no',
      Ratio: report.safe ? report.loss / finished.report.loss : '',
      Judge: report.safe ? judge(problemOf(name), out, ...judgeFlags) : '',
    };
  },
  findings(rows) {
    const without = rows.filter((row) => row['Safe result'] === 'no').map((row) => row.Table);
    const outcome =
      without.length > 0 ? `On ${listed(without)}, that is too soon for a result.` : 'Every stopped run has a result.';
    return `${outcome} ${verdictsIn(rows)}`;
  },
};
