// Adjustment, rounding and intervals.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { METHODS } from '../../core/service/index.ts';
import { randomNumbers } from '../../core/solve/random.ts';
import { cellward } from '../support/cli.js';
import { jjText } from '../support/jj.js';
import { generate, reference } from '../support/reference.js';
import { protect, SEED, verdict } from './support.js';

const EQUAL_SECONDS = 10;

/** Total absolute change, against one LP that moves every sensitive cell up. */
export function adjustment(folder, shapes = ['small-3d', 'medium-2d', 'medium-3d', 'large-1h2d']) {
  return shapes.map((shape) => {
    const { at, jj } = generate(shape, SEED, folder);
    const args = [...jj, '--method', 'cta', '--cost', 'unit'];
    const up = protect([...args, '--algorithm', 'lp', '--directions', 'up'], at('out.csv')).loss;
    const { loss, seconds, MB } = protect(args, at('out.csv'));
    return {
      table: shape,
      'all up': up,
      loss,
      ratio: (loss / up).toFixed(3),
      seconds,
      MB,
      judge: verdict(...jj, at('out.csv'), '--method', 'cta'),
    };
  });
}

/** Every algorithm's total absolute change in the same time, as a ratio to the least of them. */
export function algorithms(folder, names = ['medium-2d', ...readdirSync(reference('cases/jj/csplib'))]) {
  const out = join(folder, 'out.csv');
  const all = METHODS.filter(({ name }) => name === 'cta').map(({ algorithm }) => algorithm);
  return names.map((name) => {
    const file = name.endsWith('.jj') ? reference(`cases/jj/csplib/${name}`) : generate(name, SEED, folder).jj[0];
    const losses = all.map((algorithm) => {
      const flags = [
        '--method',
        'cta',
        '--cost',
        'unit',
        '--algorithm',
        algorithm,
        '--time-limit',
        String(EQUAL_SECONDS),
      ];
      if (cellward(['protect', file, ...flags, '--out', out, '--report', `${out}.json`]).status !== 0) return Infinity;
      return verdict(file, out, '--method', 'cta').startsWith('safe')
        ? JSON.parse(readFileSync(`${out}.json`, 'utf8')).loss
        : Number.NaN;
    });
    const least = Math.min(...losses);
    return {
      table: name,
      least: least === Infinity ? 'none' : least,
      ...Object.fromEntries(
        all.map((own, i) => [own, losses[i] === Infinity ? 'none' : (losses[i] / least).toFixed(3)]),
      ),
    };
  });
}

export function rounding(folder, shapes = ['large-1h2d', 'medium-2d', 'medium-3d']) {
  const out = join(folder, 'out.csv');
  const method = ['--method', 'round', '--base', '5'];
  const row = (table, args) => {
    const figures = protect([...args, '--rule', 'FREQ(3,30)', ...method], out);
    const { steps, beyondAdjacent } = JSON.parse(readFileSync(`${out}.json`, 'utf8'));
    return { table, ...figures, steps, 'cells that take one': beyondAdjacent };
  };
  const rows = shapes.map((shape) => {
    const { at, data, table } = generate(shape, SEED, folder);
    return {
      ...row(shape, [data[0], ...table]),
      judge: verdict(at('counts.jj'), out, ...method, '--cells', at('cells.csv')),
    };
  });
  const random = randomNumbers(SEED);
  const records = Array.from({ length: 1500 }, () => Array.from('abcde', () => Math.floor(3 * random())));
  writeFileSync(join(folder, 'five.csv'), ['a,b,c,d,e', ...records].join('\n'));
  return [...rows, { ...row('3⁵', [join(folder, 'five.csv'), '--by', 'a,b,c,d,e']), judge: '' }];
}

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

export function intervals(folder, shapes = ['40×42', 'medium-2d', 'small-3d']) {
  const out = join(folder, 'out.csv');
  writeFileSync(join(folder, 'paper.jj'), paperSizedTable(randomNumbers(SEED)));
  return shapes.flatMap((shape) => {
    const file = shape === '40×42' ? join(folder, 'paper.jj') : generate(shape, SEED, folder).jj[0];
    return [
      ['witness', 'bare'],
      ['auto', 'bare'],
      ['auto', 'padded'],
    ].map(([algorithm, ends]) => ({
      table: shape,
      algorithm,
      ends,
      ...protect([file, '--method', 'interval', '--algorithm', algorithm, '--ends', ends], out),
      judge: verdict(file, out, '--method', 'interval', '--sample', '200'),
    }));
  });
}
