// JJ problems as text.

import { randomNumbers } from '../../core/solve/random.ts';

/** A JJ problem of one row: the cells are [value, status, level, cost], and the total comes last. */
export function jjRow(cells, total = ['s', 0]) {
  const sum = cells.reduce((all, [value]) => all + value, 0);
  const lines = [...cells, [sum, ...total]].map(
    ([value, status = 's', level = 0, cost = value], id) =>
      `${id} ${value} ${cost} ${status} 0 ${10 * sum} ${level} ${level} 0`,
  );
  const terms = cells.map((_, id) => `${id} (1)`).join(' ');
  return `0\n${lines.length}\n${lines.join('\n')}\n1\n0 ${lines.length} : ${cells.length} (-1) ${terms}\n`;
}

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

/**
 * A flat table with all its totals, as a JJ problem. Its values are skewed, one inner cell in twenty is sensitive, and a
 * cell's cost is 1.
 */
export function* boxLines(sizes, seed) {
  const random = randomNumbers(seed);
  const strides = sizes.map((_, d) => sizes.slice(d + 1).reduce((all, size) => all * (size + 1), 1));
  const count = strides[0] * (sizes[0] + 1);
  const totalsOf = (cell) => [...sizes.keys()].filter((d) => Math.floor(cell / strides[d]) % (sizes[d] + 1) === 0);
  const partsOf = (cell, d) => Array.from({ length: sizes[d] }, (_, i) => cell + (i + 1) * strides[d]);
  const [values, levels] = [new Float64Array(count), new Float64Array(count)];
  for (let cell = count - 1; cell >= 0; cell--) {
    const [d] = totalsOf(cell);
    values[cell] =
      d === undefined
        ? Math.ceil(50 * Math.exp(5 * random() ** 2))
        : partsOf(cell, d).reduce((sum, part) => sum + values[part], 0);
    if (d === undefined && random() < 0.05) levels[cell] = Math.ceil(0.15 * values[cell]);
  }
  yield `0\n${count}\n`;
  for (const [cell, level] of levels.entries())
    yield `${cell} ${values[cell]} 1 ${level ? 'u' : 's'} 0 ${2 * values[0]} ${level} ${level} 0\n`;
  yield `${sizes.reduce((sum, size) => sum + count / (size + 1), 0)}\n`;
  for (let cell = 0; cell < count; cell++)
    for (const d of totalsOf(cell))
      yield `0 ${sizes[d] + 1} : ${cell} (-1) ${partsOf(cell, d)
        .map((part) => `${part} (1)`)
        .join(' ')}\n`;
}
