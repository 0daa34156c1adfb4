// What the methods for tables say about themselves. Each code starts with its method's name.

import { type Excerpt, listedCells } from '../excerpt.ts';
import { counted, figure, quoted } from '../phrases.ts';
import type { Section } from '../wording.ts';

type Hidden = { sensitive: number; secondary: number };
type Conflict = { cells: Excerpt; blockers: Excerpt };

const bothKinds = ({ sensitive, secondary }: Hidden) =>
  `${counted(sensitive, 'sensitive cell')} and ${figure(secondary)} more`;

type Marks = { hiddenMark?: string | undefined; emptyMark?: string | undefined };

/** A 0 says nothing of respondents, since their amounts may add up to it. */
const whatIsEmpty = (mark: string | undefined) =>
  mark === '0' ? '' : ` ${mark ? `A cell with ${quoted(mark)}` : 'A dash'} has no respondents.`;

const WHY = 'to keep respondents confidential';
const SO_THAT = "so that respondents' figures stay confidential";

const suppression = {
  'suppress.prospect': 'Others will be hidden too, so that none can be worked out from the totals.',
  'suppress.effect': (cells: Hidden) => `${bothKinds(cells)} hidden`,
  'suppress.secondary-status': 'Hidden to protect others',
  'suppress.legend': ({ hiddenMark, emptyMark }: Marks) =>
    `${hiddenMark ? `A cell with ${quoted(hiddenMark)}` : 'An x'} is not published, ${WHY}.${whatIsEmpty(emptyMark)}`,
  'suppress.about': `Some cells are not published, ${SO_THAT}. A hidden cell need not be small, or sensitive itself.`,
} satisfies Section;

const intervals = {
  'interval.prospect': 'They and some others will be published as ranges.',
  'interval.effect': (cells: Hidden) => `${bothKinds(cells)} given as ranges`,
  'interval.secondary-status': 'A range, to protect others',
  'interval.legend': ({ emptyMark }: Marks) => `Some values are given as ranges, ${WHY}.${whatIsEmpty(emptyMark)}`,
  'interval.about': `Some cells are given as ranges, ${SO_THAT}. Each range holds the true value.`,
} satisfies Section;

const adjustment = {
  'cta.prospect':
    'Each will move by at least its level, and others will change to keep the totals. To spare small cells, let a cell cost 1 ÷ its value.',
  'cta.effect': (cells: Hidden) => `${bothKinds(cells)} changed`,
  'cta.secondary-status': 'Changed to keep the totals',
  'cta.legend': ({ emptyMark }: Marks) =>
    `Some values are adjusted, ${WHY}. The totals add up.${whatIsEmpty(emptyMark)}`,
  'cta.about': `Some values were changed, ${SO_THAT}. Which ones, and by how much, is not published.`,
  'cta.meaning':
    'Guard "adjustment": every sensitive cell is published at least its protection level away from its true value, and the ' +
    'table adds up exactly. That is checked, and no more is promised: nothing is proved of how near a reader can come. ' +
    'Keep the rules, costs and directions private, for they would help to undo the changes.',
  'cta.weak-for-counts': (_: unknown, { flag }) =>
    `Adjustment protects counts poorly: it mostly swaps 1 and 2, so a reader still sees which cells are small. Round the table, or hide cells${flag('--method')}.`,
  'cta.no-squares': ({ algorithm }: { algorithm: string }, { flag }) =>
    `"${algorithm}" cannot keep squares small. Use "auto" or "lp"${flag('--algorithm')}.`,
  'cta.benders-needs-highs': (_: unknown, { flag }) =>
    `"benders" needs the solver "highs". Choose that${flag('--solver')}, or another algorithm.`,
  'cta.relaxed': ({ cells }: { cells: number }) =>
    `Bounds or kept values gave way in ${counted(cells, 'cell')}; the report lists them.`,
  'cta.conflict': ({ cells, blockers }: Conflict, { flag }) => {
    const need =
      cells.count > 0
        ? `these cells cannot move as far as they must: ${listedCells(cells)}.`
        : 'the table cannot be made to add up.';
    const remedy =
      blockers.count > 0
        ? `In the way are the kept values or the bounds of: ${listedCells(blockers)}. Free them, or let them give way${flag('--relax')}.`
        : 'Empty cells and the equations themselves stand in the way. Merge codes, or lower the levels.';
    return `No adjusted table exists: ${need} ${remedy}`;
  },
} satisfies Section;

const rounding = {
  'round.prospect': 'Every value will become a multiple of the base, and the totals will still add up.',
  'round.effect': ({ changed, base, shortCells }: { changed: number; base: number; shortCells: number }) => {
    const short = shortCells > 0 ? `, leaving ${counted(shortCells, 'sensitive cell')} short of the levels` : '';
    return `${counted(changed, 'cell')} rounded to a multiple of ${figure(base)}${short}`;
  },
  'round.secondary-status': 'Rounded',
  'round.legend': ({ base }: { base: number }) =>
    `Values are rounded to multiples of ${base}, ${WHY}. The totals add up.`,
  'round.about': `Every value was rounded, ${SO_THAT}. To keep the totals right, it was not always to the nearest multiple.`,
  'round.meaning':
    'Guard "rounding": every value is a multiple of the base, the table adds up exactly, and nobody who has only the table and ' +
    'the base can narrow a sensitive cell to within its protection levels. It does not cover a contributor using their own figure.',
  'round.meaning-if-short':
    'Every value is a multiple of the base, and the table adds up exactly. That is checked, and no more is promised: ' +
    'a reader can narrow some sensitive cells to within their protection levels.',
  'round.short': ({ shortCells }: { shortCells: number }, { flag }) =>
    `A reader can narrow ${counted(shortCells, 'sensitive cell')} to within the protection levels. A larger base may prevent that; without a stated base${flag('--base')}, Cellward looks for one.`,
  'round.further-steps': ({ steps, cells }: { steps: number; cells: number }) =>
    `Cells that lie up to ${counted(steps, 'step')} beyond the multiples next to their values: ${cells}.`,
  'round.base-too-fine': ({ base, unit }: { base: number; unit: number }, { flag }) =>
    `The base ${base} is no whole number of the table's last decimal. Use a multiple of ${unit}${flag('--base')}.`,
  'round.base-too-small': ({ base, least, isCounts }: { base: number; least: number; isCounts: boolean }, { flag }) => {
    const needed = isCounts ? "the frequency rule's threshold or a protection level" : 'the largest protection level';
    return `The base ${base} is below ${needed}. The smallest that will do is ${least}${flag('--base')}.`;
  },
  'round.audit-needs-base': (_: unknown, { flag }) =>
    `To audit a rounded table, state the base that it was rounded to${flag('--base')}.`,
  'round.conflict': ({ cells, blockers, hasStepLimit }: Conflict & { hasStepLimit: boolean }, { flag }) => {
    if (cells.count > 0)
      return `No rounding exists: these cells must keep their values or bounds, which allow no multiple of the base: ${listedCells(cells)}. Let them change, or use another base.`;
    const obstacle =
      blockers.count > 0
        ? `while these cells keep their values: ${listedCells(blockers)}. Let some of them change`
        : "within the cells' bounds. Widen them";
    return `No rounding adds up ${obstacle}, ${hasStepLimit ? `allow more steps${flag('--max-steps')}, ` : ''}or use another base.`;
  },
} satisfies Section;

export const methods = { ...suppression, ...intervals, ...adjustment, ...rounding };
