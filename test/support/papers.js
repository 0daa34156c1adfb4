// The papers' worked examples in the reference folder, as JJ problems.
import { readFileSync } from 'node:fs';
import { jjTable } from './files.js';
import { reference } from './reference.js';

export const paperCase = (name) => JSON.parse(readFileSync(reference(`cases/papers/${name}.json`), 'utf8'));

/** `cells` are a JJ line's fields after the index; `equations`, lists of [cell, coefficient] that add up to 0. */
export function jjText(cells, equations) {
  const relations = equations.map(
    (terms) => `0 ${terms.length} : ${terms.map(([id, coefficient]) => `${id} (${coefficient})`).join(' ')}`,
  );
  return [
    0,
    cells.length,
    ...cells.map((fields, id) => [id, ...fields].join(' ')),
    relations.length,
    ...relations,
  ].join('\n');
}

export function jjOfCase({ cells, equations }, unbounded = 1e6) {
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
