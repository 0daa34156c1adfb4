// The reference folder's judges, which share no code with Cellward.
import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, reference } from '../support/reference.js';

/** A judge that takes longer is stopped. A round figure, not measured. */
export const JUDGE_SECONDS = 120;

export const UNFINISHED = 'did not finish';
export const isSafe = (verdict) => verdict.startsWith('safe');

/** What a judge prints, or undefined if it has not finished in time. It also exits with 1 on an unsafe table. */
function runJudge(tool, args) {
  return new Promise((resolve, reject) => {
    const options = { cwd: ROOT, timeout: 1000 * JUDGE_SECONDS };
    execFile(process.execPath, [reference(`tools/${tool}`), ...args], options, (error, stdout, stderr) => {
      if (error?.killed) resolve(undefined);
      else if (stdout) resolve(stdout);
      else reject(new Error(stderr));
    });
  });
}

/**
 * `judge` and `judgeInsiders` take a problem, a published file and flags, and return a function that gives the verdict
 * later. They copy the published file at once, since the next run overwrites it. The same bytes are judged only once.
 */
export function createJudges(folder, fail, run = runJudge) {
  const verdicts = new Map();

  async function verdictOf(tool, args) {
    const printed = await run(tool, args);
    if (!printed) return UNFINISHED;
    const { safe, audited, sensitive } = JSON.parse(printed);
    if (!safe) fail('a judge found a result unsafe');
    return `${safe ? 'safe' : 'NOT SAFE'}, ${audited === sensitive ? 'all' : audited} judged`;
  }

  function later(tool, problem, published, flags) {
    const bytes = readFileSync(published);
    const copy = join(folder, `${createHash('sha256').update(bytes).digest('hex')}.csv`);
    writeFileSync(copy, bytes);
    const args = [problem, copy, ...flags];
    const key = JSON.stringify([tool, args]);
    return () => {
      if (!verdicts.has(key)) verdicts.set(key, verdictOf(tool, args));
      return verdicts.get(key);
    };
  }

  return {
    judge: (problem, published, ...flags) => later('check.mjs', problem, published, flags),
    judgeInsiders: (problem, published, ...flags) => later('check-insiders.mjs', problem, published, flags),
  };
}
