import { createReadStream, statSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import Papa from 'papaparse';
import { buildTable, diskFiles, parseJob } from '../../core/service/index.ts';
import { generate } from '../support/reference.js';
import { timed } from './support.js';

const parseAlone = (path) =>
  new Promise((complete) => Papa.parse(createReadStream(path, 'utf8'), { chunk() {}, complete }));

/** Reading and tabulating large-3d's records, and the same ten times over, beside parsing the file alone with the CSV library. */
export async function reading(folder) {
  const { at, by } = generate('large-3d', 1, folder);
  const once = await Array.fromAsync(createReadStream(at('data.csv'))).then(Buffer.concat);
  const records = once.subarray(once.indexOf('\n') + 1);
  await writeFile(at('tenfold.csv'), [once, ...Array(9).fill(records)]);
  const variables = by.map((name) => ({ name, hierarchy: { file: at(`${name}.hrc`) } }));
  const rows = [];
  for (const [name, count] of [
    ['data.csv', 1e6],
    ['tenfold.csv', 1e7],
  ]) {
    const job = parseJob({
      input: { file: at(name) },
      variables,
      tables: [{ by, value: 'turnover' }],
      rules: [{ rule: 'p', p: 15 }],
    });
    // The better of two, so that neither pays for a cold cache or a cold compiler.
    const best = async (work) => Math.min(await timed(work), await timed(work));
    const [parsing, seconds] = [await best(() => parseAlone(at(name))), await best(() => buildTable(job, diskFiles))];
    rows.push({
      records: count,
      MB: Math.round(statSync(at(name)).size / 1e6),
      'parsing alone, s': parsing.toFixed(2),
      'reading and tabulating, s': seconds.toFixed(2),
      ratio: (seconds / parsing).toFixed(1),
    });
  }
  return rows;
}
