import { readFileSync } from 'node:fs';
import { cellward } from '../support/cli.js';
import { judgeWithin } from '../support/reference.js';

export { SEED } from '../support/seed.js';

const JUDGE_SECONDS = 120;
const PEAK = new URL('./peak-memory.js', import.meta.url);

/** Runs the command line. Its seconds include reading, the audit and writing. */
export function measured(args, out) {
  const started = performance.now();
  const hasReport = args[0] !== 'tabulate';
  const { status, stderr } = cellward([...args, '--out', out, ...(hasReport ? ['--report', `${out}.json`] : [])], {
    env: { ...process.env, NODE_OPTIONS: `--import=${PEAK}` },
  });
  if (status !== 0) throw new Error(stderr);
  const seconds = ((performance.now() - started) / 1000).toFixed(1);
  return {
    report: hasReport && JSON.parse(readFileSync(`${out}.json`, 'utf8')),
    seconds,
    MB: Number(/peak (\d+)/.exec(stderr)[1]),
  };
}

export function protect(args, out) {
  const { report, seconds, MB } = measured(['protect', ...args], out);
  return {
    loss: report.loss,
    'lower bound': report.optimal ? 'proved' : Math.floor(report.lowerBound ?? 0),
    seconds,
    MB,
  };
}

export const verdict = (...args) => verdictOf('check.mjs', args);

export const insiderVerdict = (...args) => verdictOf('check-insiders.mjs', args);

function verdictOf(tool, args) {
  const judged = judgeWithin(JUDGE_SECONDS, tool, ...args);
  if (!judged) return 'did not finish';
  const { safe, audited, sensitive } = judged;
  if (!safe) process.exitCode = 1;
  return `${safe ? 'safe' : 'NOT SAFE'}, ${audited === sensitive ? 'all' : audited} judged`;
}

export async function timed(work) {
  const started = performance.now();
  await work();
  return (performance.now() - started) / 1000;
}
