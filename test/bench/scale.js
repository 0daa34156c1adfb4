import { join } from 'node:path';
import writeWorkbook from 'write-excel-file/node';
import { writeOutputs } from '../../core/formats/output.ts';
import { randomNumbers } from '../../core/solve/random.ts';
import { measured, SEED } from './support.js';

/** Four records a cell, on average, in a table with these sides. */
function* rowsOf(sides, count = 4 * sides.reduce((all, side) => all * side)) {
  const random = randomNumbers(SEED);
  yield [...sides.map((_, d) => `d${d}`), 'v'];
  for (let i = 0; i < count; i++)
    yield [...sides.map((side) => `c${Math.floor(side * random())}`), Math.ceil(Math.exp(4 + 3 * random()))];
}

const JOBS = [
  ['`tabulate`, 1 million cells', ['tabulate'], 'csv', (times) => [100 * times, 100, 100]],
  ['`tabulate`, a workbook of 100,000 records', ['tabulate'], 'xlsx', (times) => [250 * times, 100]],
  ['`suppress --effort fast`, 12,000 cells', ['protect', '--effort', 'fast'], 'csv', (times) => [120 * times, 100]],
  ['`round`, 12,000 cells', ['protect', '--method', 'round'], 'csv', (times) => [120 * times, 100]],
];

/** Whole commands at a usual size, and at ten times that. */
export async function scale(folder) {
  const rows = [];
  for (const [job, [command, ...flags], ending, sidesAt] of JOBS) {
    const runs = [];
    for (const times of [1, 10]) {
      const [file, sides] = [join(folder, `scale.${ending}`), sidesAt(times)];
      if (ending === 'xlsx') await writeWorkbook([...rowsOf(sides)]).toFile(file);
      else await writeOutputs([{ path: file, content: rowsOf(sides).map((row) => `${row}\n`) }]);
      const table = ['--by', sides.map((_, d) => `d${d}`).join(), '--value', 'v', '--rule', 'P(15)'];
      runs.push(measured([command, file, ...table, ...flags], join(folder, 'out.csv')));
    }
    const [usual, tenfold] = runs;
    const both = (key) => `${usual[key]} → ${tenfold[key]}`;
    const ratio = (key) => (tenfold[key] / usual[key]).toFixed(1);
    rows.push({
      job,
      seconds: both('seconds'),
      'times as long': ratio('seconds'),
      MB: both('MB'),
      'times as much': ratio('MB'),
    });
  }
  return rows;
}
