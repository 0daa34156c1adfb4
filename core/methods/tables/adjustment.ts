import { z } from 'zod';
import { STANDS_ALONE } from '../../audit/earlier-releases.ts';
import { auditAdjustment, checkAdjustment } from '../../audit/methods/adjustment.ts';
import { inputError } from '../../data/errors.ts';
import { message } from '../../messages/message.ts';
import { Adjustment } from '../../protect/adjustment/adjustment.ts';
import { auto } from '../../protect/adjustment/auto.ts';
import { benders } from '../../protect/adjustment/benders.ts';
import { blockDescent, fixAndRelax, milp } from '../../protect/adjustment/branching.ts';
import { DIRECTIONS, DISTANCES } from '../../protect/adjustment/goal.ts';
import { adjustmentModel } from '../../protect/adjustment/models.ts';
import { adjustByRaisedLevels, withNote } from '../../protect/adjustment/raised-levels.ts';
import type { AdjustmentClaim, AdjustmentStandard } from '../../rules/claim.ts';
import { nameOf } from '../../rules/marked.ts';
import { LINEAR_ALGEBRA } from '../../solve/model/outcome.ts';
import { SOLVER_CHOICES } from '../../solve/model/solvers.ts';
import type { Problem } from '../../table/problem.ts';
import { type AlgorithmLabels, effort } from '../options.ts';
import { type TableAlgorithm, tableMethod } from './entry.ts';

const options = z.object({
  effort,
  distance: z
    .enum(DISTANCES)
    .default('l1')
    .meta({
      title: 'Keep small',
      alsoFor: ['model'],
      labels: {
        l1: 'The sum of changes',
        l2: 'The sum of squares',
        mixed: 'A mix of both sums',
        linf: 'The largest change',
      },
      description:
        'What is kept small: the sum of the changes (l1), of their squares (l2), a mix of those, or the largest changes (linf), each times its cost.',
    }),
  directions: z
    .enum(DIRECTIONS)
    .default('any')
    .meta({
      title: 'Directions',
      alsoFor: ['model'],
      description: 'Which way the sensitive cells may move. Readers who guess that all move one way learn more.',
    }),
  fixTotals: z
    .boolean()
    .default(false)
    .meta({
      title: 'Keep totals',
      alsoFor: ['audit', 'model'],
      description: 'Totals that are not sensitive keep their true values.',
    }),
  relax: z
    .boolean()
    .default(false)
    .meta({
      title: 'Give way if need be',
      alsoFor: ['audit'],
      description: 'Kept values and bounds may give way where no table exists otherwise. The report lists each.',
    }),
  levels: z.enum(['raised', 'bare']).optional().meta({
    title: 'Levels',
    isExpert: true,
    description:
      'By default, each level that comes from a rule is raised by a secret factor between 1 and 2. Bare levels lose less, as in the papers, but a reader can undo them.',
  }),
  omega: z
    .number()
    .min(0)
    .max(1)
    .optional()
    .meta({
      title: 'Share of the plain sum',
      alsoFor: ['model'],
      isExpert: true,
      placeholder: '0.5',
      description: 'In the mix, the share of the sum of changes, from 0 to 1. By default a half.',
    }),
  solver: z
    .enum(SOLVER_CHOICES)
    .optional()
    .meta({
      title: 'Solver',
      isExpert: true,
      labels: { highs: 'HiGHS', ipm: 'Interior point', admm: 'ADMM' },
      description: "By default, the quickest for the table's shape and size.",
    }),
  linearAlgebra: z
    .enum(LINEAR_ALGEBRA)
    .optional()
    .meta({
      title: 'Linear algebra',
      isExpert: true,
      labels: { general: 'One factor', blocks: 'By blocks' },
      description: 'For our own solvers. By default by blocks, for as long as that is the quicker.',
    }),
  seriesTerms: z.int().min(0).max(10).optional().meta({
    title: 'Series terms',
    isExpert: true,
    placeholder: '0',
    description: "Further terms in the blocks' preconditioner: fewer steps, but dearer ones.",
  }),
  regularize: z.boolean().optional().meta({
    title: 'Regularize',
    isExpert: true,
    description: 'Gives the interior-point method a fading quadratic term.',
  }),
});

type Chosen = z.output<typeof options>;

