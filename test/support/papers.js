// The papers' worked examples in the reference folder, as JJ problems.

import { readFileSync } from 'node:fs';
import { jjText } from './jj.js';
import { reference } from './reference.js';
import { jjTable } from './tables.js';

export const paperCase = (name) => JSON.parse(readFileSync(reference(`cases/papers/${name}.json`), 'utf8'));

function jjOfCase({ cells, equations }, unbounded = 1e6) {
  const fields = cells.map(({ value, weight, sensitive, fixed, lower, upper, lpl, upl }) => [
    ...[value, weight, sensitive ? 'u' : fixed ? 'z' : 's'],
    ...[lower, upper ?? unbounded, lpl, upl, 0],
  ]);
  return jjText(
    fields,
    equations.map(({ terms }) => terms),
  );
}

export const tableOfCase = (example, method, unbounded) => jjTable(jjOfCase(example, unbounded), { method });
