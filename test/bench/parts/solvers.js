import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadHighs } from '../../../core/solve/highs/runtime.ts';
import { solveModel } from '../../../core/solve/model/solvers.ts';
import { boxLines } from '../../support/jj.js';
import { directedModel } from '../../support/models.js';
import { SEED } from '../../support/seed.js';
import { verdictsIn } from '../findings.js';
import { chosenFrom, problemOf } from '../inputs.js';
import { fixed } from '../markdown.js';
import { measured, protect } from '../timing.js';

/** The JJ problem of a flat table such as 50×50×50, of a public table, or of a survey. */
function fileOf(name, folder) {
  if (!name.includes('×')) return problemOf(name);
  writeFileSync(join(folder, 'box.jj'), [...boxLines(name.split('×').map(Number), SEED)].join(''));
  return join(folder, 'box.jj');
}

export const squares = {
  name: 'squares',
  title: 'Least-squares adjustment',
  about: [
    `Each row is an entire adjustment by least squares (\`--distance l2\`), from the JJ problem to the published file. The
    objective is the sum of the squared changes, each times its cell's cost, which is 1 (\`unit\`) or the inverse of its
    value. A name such as 100×100×100 is a table of
    random values with that many codes and all its totals, in which one inner cell in twenty is sensitive. The judge checks
    on all cells that the result is safe and adds up.`,
  ],
  inputs: ['medium-3d', 'large-3d', '100×100×100', '25×100000'],
  minutes: 3,
  *measure(name, { folder, judge }) {
    const [file, out] = [fileOf(name, folder), join(folder, 'out.csv')];
    const cost = name.includes('×') ? 'unit' : 'inverse';
    const { report, seconds, MB } = measured(
      ['protect', file, '--method', 'cta', '--distance', 'l2', '--cost', cost],
      out,
    );
    yield {
      Table: name,
      Cost: cost,
      Objective: report.objective,
      Seconds: seconds,
      MB,
      Judge: judge(file, out, '--method', 'cta'),
    };
  },
  findings: (rows) => verdictsIn(rows),
};

/** A solver is stopped after this long. The general factorization gets longer, so that it finishes. */
const MOST_SECONDS = 60;
const MOST_SECONDS_GENERAL = 180;

const ROUGH = { linearAlgebra: 'blocks', tolerance: 1e-3 };
const WAYS = {
  blocks: ['ipm', { linearAlgebra: 'blocks' }],
  general: ['ipm', { linearAlgebra: 'general' }],
  ipm: ['ipm'],
  admm: ['admm'],
  highs: ['highs'],
  'blocks to 10⁻³': ['ipm', ROUGH],
  regularized: ['ipm', { ...ROUGH, regularize: true }],
  'one more term': ['ipm', { ...ROUGH, seriesTerms: 1 }],
};
const L1 = { distance: 'l1', cost: 'unit' };
/** For each table, the options of its model and the ways in which that is solved. */
const COMPARISONS = {
  '15×15×15': [{}, ['blocks', 'highs']],
  '50×50×50': [{}, ['blocks', 'admm', 'general']],
  '60×60×60': [{}, ['blocks', 'general']],
  '100×100×100': [{}, ['blocks', 'admm']],
  '25×100000': [{}, ['blocks', 'admm']],
  'large-3d': [{ cost: 'inverse' }, ['blocks', 'admm']],
  'nine12.jj': [L1, ['ipm', 'highs']],
  'medium-3d': [L1, ['blocks to 10⁻³', 'regularized', 'one more term', 'ipm', 'highs']],
  '30×30×30': [L1, ['blocks to 10⁻³', 'regularized', 'one more term', 'ipm', 'highs']],
};

function solvedBy(way, model, highs) {
  const [solver, options] = WAYS[way];
  const limit = way === 'general' ? MOST_SECONDS_GENERAL : MOST_SECONDS;
  const started = performance.now();
  const elapsed = () => (performance.now() - started) / 1000;
  const outcome = solveModel(model, solver, { ...options, highs, seconds: limit, shouldStop: () => elapsed() > limit });
  return { outcome, seconds: elapsed() };
}

export const solvers = {
  name: 'solvers',
  title: 'The solvers compared',
  about: [
    `One adjustment model, with the directions of its sensitive cells fixed, is solved in several ways. Only the solver
    is timed. \`blocks\` and \`general\` are the interior-point method with its two kinds of linear algebra: one that uses
    the table's block structure, and one sparse factorization of everything. \`ipm\` chooses between them, \`admm\` is the
    alternating direction method of multipliers, and \`highs\` is HiGHS.`,
    `Three ways use \`blocks\` and stop at a tolerance of 10⁻³: the plain one, one with \`--regularize\`, and one with one more
    term in the preconditioner's power series. _Steps_ are the solver's iterations, and _inner steps_ are those of conjugate
    gradients. The ratio is of the seconds to those in the table's first row. "Over" means that the solver gave no answer;
    it is stopped after ${MOST_SECONDS} s, or ${MOST_SECONDS_GENERAL} s for \`general\`.`,
  ],
  inputs: Object.keys(COMPARISONS),
  minutes: 6.5,
  decimals: { Seconds: 2 },
  async *measure(name, { folder }) {
    const [options, ways] = chosenFrom(COMPARISONS, name);
    const highs = await loadHighs();
    const model = await directedModel(fileOf(name, folder), options);
    let firstSeconds;
    for (const way of ways) {
      const { outcome, seconds } = solvedBy(way, model, highs);
      firstSeconds ??= seconds;
      yield {
        Table: name,
        Distance: options.distance ?? 'l2',
        Way: way,
        Objective: outcome.point?.objective.toPrecision(8) ?? 'none',
        Steps: outcome.iterations,
        'Inner steps': outcome.innerSteps ?? '',
        Seconds: seconds,
        Ratio: `${outcome.point ? '' : 'over '}${fixed(seconds / firstSeconds, 1)}`,
      };
    }
  },
  findings(rows) {
    const precise = rows.filter((row) => row.Objective !== 'none' && !WAYS[row.Way]?.[1]?.tolerance);
    const spreads = [...Map.groupBy(precise, (row) => row.Table).values()].map((group) => {
      const objectives = group.map((row) => Number(row.Objective));
      return Math.max(...objectives) / Math.min(...objectives) - 1;
    });
    const spread = Math.max(0, ...spreads);
    const agreement = spread === 0 ? 'in all the digits shown' : `to a relative ${spread.toExponential(1)}`;
    return `Leaving aside those that stop at 10⁻³, the ways that finish agree on the objective ${agreement}.`;
  },
};

export const cuts = {
  name: 'cuts',
  title: 'Inexact cuts',
  about: [
    `Suppression and intervals get their lower bounds from Benders cuts. With \`--inexact-cuts\`, the cuts of hard
    subproblems come from an interior-point method that stops early. Each row runs the same command without and with that
    flag. A higher lower bound is better.`,
  ],
  inputs: ['small-3d', 'small-4d', 'medium-3d'],
  minutes: 5.5,
  decimals: { 'Seconds, inexact': 1 },
  *measure(name, { folder }) {
    const [file, out] = [fileOf(name, folder), join(folder, 'out.csv')];
    for (const method of ['suppress', 'interval']) {
      const [plain, inexact] = [[], ['--inexact-cuts']].map((flags) =>
        protect([file, '--method', method, ...flags], out),
      );
      yield {
        Table: name,
        Method: method,
        'Lower bound': plain['Lower bound'],
        Seconds: plain.Seconds,
        'Lower bound, inexact': inexact['Lower bound'],
        'Seconds, inexact': inexact.Seconds,
      };
    }
  },
};
