import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { randomNumbers } from '../../../core/solve/random.ts';
import { ADULT, classesIn, csvOf, EIA_COLUMNS, normalRecords, quadraticMdav, rowsOf } from '../../support/records.js';
import { reference } from '../../support/reference.js';
import { SEED } from '../../support/seed.js';
import { range } from '../findings.js';
import { chosenFrom } from '../inputs.js';
import { fixed } from '../markdown.js';
import { measured, timed } from '../timing.js';

const microdata = (name) => reference(`cases/microdata/${name}`);

/** Runs a command, and recounts the groups in the file that it wrote: by the columns in `keys`, or by all. */
function grouped(folder, command, file, k, args, keys) {
  const out = join(folder, 'records.csv');
  const figures = measured([command, file, '-k', String(k), ...args], out);
  const [header, ...rows] = rowsOf(readFileSync(out, 'utf8'));
  const places = keys?.split(',').map((key) => header.indexOf(key));
  if (classesIn(rows, places).some(({ length }) => length < k)) throw new Error(`${file} is not ${k}-anonymous.`);
  return figures;
}

const GROUP_SIZES = [3, 5, 10];
/** For each group size, the loss of sdcMicro's MDAV, and the most that `auto` is meant to lose. */
const STANDARD_FILES = {
  census: { sdcMicro: [5.692, 9.088, 14.156], targets: [4.85, 7.65, 12.05] },
  tarragona: { sdcMicro: [16.933, 22.462, 33.193], targets: [14.7, 20.5, 30.6] },
  eia: { sdcMicro: [0.483, 1.667, 3.84], targets: [0.352, 0.755, 1.95], keys: EIA_COLUMNS },
};

export const microaggregation = {
  name: 'microaggregation',
  title: 'Microaggregation',
  about: [
    `The Census, Tarragona and EIA files are the usual test files for microaggregation. Their records are put into groups
    of at least k, and the loss is 100·SSE/SST: the percentage of the variance that is lost when each record is replaced by
    its group's mean. In this section, the benchmark recounts the groups in every file that is written.`,
    `Two columns are for comparison, and are not measured by this run: the loss of MDAV in the R package sdcMicro, and the
    target, which is the most that the default algorithm \`auto\` is meant to lose. Seconds are for \`auto\`.`,
  ],
  inputs: Object.keys(STANDARD_FILES),
  minutes: 4.5,
  decimals: { sdcMicro: 3, '`mdav`': 3, '`auto`': 3, Target: 3 },
  *measure(name, { folder }) {
    const { sdcMicro, targets, keys } = chosenFrom(STANDARD_FILES, name);
    for (const [i, k] of GROUP_SIZES.entries()) {
      const [mdav, auto] = ['mdav', 'auto'].map((algorithm) => {
        const args = ['--algorithm', algorithm, ...(keys ? ['--columns', keys] : [])];
        return grouped(folder, 'microaggregate', microdata(`${name}.csv`), k, args, keys);
      });
      yield {
        File: name,
        k,
        sdcMicro: sdcMicro[i],
        '`mdav`': mdav.report.loss,
        '`auto`': auto.report.loss,
        Target: targets[i],
        Seconds: auto.seconds,
      };
    }
  },
  findings(rows) {
    const equal = rows.filter((row) => fixed(row['`mdav`'], 3) === fixed(row.sdcMicro, 3)).length;
    const savings = rows.map((row) => 100 * (1 - row['`auto`'] / row['`mdav`']));
    return `The loss of \`mdav\` equals sdcMicro's in ${equal} of ${rows.length} rows. \`auto\` loses ${range(savings)}% less
      than \`mdav\`, and takes ${range(rows.map((row) => row.Seconds))} s.`;
  },
};

/** The mean optimality gap, in percent, that the paper reports for each file. */
const PAPER_GAPS = { census: 3.7, tarragona: 1.7 };

export const gaps = {
  name: 'gaps',
  title: 'The optimality gap of column generation',
  about: [
    `The algorithm \`column-generation\` gives a lower bound as well as a grouping, and the optimality gap is the relative
    distance between the two. Each row sums up six runs: on random subsets of 50 and of 100 records, for k = 3, 4 and 5.
    The paper is Gentile, Spagnolo-Arrizabalaga and Castro, "An algorithm for the microaggregation problem using column
    generation", and its figures are for its own subsets.`,
  ],
  inputs: Object.keys(PAPER_GAPS),
  minutes: 2,
  decimals: { 'Mean optimality gap, %': 2, 'Largest, %': 2, 'Most seconds': 1 },
  *measure(name, { folder }) {
    const [header, ...rows] = rowsOf(readFileSync(microdata(`${name}.csv`), 'utf8'));
    const [file, random] = [join(folder, 'subset.csv'), randomNumbers(SEED)];
    const runs = [50, 100].flatMap((count) => {
      const pool = [...rows];
      const subset = Array.from({ length: count }, () => pool.splice(Math.floor(random() * pool.length), 1)[0]);
      writeFileSync(file, csvOf(header, subset));
      return [3, 4, 5].map((k) => grouped(folder, 'microaggregate', file, k, ['--algorithm', 'column-generation']));
    });
    const percents = runs.map(({ report }) => 100 * (report.gap ?? 1));
    yield {
      File: name,
      'Mean optimality gap, %': percents.reduce((a, b) => a + b) / percents.length,
      'Largest, %': Math.max(...percents),
      "The paper's mean, %": PAPER_GAPS[name],
      'Most seconds': Math.max(...runs.map(({ seconds }) => seconds)),
    };
  },
};

const jobRow = (job, { report, seconds, MB }) => ({ Job: job, Loss: report.loss, Seconds: seconds, MB });

function microaggregatedNormal(folder, count, width, args) {
  const [file, data] = [join(folder, 'normal.csv'), normalRecords(count, width, SEED)];
  const names = data[0].map((_, d) => `x${d}`);
  writeFileSync(file, csvOf(names, data));
  return { data, ...grouped(folder, 'microaggregate', file, 3, args) };
}

const LARGE_FILES = {
  async *mdav(folder) {
    const run = microaggregatedNormal(folder, 100_000, 10, ['--algorithm', 'mdav']);
    const quadraticSeconds = await timed(() => quadraticMdav(run.data, 3));
    yield { ...jobRow('100,000 × 10, MDAV', run), 'Times quadratic MDAV': quadraticSeconds / run.seconds };
  },
  *adult(folder) {
    for (const algorithm of ['sorted', 'greedy', 'auto']) {
      const args = ['--names', ADULT.names, '--keys', ADULT.keys, '--algorithm', algorithm];
      yield jobRow(`adult, ${algorithm}`, grouped(folder, 'anonymize', microdata('adult.data'), 5, args, ADULT.keys));
    }
  },
  *million(folder) {
    yield jobRow('1,000,000 × 5, fast', microaggregatedNormal(folder, 1_000_000, 5, ['--effort', 'fast']));
  },
};

export const records = {
  name: 'records',
  title: 'Large files of records',
  about: [
    `The jobs that are named by their numbers of records and columns microaggregate normally distributed data, with k = 3.
    _Times quadratic MDAV_ says how many times as long MDAV takes as it is usually written, where every search reads every
    record that is left. The other jobs make the Adult file k-anonymous on 8 keys, with k = 5. Their loss adds up, over
    records and keys, the fraction of its column that a published range or set spans.`,
  ],
  inputs: Object.keys(LARGE_FILES),
  minutes: 4.5,
  decimals: { Loss: 3, 'Times quadratic MDAV': 1 },
  measure: (name, { folder }) => chosenFrom(LARGE_FILES, name)(folder),
};
