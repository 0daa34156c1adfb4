import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { SEED } from '../../support/seed.js';
import { chosenFrom, survey, surveyJob } from '../inputs.js';
import { editionsOf, MEASURES, TABLES } from '../publication-data.js';
import { measured } from '../timing.js';

const total = (numbers) => numbers.reduce((sum, number) => sum + number, 0);
const mean = (numbers) => total(numbers) / numbers.length;

export const publications = {
  name: 'publications',
  title: 'Publications',
  about: [
    `The records of medium-3d get five more classifications and six more amounts, and are published as six linked tables, three
    of them three-way. The guard and the effort are the default. Four measures are first protected one by one, which is not safe
    if an identity ties them, and then in one proof, with a shared pattern and with separate ones. _Lost_ is the mean over the
    measures of the share of each one's value that lies in cells which are hidden without being sensitive. A shared pattern
    loses a cell wherever any measure is sensitive, so it loses more.`,
    `The last row corrects 1% of the records, and protects the new edition together with the shared release, starting from its
    witnesses. _Ratio_ sets a run's seconds against those of the measures one by one, and the correction's against those of
    the release that it corrects.`,
  ],
  inputs: Object.keys(MEASURES),
  minutes: 25,
  decimals: { 'Lost, %': 2, Ratio: 2 },
  async *measure(name, { folder }) {
    const [measures, table] = [chosenFrom(MEASURES, name), survey('medium-3d')];
    const at = (file) => join(folder, file);
    const { first, corrected } = editionsOf(table.at('data.csv'), SEED);
    writeFileSync(at('first.csv'), first);
    writeFileSync(at('corrected.csv'), corrected);
    const { variables, rules } = surveyJob(table);
    const settings = { variables, rules, tables: TABLES.map((by) => ({ by })), measures };
    function run(label, job, ...flags) {
      writeFileSync(at(`${label}.json`), JSON.stringify({ input: { file: 'first.csv' }, ...settings, ...job }));
      return measured(['protect', at(`${label}.json`), ...flags], at(`${label}.csv`));
    }
    const row = (Run, runs, against) => ({
      Measures: name,
      Run,
      Secondary: total(runs.map(({ report }) => report.secondary)),
      'Lost, %': mean(
        runs.flatMap(({ report }) => (report.measures ?? [report]).map(({ lossPercent }) => lossPercent)),
      ),
      Seconds: total(runs.map(({ seconds }) => seconds)),
      Ratio: against ? runs[0].seconds / total(against.map(({ seconds }) => seconds)) : '',
      MB: Math.max(...runs.map(({ MB }) => MB)),
    });

    const oneByOne = measures.map((measure) => run(measure, { measures: [measure] }));
    yield row('one by one', oneByOne);
    const shared = run('shared', {}, '--proof', at('shared.proof'));
    yield row('shared', [shared], oneByOne);
    yield row('separate', [run('separate', { pattern: 'separate' })], oneByOne);
    const release = {
      name: 'first',
      published: 'shared.csv',
      proof: 'shared.proof',
      audited: true,
      input: { file: 'first.csv' },
    };
    const correction = run('correction', { input: { file: 'corrected.csv' }, earlier: [{ ...release, ...settings }] });
    yield row('correction', [correction], [shared]);
  },
};
