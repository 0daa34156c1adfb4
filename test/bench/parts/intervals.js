import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { randomNumbers } from '../../../core/solve/random.ts';
import { jjText } from '../../support/jj.js';
import { SEED } from '../../support/seed.js';
import { range, verdictsIn } from '../findings.js';
import { problemOf } from '../inputs.js';
import { protect } from '../timing.js';

const PAPER_SIZED = '40×42';
/** What Castro and Via report for their table of that size. */
const PAPER_SECONDS = 411;

/** 40 × 42 with its totals, a tenth of the inner cells sensitive at 30%, and a cost of 1 for each unit of width. */
function paperSizedTable(random) {
  const [rows, columns] = [40, 42];
  const inner = Array.from({ length: rows - 1 }, () =>
    Array.from({ length: columns - 1 }, () => 1 + Math.floor(1000 * random())),
  );
  const summed = inner.map((row) => [...row, row.reduce((a, b) => a + b)]);
  const values = [...summed, summed[0].map((_, j) => summed.reduce((sum, row) => sum + row[j], 0))].flat();
  const cells = values.map((value, cell) => {
    const level =
      cell % columns < columns - 1 && cell < (rows - 1) * columns && random() < 0.1 ? Math.ceil(0.3 * value) : 0;
    return [value, 1, level ? 'u' : 's', 0, 2 * values.at(-1), level, level, 0];
  });
  const line = (count, cellAt) => Array.from({ length: count }, (_, k) => [cellAt(k), k === count - 1 ? -1 : 1]);
  return jjText(cells, [
    ...Array.from({ length: rows }, (_, i) => line(columns, (j) => i * columns + j)),
    ...Array.from({ length: columns }, (_, j) => line(rows, (i) => i * columns + j)),
  ]);
}

export const intervals = {
  name: 'intervals',
  title: 'Intervals',
  about: [
    `The loss here is the sum of the published intervals' widths, each times its cell's cost. With _bare_ ends the
    intervals are as narrow as the algorithm could make them. With _padded_ ends, which are the default, each is then
    widened by a random amount, so that its ends say less about the true value. The lower bound is always for bare ends.`,
    `The table ${PAPER_SIZED} is random, with unit costs, and like one in Castro and Via, "Revisiting interval protection,
    a.k.a. partial cell suppression, for tabular data". They report ${PAPER_SECONDS} s for theirs, on their machine.`,
  ],
  inputs: [PAPER_SIZED, 'medium-2d', 'small-3d'],
  minutes: 2,
  *measure(name, { folder, judge }) {
    const [file, out] = [name === PAPER_SIZED ? join(folder, 'paper.jj') : problemOf(name), join(folder, 'out.csv')];
    if (name === PAPER_SIZED) writeFileSync(file, paperSizedTable(randomNumbers(SEED)));
    for (const [algorithm, ends] of [
      ['witness', 'bare'],
      ['auto', 'bare'],
      ['auto', 'padded'],
    ])
      yield {
        Table: name,
        Algorithm: algorithm,
        Ends: ends,
        ...protect([file, '--method', 'interval', '--algorithm', algorithm, '--ends', ends], out),
        Judge: judge(file, out, '--method', 'interval', '--sample', '200'),
      };
  },
  findings(rows) {
    // Each padded row follows the same run with bare ends.
    const added = rows.flatMap((row, i) => (row.Ends === 'padded' ? [100 * (row.Loss / rows[i - 1].Loss - 1)] : []));
    return `Padding adds ${range(added)}% to the loss. ${verdictsIn(rows)}`;
  },
};
