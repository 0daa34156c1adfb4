// The inputs that several parts share.
import writeWorkbook from 'write-excel-file/node';
import { writeOutputs } from '../../core/formats/output.ts';
import { randomNumbers } from '../../core/solve/random.ts';
import { generate, generatedIn, reference } from '../support/reference.js';
import { SEED } from '../support/seed.js';
import { cachedFolder } from './cache.js';

export const CSPLIB = ['cbs', 'dale', 'hier13', 'hier133a', 'hier16', 'nine12', 'ninenew', 'osorio', 'table8'].map(
  (name) => `${name}.jj`,
);

export const publicProblem = (name) => reference(`cases/jj/${CSPLIB.includes(name) ? 'csplib/' : ''}${name}`);

/** A synthetic business survey. No part may write to its folder. */
export const survey = (shape, seed = SEED) =>
  generatedIn(cachedFolder(`${shape}-${seed}`, (draft) => generate(shape, seed, draft).at('.')));

/** A header and random records, four to a cell on average, for a table with these numbers of codes. */
function* randomRecords(sides, count = 4 * sides.reduce((all, side) => all * side)) {
  const random = randomNumbers(SEED);
  yield [...sides.map((_, d) => `d${d}`), 'v'];
  for (let i = 0; i < count; i++)
    yield [...sides.map((side) => `c${Math.floor(side * random())}`), Math.ceil(Math.exp(4 + 3 * random()))];
}

/** Writes those records as CSV or as a workbook, and returns the arguments that tabulate them. */
export async function randomTable(file, sides) {
  if (file.endsWith('.xlsx')) await writeWorkbook([...randomRecords(sides)]).toFile(file);
  else await writeOutputs([{ path: file, content: randomRecords(sides).map((row) => `${row}\n`) }]);
  return [file, '--by', sides.map((_, d) => `d${d}`).join(), '--value', 'v', '--rule', 'P(15)'];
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
