// The algorithms of adjustment and rounding.

import type { Section } from '../wording.ts';

const MOVED_BY_LEVELS =
  'Most sensitive cells move by exactly their level, so a reader who guesses the rule can work out their true values.';

export const changing = {
  'adjustment.choosing-directions': 'Choosing directions',
  'adjustment.adjusting': 'Adjusting the table',
  'adjustment.trying-directions': 'Trying other directions',
  'adjustment.searching-directions': 'Searching for directions',
  'adjustment.fixing-and-relaxing': 'Fixing and relaxing',
  'adjustment.descending-by-blocks': 'Descending by blocks',
  'adjustment.closing-optimality-gap': 'Closing the gap',

  'adjustment.costs-moderated':
    'The costs differ too widely for the solver, so the extreme ones were moderated. The table may change a little more than it must.',
  'adjustment.moved-by-levels': MOVED_BY_LEVELS,
  'adjustment.levels-raised-less': ({ factor, wanted }: { factor: number; wanted: number }) =>
    `The kept values and bounds left room to raise the levels by a factor of ${factor} at most, not ${wanted}.`,
  'adjustment.levels-not-raised': `The kept values and bounds left no room to raise the levels. ${MOVED_BY_LEVELS}`,

  'rounding.rounding': 'Rounding',
  'rounding.finding-bound': 'Finding a lower bound',
  'rounding.searching': 'Searching for the best rounding',
  'rounding.improving': 'Improving the rounding',

  'rounding.steps-widened': ({ isProved, keepsLevels }: { isProved: boolean; keepsLevels: boolean }) =>
    `${isProved ? 'No rounding exists' : 'No rounding was found'} that ${keepsLevels ? 'keeps the levels and ' : ''}takes every cell to a multiple next to its value, so the steps were widened.`,
} satisfies Section;
