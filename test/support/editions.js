// A small weighted survey in a German dialect of CSV, with a correction and a second year, and a project to work on it.
import { openCore, scratch } from './files.js';

const HEADER = 'Unternehmen;Jahr;NACE;Land;Gewicht;Umsatz;Löhne';
const CODES = ['10.11', '10.12', '10.71', '47.11', '47.19'];

/** Each firm's figures depend on the year. `change` may alter a record's fields, or leave it out. */
export function survey(year, change = (fields) => fields) {
  const records = Array.from({ length: 60 }, (_, i) => {
    const amount = (seed) => `${100 + ((i * i * 7 + i * seed + year * 13) % 400)},${(i + seed) % 10}`;
    // The firm U0 is alone in its cell.
    const [code, land] = i === 0 ? ['10.11', 'W'] : [CODES[i % 5], i % 5 === 0 ? 'NS'[i % 2] : 'NSW'[i % 3]];
    return change([`U${i}`, year, code, land, `${1 + (i % 3)},${i % 2 ? '250' : '000'}`, amount(3), amount(11)], i);
  });
  return [HEADER, ...records.filter(Boolean).map((fields) => fields.join(';'))].join('\n');
}

export function workOn(files) {
  const folder = scratch(files);
  const call = openCore(folder.folder);
  const paths = (name) => [{ path: folder.at(name) }];
  const view = (table) => call('table', { table });
  return {
    ...folder,
    call,
    paths,
    view,
    project: async () => (await call('state')).project,
    importFile: async (name) => (await call('importFiles', { files: paths(name) })).dataset,
    async add(dataset, shape, rules = [{ rule: 'p', p: 15 }]) {
      const table = await call('addTable', { dataset });
      if (shape) await call('setShape', { table, shape });
      if (rules) await call('setRules', { table, rules });
      return table;
    },
    async release(table) {
      await call('protect', { table });
      await call('release', { table, form: 'csv', path: folder.at('out.csv') });
      return folder.read('out.csv').trim().split('\n').slice(1);
    },
    /** The job of a table, as it is exported. */
    async job(table) {
      await call('exportConfidential', { table, form: 'job', path: folder.at('CONFIDENTIAL.json'), understood: true });
      return JSON.parse(folder.read('CONFIDENTIAL.json'));
    },
  };
}
