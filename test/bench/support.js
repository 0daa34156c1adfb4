import { readFileSync } from 'node:fs';
import { cellward } from '../support/cli.js';
import { judgeWithin } from '../support/reference.js';

const JUDGE_SECONDS = 120;
export const SEED = Number(process.env.CELLWARD_SEED ?? 1);
const PEAK = new URL('./peak-memory.js', import.meta.url);

/** Runs the command line. Its seconds include reading, tabulating, the audit and writing. */
export function protect(args, out) {
  const started = performance.now();
  const { status, stderr } = cellward(['protect', ...args, '--out', out, '--report', `${out}.json`], {
    env: { ...process.env, NODE_OPTIONS: `--import=${PEAK}` },
  });
  if (status !== 0) throw new Error(stderr);
  const seconds = ((performance.now() - started) / 1000).toFixed(1);
  const { loss, lowerBound, optimal } = JSON.parse(readFileSync(`${out}.json`, 'utf8'));
  return {
    loss,
    'lower bound': optimal ? 'proved' : Math.floor(lowerBound ?? 0),
    seconds,
    MB: Number(/peak (\d+)/.exec(stderr)[1]),
  };
}

export function verdict(...args) {
  const judged = judgeWithin(JUDGE_SECONDS, ...args);
  if (!judged) return 'did not finish';
  const { safe, audited, sensitive } = judged;
  if (!safe) process.exitCode = 1;
  return `${safe ? 'safe' : 'NOT SAFE'}, ${audited === sensitive ? 'all' : audited} judged`;
}
