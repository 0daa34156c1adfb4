import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { findMethod } from '../../core/methods/tables/algorithms.ts';
import { buildTable, diskFiles, parseJob } from '../../core/service/index.ts';
import { Budget } from '../../core/solve/budget.ts';
import { loadHighs } from '../../core/solve/highs/runtime.ts';
import { randomNumbers } from '../../core/solve/random.ts';
import { HighsShiftSolver } from '../../core/solve/shift/highs-solver.ts';
import { cellward } from '../support/cli.js';
import { SECRET } from '../support/home.js';
import { generate, reference } from '../support/reference.js';
import { insiderVerdict, protect, SEED, verdict } from './support.js';

/** A baseline that takes longer than this is given up, and its ratio shown as a lower limit. */
const BASELINE_SECONDS = 30;

/** The first pass alone, on one thread, beside the same with each search done by warm-started HiGHS on the whole table. */
async function againstBaseline(file) {
  const highs = await loadHighs();
  const table = await buildTable(parseJob({ input: { file } }), diskFiles);
  const timed = (budget, createSolver) => {
    const started = performance.now();
    findMethod().run(table, { effort: 'fast' }, { highs, budget, createSolver, secret: SECRET });
    return (performance.now() - started) / 1000;
  };
  const ours = timed(new Budget());
  const budget = new Budget({ seconds: BASELINE_SECONDS });
  const baseline = timed(budget, (model) => new HighsShiftSolver(highs, model, budget.isSpent));
  return `${budget.stopped === 'done' ? '' : 'over '}${(baseline / ours).toFixed(1)}`;
}

const RUNS = [
  ['small-2d', 'intervals', 'optimal'],
  ['small-2d', 'singletons', 'optimal'],
  ['small-2d', 'full', 'normal'],
  ['small-2d', 'full', 'optimal'],
  ['small-2d', 'strict', 'normal'],
  ['small-3d', 'intervals', 'normal'],
  ['small-3d', 'singletons', 'normal'],
  ['small-3d', 'full', 'normal'],
  ['small-4d', 'intervals', 'normal'],
  ['medium-2d', 'intervals', 'optimal'],
  ['medium-2d', 'intervals', 'normal'],
  ['medium-2d', 'singletons', 'normal'],
  ['medium-2d', 'full', 'normal'],
  ['medium-3d', 'intervals', 'normal'],
  ['large-1h2d', 'intervals', 'normal'],
  ['large-3d', 'singletons', 'normal'],
  ['large-3d', 'full', 'normal'],
  ['huge-3d', 'full', 'fast'],
];

/** The judge solves the whole table for each cell, so on large ones it gets a sample. */
const sampleFor = (shape) =>
  ({ medium: 100, large: 20, huge: 2 })[shape.split('-')[0]] ?? (shape === 'small-4d' ? 100 : 1e9);

/** The generator's tables, from their records. The huge one runs only when it is named. */
export async function targets(folder, shapes = [...new Set(RUNS.map(([shape]) => shape))].slice(0, -1)) {
  const rows = [];
  for (const shape of shapes) {
    const table = generate(shape, SEED, folder);
    const ratio = shape === 'huge-3d' ? '' : await againstBaseline(table.at('problem.jj'));
    for (const [, guard, effort] of RUNS.filter(([own]) => own === shape)) {
      const figures = protect(
        [...table.data, '--guard', guard, effort === 'optimal' ? '--algorithm' : '--effort', effort],
        table.at('out.csv'),
      );
      const files = [table.at('problem.jj'), table.at('out.csv'), '--cells', table.at('cells.csv')];
      const sample = ['--sample', String(sampleFor(shape))];
      rows.push({
        table: shape,
        guard,
        effort,
        ...figures,
        'times HiGHS': ratio,
        judge: verdict(...files, ...sample, ...(guard === 'intervals' ? [] : ['--insiders', '--unions', '15'])),
        'judge of insiders': guard === 'full' || guard === 'strict' ? insiderVerdict(...files, ...sample) : '',
      });
    }
  }
  return rows;
}

/** Problems that others wrote. Cells that a file hides already are published again first. */
export async function files(folder, names) {
  const library = readdirSync(reference('cases/jj/csplib')).map((name) => `csplib/${name}`);
  const rows = [];
  for (const path of ['DEP_ACTIVITE_jjformat.JJ', 'test.jj', ...library].filter(
    (path) => names?.includes(basename(path)) ?? true,
  )) {
    const [file, out] = [join(folder, 'problem.jj'), join(folder, 'out.csv')];
    writeFileSync(file, readFileSync(reference(`cases/jj/${path}`), 'utf8').replaceAll(' m ', ' s '));
    rows.push({
      file: basename(path),
      ...protect([file], out),
      'times HiGHS': await againstBaseline(file),
      judge: verdict(file, out, '--sample', /hier|nine/.test(path) ? '2' : '100'),
    });
  }
  return rows;
}

/** Shapes on which other tools have run out of time or memory, with the default effort. */
export async function awkward(folder) {
  const random = randomNumbers(SEED);
  const amount = () =>
    Math.ceil(200 * Math.exp(1.5 * Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random())));
  const jobs = [
    {
      table: '3000×10×2×75×10 codes, 1,000 records',
      sizes: [3000, 10, 2, 75, 10],
      records: 1000,
      skew: 1,
      by: ['a,b,c,d,e'],
    },
    {
      table: '157×53×5 linked with 157×53×3, 120,000 records',
      sizes: [156, 52, 4, 2],
      records: 120_000,
      skew: 2,
      by: ['a,b,c', 'a,b,d'],
    },
  ];
  const rows = [];
  for (const { table, sizes, records, skew, by } of jobs) {
    const [data, problem, out] = ['data.csv', 'problem.jj', 'out.csv'].map((name) => join(folder, name));
    const record = () => [...sizes.map((size) => Math.floor(size * random() ** skew)), amount()];
    writeFileSync(
      data,
      [[...'abcde'.slice(0, sizes.length), 'v'], ...Array.from({ length: records }, record)].join('\n'),
    );
    const args = [data, ...by.flatMap((names) => ['--by', names]), '--value', 'v', '--rule', 'P(15)'];
    cellward(['tabulate', ...args, '--out', problem]);
    const ratio = await againstBaseline(problem);
    for (const guard of ['singletons', 'full'])
      rows.push({ table, guard, ...protect([...args, '--guard', guard], out), 'times HiGHS': ratio });
  }
  return rows;
}

/** The command line's output before the outside judge, on three more seeds: from the problem, and from the records with the guard `full`. */
export function safety(folder, shapes = ['tiny-2d', 'small-2d', 'small-3d', 'small-4d', 'medium-2d', 'medium-3d']) {
  return shapes.flatMap((shape) =>
    [1, 2, 3].map((step) => {
      const table = generate(shape, SEED + step, folder);
      const [problem, out] = [table.at('problem.jj'), table.at('out.csv')];
      const judged = (input, ...checks) =>
        `${protect(input, out).loss.toLocaleString('en')}, ${verdict(problem, out, '--cells', table.at('cells.csv'), '--sample', String(sampleFor(shape)), ...checks)}`;
      return {
        table: shape,
        seed: SEED + step,
        'problem.jj': judged(table.jj),
        'data.csv': judged(table.data, '--insiders', '--unions', '15'),
        insiders: insiderVerdict(problem, out, '--cells', table.at('cells.csv'), '--sample', String(sampleFor(shape))),
      };
    }),
  );
}
