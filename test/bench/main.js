// npm run bench [-- PART [TABLE…]]: prints each part as a Markdown table.
import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTestHome } from '../support/home.js';
import { hasReference } from '../support/reference.js';
import { application } from './application.js';
import { argus } from './argus.js';
import { desktop } from './desktop.js';
import { adjustment, algorithms, intervals, rounding } from './every-cell.js';
import { reading } from './reading.js';
import { gaps, microaggregation, records } from './records.js';
import { scale } from './scale.js';
import { cuts, solvers, squares } from './solvers.js';
import { awkward, files, safety, targets } from './suppression.js';

const PARTS = {
  targets,
  files,
  awkward,
  adjustment,
  algorithms,
  solvers,
  squares,
  cuts,
  rounding,
  intervals,
  microaggregation,
  gaps,
  records,
  argus,
  reading,
  scale,
  application,
  desktop,
  safety,
};
const [chosen, ...shapes] = process.argv.slice(2);
if (!hasReference) process.exit(2);
setTestHome();
if (chosen && !PARTS[chosen]) {
  console.error(`The parts are: ${Object.keys(PARTS).join(', ')}.`);
  process.exit(2);
}

const line = (fields) => `| ${fields.map((field) => field.toLocaleString('en')).join(' | ')} |`;
const folder = mkdtempSync(join(tmpdir(), 'cellward-bench-'));
try {
  console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.versions.node}`);
  for (const name of chosen ? [chosen] : Object.keys(PARTS)) {
    const rows = await PARTS[name](folder, shapes.length > 0 ? shapes : undefined);
    const columns = Object.keys(rows[0]);
    console.log(
      [
        `\n## ${name}\n`,
        line(columns),
        line(columns.map(() => '---')),
        ...rows.map((row) => line(Object.values(row))),
      ].join('\n'),
    );
  }
} finally {
  rmSync(folder, { recursive: true });
}
