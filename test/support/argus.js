// τ-Argus's published results in the reference folder, and the batch files that ask for the same tables.
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { reference } from './reference.js';

const sample = `<OPENMICRODATA> "tau_testW.asc"
<OPENMETADATA> "tau_testW.rda"
<SPECIFYTABLE> "Size""Region"|"Var2"||
<SAFETYRULE> P(15,1)
<READMICRODATA>
<SUPPRESS> MOD(1)
<WRITETABLE> (1,3,AS+,"Simple2D.txt")`;

const holdings = (by, method, name, before = '') => `<OPENMICRODATA> "example_enterprise.asc"
<OPENMETADATA> "example_enterprise.rda"
<SPECIFYTABLE> ${by}|"turnover"||
<SAFETYRULE> P(0,0)|P(0,0)|P(10,1)|MIS(1)|ZERO(10)|MAN(10)
<READMICRODATA>
${before}
<SUPPRESS> ${method}(1)
<WRITETABLE> (1,3,AS+,"${name}")`;

/** [folder, batch file, τ-Argus's output, the batch file's text if the folder has none] */
export const ARGUS_CASES = [
  ['sample', 'Simple2D.arb', 'Simple2D.txt', sample],
  ['holdings', 'test_1.arb', 'test_1.txt', holdings('"act""product"', 'GH', 'test_1.txt')],
  ['holdings', 'test_3a.arb', 'test_3a.txt', holdings('"region""mun"', 'MOD', 'test_3a.txt')],
  [
    'holdings',
    'test_3b.arb',
    'test_3b.txt',
    holdings('"region""product"', 'MOD', 'test_3b.txt', '<APRIORI> "test_3a.hst",1,","'),
  ],
  ['sas2argus', 'Example1.ARB', 'Example1_Out_5_1.csv'],
  ['sas2argus', 'Example4.ARB', 'Example4_Out_5_1.csv'],
  ...['ex1', 'ex2', 'act_cj', 'act_size'].map((name) => ['rtauargus', `${name}.arb`, `${name}.csv`]),
];

/** Copies a case's folder. `theirs` is τ-Argus's output as it wrote it: rtauargus's header, quotes, NAs and trimmed stars are undone. */
export function copyCase([folder, batch, output, text], into) {
  cpSync(reference(`cases/argus/${folder}`), into, { recursive: true });
  if (text) writeFileSync(join(into, batch), text);
  let theirs = readFileSync(join(into, output), 'latin1').replaceAll('\r', '');
  if (folder === 'rtauargus') {
    const starred = new Set(readFileSync(join(into, 'activity_unif.hrc'), 'utf8').match(/(?<=\*)\w+/g));
    const restore = (line) =>
      line
        .replace(/^"(\w+)"/, (quoted, code) => (starred.has(code) ? `"*${code}"` : quoted))
        .replace(/,"([A-Z])",(NA|[\d.]+)$/, (_, letter, share) => `,${letter}${share === 'NA' ? '' : `,${share}`}`);
    theirs = theirs.split('\n').slice(1).map(restore).join('\n');
  }
  return { batch: join(into, batch), theirs };
}
