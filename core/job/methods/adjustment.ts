import { z } from 'zod';
import { InputError } from '../../data/errors.ts';
import { Adjustment } from '../../protect/adjustment/adjustment.ts';
import { auto } from '../../protect/adjustment/auto.ts';
import { benders } from '../../protect/adjustment/benders.ts';
import { blockDescent, fixAndRelax, milp } from '../../protect/adjustment/branching.ts';
import { DIRECTIONS, DISTANCES, wholeModel } from '../../protect/adjustment/goal.ts';
import { adjustByRaisedLevels, MOVED_BY_LEVELS, withNote } from '../../protect/adjustment/raised-levels.ts';
import { LINEAR_ALGEBRA } from '../../solve/model/outcome.ts';
import { SOLVER_CHOICES } from '../../solve/model/solvers.ts';
import type { Problem } from '../../table/problem.ts';
import { effort, entry, hidingObjection, type MethodEntry, type Words } from './entry.ts';

const options = z.object({
  effort,
  distance: z
    .enum(DISTANCES)
    .default('l1')
    .meta({
      title: 'Keep small',
      labels: {
        l1: 'The sum of changes',
        l2: 'The sum of squares',
        mixed: 'A mix of both sums',
        linf: 'The largest change',
      },
      description:
        'What is kept small: the sum of the changes (l1), of their squares (l2), a mix of those, or the largest changes (linf), each times its cost.',
    }),
  directions: z.enum(DIRECTIONS).default('any').meta({
    title: 'Directions',
    description: 'Which way the sensitive cells may move. Readers who guess that all move one way learn more.',
  }),
  fixTotals: z.boolean().default(false).meta({
    title: 'Keep totals',
    description: 'Totals that are not sensitive keep their true values.',
  }),
  relax: z.boolean().default(false).meta({
    title: 'Give way if need be',
    description: 'Kept values and bounds may give way where no table exists otherwise. The report lists each.',
  }),
  levels: z.enum(['raised', 'bare']).optional().meta({
    title: 'Levels',
    isExpert: true,
    description:
      'By default, each level that comes from a rule is raised by a secret factor between 1 and 2. Bare levels lose less, as in the papers, but a reader can undo them.',
  }),
  omega: z.number().min(0).max(1).optional().meta({
    title: 'Share of the plain sum',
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

const WEAK_FOR_COUNTS =
  'Adjustment protects counts poorly: it mostly swaps 1 and 2, so a reader still sees which cells are small. Round the table, or hide cells (--method).';

type Chosen = z.output<typeof options>;

/** Branch-and-cut takes no squares, and Benders's cuts need the simplex's duals. */
function suited(algorithm: string, { linearAlgebra, seriesTerms, regularize, ...chosen }: Chosen) {
  if (algorithm !== 'auto' && algorithm !== 'lp' && (chosen.distance === 'l2' || chosen.distance === 'mixed'))
    throw new InputError(`"${algorithm}" cannot keep squares small. Use "auto" or "lp" (--algorithm).`);
  if (algorithm === 'benders' && (chosen.solver === 'ipm' || chosen.solver === 'admm'))
    throw new InputError('"benders" needs the solver "highs". Choose that (--solver), or another algorithm.');
  const solver = algorithm === 'benders' ? 'highs' : chosen.solver;
  return { ...chosen, solver, tuning: { linearAlgebra, seriesTerms, regularize } };
}

function adjustment(words: Words, algorithm: (run: Adjustment) => void): MethodEntry {
  return entry({
    name: 'cta',
    ...words,
    options,
    objection: hidingObjection,
    standard: (_, { fixTotals, relax }) => ({ method: 'cta', guard: 'adjustment', fixTotals, relax }),
    model: ({ problem }, chosen) => wholeModel(problem, chosen),
    run(table, chosen, context) {
      const suitable = suited(words.algorithm, chosen);
      const adjust = (problem: Problem, relax: boolean) =>
        Adjustment.run(problem, { ...suitable, relax }, context, algorithm);
      const result =
        chosen.levels === 'bare'
          ? withNote(adjust(table.problem, chosen.relax), table.rules.length > 0 && MOVED_BY_LEVELS)
          : adjustByRaisedLevels(table, chosen.relax, context, adjust);
      return withNote(result, table.problem.isCounts && WEAK_FOR_COUNTS);
    },
  });
}

export const ADJUSTMENT = [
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
