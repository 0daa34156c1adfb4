import { readFileSync } from 'node:fs';
import { cellward } from '../support/cli.js';

const PEAK = new URL('./peak-memory.js', import.meta.url);

const secondsSince = (started) => Math.round(performance.now() - started) / 1000;

export async function timed(work) {
  const started = performance.now();
  await work();
  return secondsSince(started);
}

/** Runs the command line. Its seconds include reading, the audit and writing. */
export function measured(args, out, { mostSeconds } = {}) {
  const started = performance.now();
  const hasReport = args[0] !== 'tabulate';
  const { status, stderr } = cellward([...args, '--out', out, ...(hasReport ? ['--report', `${out}.json`] : [])], {
    ...(mostSeconds && { timeout: 1000 * mostSeconds, killSignal: 'SIGKILL' }),
    env: { ...process.env, NODE_OPTIONS: `--import=${PEAK}` },
  });
  // A command that was ended at its limit has no figures.
  if (mostSeconds && status === null && performance.now() - started >= 1000 * mostSeconds) return undefined;
  if (status !== 0) throw new Error(stderr);
  const seconds = secondsSince(started);
  return {
    report: hasReport && JSON.parse(readFileSync(`${out}.json`, 'utf8')),
    seconds,
    MB: Number(/peak (\d+)/.exec(stderr)[1]),
  };
}

/** The columns that describe a measured run of `protect`. */
export const lossColumns = ({ report, seconds, MB }) => ({
  Loss: report.loss,
  'Lower bound': report.optimal ? 'proved' : Math.floor(report.lowerBound ?? 0),
  Seconds: seconds,
  MB,
});

export const protect = (args, out) => lossColumns(measured(['protect', ...args], out));
