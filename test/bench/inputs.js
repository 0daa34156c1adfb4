// The inputs that several parts share.
import { existsSync, mkdtempSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { generate, generatedIn, reference } from '../support/reference.js';
import { SEED } from '../support/seed.js';

export const CSPLIB = ['cbs', 'dale', 'hier13', 'hier133a', 'hier16', 'nine12', 'ninenew', 'osorio', 'table8'].map(
  (name) => `${name}.jj`,
);

export const publicProblem = (name) => reference(`cases/jj/${CSPLIB.includes(name) ? 'csplib/' : ''}${name}`);

/** A synthetic business survey, generated once for all the parts of a run. No part may write to its folder. */
export function survey(shape, seed = SEED) {
  const cache = process.env.CELLWARD_BENCH_CACHE;
  const folder = join(cache, `${shape}-${seed}`);
  if (!existsSync(folder)) {
    // It is moved into place when finished, so that a part in another process never reads half of it.
    const { at } = generate(shape, seed, mkdtempSync(join(cache, 'draft-')));
    try {
      renameSync(at('.'), folder);
    } catch (error) {
      // The other process may have finished the same survey first.
      if (!existsSync(folder)) throw error;
    }
  }
  return generatedIn(folder);
}

/** The JJ problem of a public table or of a survey. */
export const problemOf = (name) => (/\.jj$/i.test(name) ? publicProblem(name) : survey(name).jj[0]);

/** The job that tabulates a survey's turnover under the 15% rule. `at` gives the path by which it names each file. */
export const surveyJob = ({ at, by }) => ({
  input: { file: at('data.csv') },
  variables: by.map((name) => ({ name, hierarchy: { file: at(`${name}.hrc`) } })),
  tables: [{ by, value: 'turnover' }],
  rules: [{ rule: 'p', p: 15 }],
});

/** The entry of this name, for a part whose inputs are a fixed list. */
export function chosenFrom(entries, name) {
  if (!Object.hasOwn(entries, name)) throw new Error(`The inputs are: ${Object.keys(entries).join(', ')}.`);
  return entries[name];
}
