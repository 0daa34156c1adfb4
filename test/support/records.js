// Files of records for tests and benchmarks, and a plain MDAV to compare ours with.
import Papa from 'papaparse';
import { recordJobSchema } from '../../core/job/records.ts';
import { RecordRelease } from '../../core/service/index.ts';
import { Dataset } from '../../core/service/input/dataset.ts';
import { loadRecords } from '../../core/service/records/load.ts';
import { protectRecords } from '../../core/service/records/protect.ts';
import { audited } from '../../core/service/records/release.ts';
import { randomNumbers } from '../../core/solve/random.ts';

export const ADULT = {
  names:
    'age,workclass,fnlwgt,education,education-num,marital-status,occupation,relationship,race,sex,capital-gain,capital-loss,hours-per-week,native-country,income',
  keys: 'age,workclass,education,marital-status,occupation,race,sex,native-country',
};
export const EIA_COLUMNS = [
  'UTILITYID',
  ...['RES', 'COM', 'IND'].flatMap((kind) => [`${kind}REVENUE`, `${kind}SALES`]),
  ...['OTHREVENUE', 'OTHRSALES', 'TOTREVENUE', 'TOTSALES'],
].join();

export const csvOf = (names, rows) => `${[names, ...rows].map((row) => row.join()).join('\n')}\n`;
export const rowsOf = (text) => Papa.parse(text.trimEnd(), { delimiter: ',' }).data;

export function normalRecords(count, width, seed) {
  const random = randomNumbers(seed);
  const normal = () => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
  return Array.from({ length: count }, () => Array.from({ length: width }, () => Number(normal().toFixed(5))));
}

/** The records that show the same text in these places, each class and the whole in rising order. */
export function classesIn(rows, places = [...rows[0].keys()]) {
  const classes = Map.groupBy(rows.keys(), (record) => JSON.stringify(places.map((place) => rows[record][place])));
  return [...classes.values()];
}

/** Loads `data.csv` from `files`. A column given by its name alone is a key. */
export async function loadedFrom(files, columns, method = {}, rest = {}) {
  const job = recordJobSchema.parse({
    input: { file: 'data.csv' },
    columns: columns.map((column) => ({ role: 'key', ...(typeof column === 'string' ? { name: column } : column) })),
    method,
    ...rest,
  });
  const dataset = await Dataset.open(files, job.input);
  return { job, file: dataset.file, loaded: await loadRecords(dataset, job) };
}

export async function released(loading, hooks) {
  const { job, file, loaded } = await loading;
  const { report, release } = await audited(file, loaded, job, await protectRecords(loaded, job, hooks));
  const [header, ...rows] = release ? rowsOf(RecordRelease.textOf(release).join('')) : [];
  return { report, header, rows };
}

/** MDAV as it is usually written: every search reads every record that is left. The records are taken as standardized. */
export function quadraticMdav(records, k) {
  const width = records[0].length;
  const values = Float64Array.from(records.flat());
  const ids = Int32Array.from(records.keys());
  const distances = new Float64Array(ids.length);
  const sum = new Float64Array(width);
  for (let i = 0; i < values.length; i++) sum[i % width] += values[i];
  let left = ids.length;
  const groups = [];
  function measureFrom(point) {
    for (let i = 0; i < left; i++) {
      let squares = 0;
      for (let d = 0; d < width; d++) squares += (values[i * width + d] - point[d]) ** 2;
      distances[i] = squares;
    }
  }
  function extreme(sign) {
    let best = 0;
    for (let i = 1; i < left; i++) if (sign * distances[i] > sign * distances[best]) best = i;
    return best;
  }
  function take(place) {
    const id = ids[place];
    for (let d = 0; d < width; d++) sum[d] -= values[place * width + d];
    left--;
    values.copyWithin(place * width, left * width, (left + 1) * width);
    [ids[place], distances[place]] = [ids[left], distances[left]];
    return id;
  }
  function groupFarthest() {
    const first = take(extreme(1));
    measureFrom(Float64Array.from(records[first]));
    groups.push([first, ...Array.from({ length: k - 1 }, () => take(extreme(-1)))]);
  }
  while (left >= 2 * k) {
    measureFrom(sum.map((total) => total / left));
    groupFarthest();
    if (left >= 2 * k) groupFarthest();
  }
  return [...groups, [...ids.subarray(0, left)]];
}

export const sortedGroups = (groups) =>
  groups.map((members) => members.toSorted((a, b) => a - b)).sort((a, b) => a[0] - b[0]);

/** By trying every partition into groups of at least k. */
export function leastCost(count, k, costOf) {
  const membersOf = (bits) => [...Array(count).keys()].filter((record) => bits & (1 << record));
  const costs = Array.from({ length: 1 << count }, (_, bits) =>
    membersOf(bits).length < k ? Infinity : costOf(membersOf(bits)),
  );
  const least = [0];
  for (let bits = 1; bits < 1 << count; bits++) {
    least[bits] = Infinity;
    for (let part = bits; part > 0; part = (part - 1) & bits)
      least[bits] = Math.min(least[bits], costs[part] + least[bits ^ part]);
  }
  return least.at(-1);
}
