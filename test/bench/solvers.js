import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadHighs } from '../../core/solve/highs/runtime.ts';
import { solveModel } from '../../core/solve/model/solvers.ts';
import { boxLines } from '../support/jj.js';
import { directedModel } from '../support/models.js';
import { generate, reference } from '../support/reference.js';
import { measured, protect, SEED, verdict } from './support.js';

const MOST_SECONDS = 60;

/** A box such as 50×50×50, a public problem, or one of the generator's shapes. */
function fileOf(name, folder) {
  if (name.endsWith('.jj')) return reference(`cases/jj/csplib/${name}`);
  if (!name.includes('×')) return generate(name, SEED, folder).jj[0];
  writeFileSync(join(folder, 'box.jj'), [...boxLines(name.split('×').map(Number), SEED)].join(''));
  return join(folder, 'box.jj');
}

const WAYS = {
  blocks: ['ipm', { linearAlgebra: 'blocks' }],
  general: ['ipm', { linearAlgebra: 'general' }],
  ipm: ['ipm'],
  admm: ['admm'],
  highs: ['highs'],
  'blocks to 10⁻³': ['ipm', { linearAlgebra: 'blocks', tolerance: 1e-3 }],
  regularized: ['ipm', { linearAlgebra: 'blocks', tolerance: 1e-3, regularize: true }],
  'one more term': ['ipm', { linearAlgebra: 'blocks', tolerance: 1e-3, seriesTerms: 1 }],
};
const L1 = { distance: 'l1', cost: 'unit' };
const CONTESTS = [
  ['15×15×15', {}, ['blocks', 'highs']],
  ['50×50×50', {}, ['blocks', 'admm', 'general']],
  ['60×60×60', {}, ['blocks', 'general']],
  ['100×100×100', {}, ['blocks', 'admm']],
  ['25×100000', {}, ['blocks', 'admm']],
  ['large-3d', { cost: 'inverse' }, ['blocks', 'admm']],
  ['nine12.jj', L1, ['ipm', 'highs']],
  ['medium-3d', L1, ['blocks to 10⁻³', 'regularized', 'one more term', 'ipm', 'highs']],
  ['30×30×30', L1, ['blocks to 10⁻³', 'regularized', 'one more term', 'ipm', 'highs']],
];

/** One model with fixed directions, solved in several ways. The ratio is to the first. */
export async function solvers(folder, names) {
  const highs = await loadHighs();
  const rows = [];
  for (const [table, goal, ways] of CONTESTS.filter(([name]) => names?.includes(name) ?? true)) {
    const model = await directedModel(fileOf(table, folder), goal);
    let first;
    for (const way of ways) {
      const [solver, options] = WAYS[way];
      const started = performance.now();
      const elapsed = () => (performance.now() - started) / 1000;
      const limit = way === 'general' ? 3 * MOST_SECONDS : MOST_SECONDS;
      const outcome = solveModel(model, solver, {
        ...options,
        highs,
        seconds: limit,
        shouldStop: () => elapsed() > limit,
      });
      const seconds = elapsed();
      first ??= seconds;
      rows.push({
        table,
        distance: goal.distance ?? 'l2',
        way,
        objective: outcome.point?.objective.toPrecision(8) ?? 'none',
        steps: outcome.iterations,
        'inner steps': outcome.innerSteps ?? '',
        seconds: seconds.toFixed(2),
        ratio: `${outcome.point ? '' : 'over '}${(seconds / first).toFixed(1)}`,
      });
    }
  }
  return rows;
}

/** Whole least-squares adjustments, from the file to the release. */
export function squares(folder, names = ['medium-3d', 'large-3d', '100×100×100', '25×100000']) {
  const out = join(folder, 'out.csv');
  return names.map((table) => {
    const file = fileOf(table, folder);
    const cost = table.includes('×') ? 'unit' : 'inverse';
    const { report, seconds, MB } = measured(
      ['protect', file, '--method', 'cta', '--distance', 'l2', '--cost', cost],
      out,
    );
    return { table, cost, objective: report.objective, seconds, MB, judge: verdict(file, out, '--method', 'cta') };
  });
}

/** The lower bound with and without inexact cuts. */
export function cuts(folder, names = ['small-3d', 'small-4d', 'medium-3d']) {
  const out = join(folder, 'out.csv');
  return names.flatMap((table) => {
    const file = fileOf(table, folder);
    return ['suppress', 'interval'].map((method) => {
      const [plain, inexact] = [[], ['--inexact-cuts']].map((flags) =>
        protect([file, '--method', method, ...flags], out),
      );
      return {
        table,
        method,
        bound: plain['lower bound'],
        seconds: plain.seconds,
        'bound, inexact': inexact['lower bound'],
        'seconds, inexact': inexact.seconds,
      };
    });
  });
}
