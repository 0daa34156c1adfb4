import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { BIN } from '../support/cli.js';

const PROBE = new URL('./probe.js', import.meta.url);

const secondsSince = (started) => Math.round(performance.now() - started) / 1000;

export async function timed(work) {
  const started = performance.now();
  await work();
  return secondsSince(started);
}

/**
 * Runs the command line, or the one at `program`. Its seconds include reading, the audit and writing. A command that is
 * ended after `mostSeconds` has no figures. With `mayFindNothing`, a run without a safe result is not an error.
 */
export function measured(args, out, { mostSeconds, mayFindNothing, program = BIN } = {}) {
  const started = performance.now();
  const hasReport = args[0] !== 'tabulate';
  const outputs = ['--out', out, ...(hasReport ? ['--report', `${out}.json`] : [])];
  const { status, stderr } = spawnSync(process.execPath, [`--import=${PROBE}`, program, ...args, ...outputs], {
    encoding: 'utf8',
    stdio: ['ignore', 'ignore', 'pipe'],
    ...(mostSeconds && { timeout: 1000 * mostSeconds, killSignal: 'SIGKILL' }),
  });
  const seconds = secondsSince(started);
  if (status === null && seconds >= mostSeconds) return undefined;
  if (status !== 0 && !(mayFindNothing && status === 1)) throw new Error(stderr);
  const { MB, firstSeconds = seconds } = JSON.parse(/^probe (.*)/m.exec(stderr)[1]);
  return { report: hasReport && JSON.parse(readFileSync(`${out}.json`, 'utf8')), seconds, firstSeconds, MB };
}

export const ABOVE_BOUND = 'Above bound, %';
export const FIRST_RESULT = 'First result, s';

/** The columns that describe a measured run of `protect`. */
export const lossColumns = ({ report, seconds, MB }) => ({
  Loss: report.loss,
  'Lower bound': report.optimal ? 'proved' : Math.floor(report.lowerBound ?? 0),
  [ABOVE_BOUND]: report.optimal ? 0 : report.lowerBound ? 100 * (report.loss / report.lowerBound - 1) : '',
  Seconds: seconds,
  MB,
});

export const protect = (args, out) => lossColumns(measured(['protect', ...args], out));
