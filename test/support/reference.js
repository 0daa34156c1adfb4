// The reference folder holds outside data, the table generator and the independent judge.
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';

export const ROOT = resolve(import.meta.dirname, '../..');
const folder = resolve(ROOT, process.env.CELLWARD_REFERENCE ?? '../shared');

export const reference = (path) => join(folder, path);
export const hasReference = existsSync(reference('tools/check.mjs'));

if (!hasReference) {
  const message = `There is no reference folder at ${folder}. Set CELLWARD_REFERENCE to run the tests that need it.`;
  if (process.env.CI === 'true') throw new Error(message);
  console.warn(message);
}

const DIMENSIONS = ['activity', 'region', 'size', 'form'];

/** Generates a table, and returns the arguments that name it as a JJ problem and as records. */
export function generate(shape, seed, into) {
  const folder = join(into, `${shape}-${seed}`);
  execFileSync(process.execPath, [reference('tools/generate.mjs'), shape, folder, String(seed)]);
  return generatedIn(folder);
}

/** What `generate` returns, for a table that it has already written to this folder. */
export function generatedIn(folder) {
  const at = (name) => join(folder, name);
  const by = DIMENSIONS.filter((name) => existsSync(at(`${name}.hrc`)));
  const table = ['--by', by.join(), ...by.flatMap((name) => ['--hierarchy', `${name}=${at(`${name}.hrc`)}`])];
  return {
    at,
    by,
    table,
    jj: [at('problem.jj')],
    data: [at('data.csv'), ...table, '--value', 'turnover', '--rule', 'P(15)'],
  };
}

export function judge(...args) {
  return judgeWithin(undefined, 'check.mjs', ...args);
}

/** The judge of the levels against insiders. */
export function judgeInsiders(...args) {
  return judgeWithin(undefined, 'check-insiders.mjs', ...args);
}

/** Undefined if the judge has not finished in time. */
export function judgeWithin(seconds, tool, ...args) {
  const { stdout, stderr, signal } = spawnSync(process.execPath, [reference(`tools/${tool}`), ...args], {
    cwd: ROOT,
    timeout: seconds && 1000 * seconds,
    encoding: 'utf8',
  });
  if (signal && seconds) return undefined;
  if (!stdout) throw new Error(stderr);
  return JSON.parse(stdout);
}