/** Refuses options that do not suit the algorithm: HiGHS has no quadratic branch-and-cut, and Benders's cuts need the simplex's duals. */
function suited(algorithm: string, { linearAlgebra, seriesTerms, regularize, ...chosen }: Chosen) {
  if (algorithm !== 'auto' && algorithm !== 'lp' && (chosen.distance === 'l2' || chosen.distance === 'mixed'))
    throw inputError('cta.no-squares', { algorithm });
  if (algorithm === 'benders' && (chosen.solver === 'ipm' || chosen.solver === 'admm'))
    throw inputError('cta.benders-needs-highs');
  const solver = algorithm === 'benders' ? 'highs' : chosen.solver;
  return { ...chosen, solver, tuning: { linearAlgebra, seriesTerms, regularize } };
}

function adjustment(labels: AlgorithmLabels, algorithm: (run: Adjustment) => void): TableAlgorithm<Chosen> {
  return {
    ...labels,
    run(table, chosen, context) {
      const suitable = suited(labels.algorithm, chosen);
      const adjust = (problem: Problem, relax: boolean) =>
        Adjustment.run(problem, { ...suitable, relax }, context, algorithm);
      const result =
        chosen.levels === 'bare'
          ? withNote(
              adjust(table.problem, chosen.relax),
              table.rules.length > 0 && message('adjustment.moved-by-levels'),
            )
          : adjustByRaisedLevels(table, chosen.relax, context, adjust);
      return withNote(result, table.problem.isCounts && message('cta.weak-for-counts'));
    },
  };
}

const algorithms = [
  adjustment(
    {
      algorithm: 'auto',
      title: 'Automatic',
      description: 'Moves each sensitive cell far enough, and the others as little as keeps the totals right.',
    },
    auto,
  ),
  adjustment(
    {
      algorithm: 'lp',
      title: 'Fixed directions',
      description: 'Chooses the directions first, and then solves one model.',
    },
    (run) => void run.start(),
  ),
  adjustment(
    {
      algorithm: 'milp',
      title: 'Branch-and-cut',
      description: 'The least change, proved. Practical for small tables.',
    },
    milp,
  ),
  adjustment(
    {
      algorithm: 'fix-and-relax',
      title: 'Fix-and-relax',
      description: "Baena, Castro and González's heuristic: the directions in three rounds.",
    },
    fixAndRelax,
  ),
  adjustment(
    {
      algorithm: 'bcd',
      title: 'Block coordinate descent',
      description: "González and Castro's heuristic: one block of directions at a time.",
    },
    blockDescent,
  ),
  adjustment(
    {
      algorithm: 'benders',
      title: 'Benders',
      description: "Castro and Baena's exact method. Practical for small two-way tables.",
    },
    benders,
  ),
];

export const ADJUSTMENT = tableMethod({
  name: 'cta',
  options,
  algorithms,
  model: ({ problem }, chosen) => adjustmentModel(problem, chosen),
  standard: (_, { fixTotals, relax }): AdjustmentStandard => ({ method: 'cta', guard: 'adjustment', fixTotals, relax }),
  claimOf: ({ hidden, ranges, published }): AdjustmentClaim | undefined =>
    published && !ranges ? { kind: 'adjustment', hidden, witnesses: [], published } : undefined,
  audit: auditAdjustment,
  verdict: () => ({ verdict: 'checked', meaning: message('cta.meaning') }),
  earlierReleases: STANDS_ALONE,
  changedValues: {
    guard: 'adjustment',
    addsUp: true,
    takesNonAdditiveInput: true,
    check: checkAdjustment,
    describe: (table, { relaxed }) => ({
      facts: { relaxed: relaxed.map((cell) => nameOf(table, cell)) },
      notes: [relaxed.length > 0 && message('cta.relaxed', { cells: relaxed.length })],
    }),
    whyInConflict: (conflict) => message('cta.conflict', conflict),
  },
  words: {
    title: 'Adjust values',
    shortName: 'adjust',
    prospect: message('cta.prospect'),
    effect: ({ sensitive, secondary }) => message('cta.effect', { sensitive, secondary }),
    secondaryStatus: message('cta.secondary-status'),
  },
  legend: { key: (_, { emptyMark }) => message('cta.legend', { emptyMark }), about: message('cta.about') },
});
