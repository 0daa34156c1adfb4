import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { randomNumbers } from '../../core/solve/random.ts';
import { ADULT, classesIn, csvOf, EIA_COLUMNS, normalRecords, quadraticMdav, rowsOf } from '../support/records.js';
import { reference } from '../support/reference.js';
import { measured, SEED } from './support.js';

const microdata = (name) => reference(`cases/microdata/${name}`);
const TARGETS = { census: [4.85, 7.65, 12.05], tarragona: [14.7, 20.5, 30.6], eia: [0.352, 0.755, 1.95] };

/** Recounts the groups in the written file, in the columns named or in all. */
function run(folder, command, file, k, args, keys) {
  const out = join(folder, 'records.csv');
  const figures = measured([command, file, '-k', String(k), ...args], out);
  const [header, ...rows] = rowsOf(readFileSync(out, 'utf8'));
  const places = keys?.split(',').map((key) => header.indexOf(key));
  if (classesIn(rows, places).some(({ length }) => length < k)) throw new Error(`${file} is not ${k}-anonymous.`);
  return figures;
}

export function microaggregation(folder, names = Object.keys(TARGETS)) {
  return names.flatMap((name) =>
    [3, 5, 10].map((k, i) => {
      const keys = name === 'eia' ? EIA_COLUMNS : undefined;
      const [mdav, auto] = ['mdav', 'auto'].map((algorithm) =>
        run(
          folder,
          'microaggregate',
          microdata(`${name}.csv`),
          k,
          ['--algorithm', algorithm, ...(keys ? ['--columns', keys] : [])],
          keys,
        ),
      );
      return {
        file: name,
        k,
        MDAV: mdav.report.loss.toFixed(3),
        auto: auto.report.loss.toFixed(3),
        target: TARGETS[name][i],
        seconds: auto.seconds,
      };
    }),
  );
}

/** The gap between the result and its own lower bound, on random subsets. */
export function gaps(folder, names = ['census', 'tarragona']) {
  return names.map((name) => {
    const [header, ...rows] = rowsOf(readFileSync(microdata(`${name}.csv`), 'utf8'));
    const random = randomNumbers(SEED);
    const runs = [50, 100].flatMap((count) => {
      const pool = [...rows];
      const subset = Array.from({ length: count }, () => pool.splice(Math.floor(random() * pool.length), 1)[0]);
      writeFileSync(join(folder, 'subset.csv'), csvOf(header, subset));
      return [3, 4, 5].map((k) =>
        run(folder, 'microaggregate', join(folder, 'subset.csv'), k, ['--algorithm', 'column-generation']),
      );
    });
    const percents = runs.map(({ report }) => 100 * (report.gap ?? 1));
    return {
      file: name,
      'mean gap, %': (percents.reduce((a, b) => a + b) / percents.length).toFixed(2),
      'largest gap, %': Math.max(...percents).toFixed(2),
      'most seconds': Math.max(...runs.map(({ seconds }) => Number(seconds))),
    };
  });
}

export function records(folder) {
  const row = (job, { report, seconds, MB }, ratio = '') => ({ job, loss: report.loss, seconds, MB, ratio });
  function normal(count, width, args) {
    const data = normalRecords(count, width, SEED);
    const names = data[0].map((_, d) => `x${d}`);
    writeFileSync(join(folder, 'normal.csv'), csvOf(names, data));
    return { data, ...run(folder, 'microaggregate', join(folder, 'normal.csv'), 3, args) };
  }
  const mdav = normal(100_000, 10, ['--algorithm', 'mdav']);
  const started = performance.now();
  quadraticMdav(mdav.data, 3);
  const ratio = (performance.now() - started) / 1000 / mdav.seconds;
  const adult = ['sorted', 'greedy', 'auto'].map((algorithm) => {
    const args = ['--names', ADULT.names, '--keys', ADULT.keys, '--algorithm', algorithm];
    return row(`adult, ${algorithm}`, run(folder, 'anonymize', microdata('adult.data'), 5, args, ADULT.keys));
  });
  return [
    row('100,000 × 10, MDAV', mdav, `${ratio.toFixed(1)} × quadratic MDAV`),
    row('1,000,000 × 5, fast', normal(1_000_000, 5, ['--effort', 'fast'])),
    ...adult,
  ];
}
