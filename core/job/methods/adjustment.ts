import { z } from 'zod';
import { Adjustment } from '../../protect/adjustment/adjustment.ts';
import { auto } from '../../protect/adjustment/auto.ts';
import { benders } from '../../protect/adjustment/benders.ts';
import { blockDescent, fixAndRelax, milp } from '../../protect/adjustment/branching.ts';
import { DIRECTIONS, DISTANCES } from '../../protect/adjustment/goal.ts';
import { effort, entry, hidingObjection, type MethodEntry, type Words } from './entry.ts';

const options = z.object({
  effort,
  distance: z
    .enum(DISTANCES)
    .default('l1')
    .meta({
      title: 'Keep small',
      labels: { l1: 'The sum of changes', linf: 'The largest change' },
      description: 'What is kept small: the sum of the changes (l1), or the largest ones (linf), each times its cost.',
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
});

function adjustment(words: Words, algorithm: (run: Adjustment) => void): MethodEntry {
  return entry({
    name: 'cta',
    ...words,
    options,
    objection: hidingObjection,
    standard: (_, { fixTotals, relax }) => ({ method: 'cta', guard: 'adjustment', fixTotals, relax }),
    run: ({ problem }, chosen, context) => Adjustment.run(problem, chosen, context, algorithm),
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
      description: 'Chooses the directions first, and solves one linear program.',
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
