import { readFileSync } from 'node:fs';
import { Budget } from '../../core/protect/budget.ts';
import { suppressAuto } from '../../core/protect/suppression/auto.ts';
import { buildTable, diskFiles, parseJob } from '../../core/service/index.ts';
import { HighsShiftSolver, loadHighs } from '../../core/solve/highs.ts';
import { secondaryLoss } from '../../core/table/problem.ts';
import { cellward } from '../support/cli.js';
import { generate, judge } from '../support/reference.js';

/** A baseline that takes longer than this is given up, and its ratio shown as a lower limit. */
const BASELINE_SECONDS = 60;

/** Both efforts, beside the same steps with each search done by warm-started HiGHS on the whole table. */
export async function speed(folder, shapes = ['small-2d', 'small-3d', 'small-4d', 'medium-2d', 'medium-3d']) {
  const highs = await loadHighs();
  const rows = [];
  for (const shape of shapes) {
    const { problem } = await buildTable(
      parseJob({ input: { file: generate(shape, 1, folder).at('problem.jj') } }),
      diskFiles,
    );
    for (const effort of ['fast', 'normal']) {
      const run = (budget, createSolver) => {
        const started = performance.now();
        const { hidden } = suppressAuto(problem, { effort }, { highs, budget, createSolver });
        return {
          seconds: (performance.now() - started) / 1000,
          loss: budget.stopped === 'done' ? secondaryLoss(problem, hidden).loss : undefined,
        };
      };
      const ours = run(new Budget());
      const budget = new Budget({ seconds: BASELINE_SECONDS });
      const baseline = run(budget, (model) => new HighsShiftSolver(highs, model, budget.isSpent));
      const over = baseline.loss === undefined ? 'over ' : '';
      rows.push({
        table: shape,
        effort,
        loss: ours.loss,
        seconds: ours.seconds.toFixed(2),
        'HiGHS loss': baseline.loss ?? 'unfinished',
        'HiGHS seconds': over + baseline.seconds.toFixed(1),
        'times faster': over + (baseline.seconds / ours.seconds).toFixed(0),
      });
    }
  }
  return rows;
}

/** The command line's output before the outside judge, from the problem and from the records, on three seeds. */
export function safety(folder, shapes = ['tiny-2d', 'small-2d', 'small-3d', 'small-4d', 'medium-2d', 'medium-3d']) {
  return shapes.flatMap((shape) =>
    [1, 2, 3].map((seed) => {
      const table = generate(shape, seed, folder);
      const sample = /4d|medium|large/.test(shape) ? ['--sample', '60'] : [];
      const verdicts = Object.entries({ 'problem.jj': table.jj, 'data.csv': table.data }).map(([source, input]) => {
        const { status, stderr } = cellward([
          'protect',
          ...input,
          '--out',
          table.at('out.csv'),
          '--report',
          table.at('report.json'),
        ]);
        if (status !== 0) throw new Error(stderr);
        const { safe, audited, sensitive } = judge(
          table.at('problem.jj'),
          table.at('out.csv'),
          '--cells',
          table.at('cells.csv'),
          ...sample,
        );
        if (!safe) process.exitCode = 1;
        const { loss } = JSON.parse(readFileSync(table.at('report.json'), 'utf8'));
        return [
          source,
          `${safe ? 'safe' : 'NOT SAFE'} (${audited} of ${sensitive} judged), loss ${loss.toLocaleString('en')}`,
        ];
      });
      return { table: shape, seed, ...Object.fromEntries(verdicts) };
    }),
  );
}
