import { z } from 'zod';
import { STANDS_ALONE } from '../../audit/earlier-releases.ts';
import { auditRounding, checkRounding } from '../../audit/methods/rounding.ts';
import { fromUnits, shiftPoint } from '../../data/decimal.ts';
import { inputError } from '../../data/errors.ts';
import { message } from '../../messages/message.ts';
import { roundingModel } from '../../protect/rounding/models.ts';
import { roundBase, roundSafely, roundToBase } from '../../protect/rounding/safe-rounding.ts';
import type { RoundingClaim, RoundingStandard } from '../../rules/claim.ts';
import type { MarkedTable } from '../../rules/marked.ts';
import { leastBase, roundingRanges } from '../../rules/standard.ts';
import { effort } from '../options.ts';
import { tableMethod } from './entry.ts';

const options = z.object({
  effort,
  base: z
    .number()
    .positive()
    .optional()
    .meta({
      title: 'Base',
      alsoFor: ['audit', 'model'],
      isBasic: true,
      placeholder: 'automatic',
      description:
        'Every value becomes a multiple of this. By default, the first round number at which the protection levels hold.',
    }),
  maxSteps: z
    .int()
    .nonnegative()
    .optional()
    .meta({
      title: 'Most steps',
      alsoFor: ['audit'],
      placeholder: 'as needed',
      description: 'How far beyond its two nearest multiples a cell may go. By default, as far as is needed to add up.',
    }),
});

/** The base in units: the stated one, or else the smallest round number that could protect the table. */
function baseFor(table: MarkedTable, stated: number | undefined): number {
  const { decimals, isCounts } = table.problem;
  const least = leastBase(table);
  if (stated === undefined) return roundBase(least);
  const base = shiftPoint(stated, decimals);
  if (!Number.isSafeInteger(base))
    throw inputError('round.base-too-fine', { base: stated, unit: fromUnits(1, decimals) });
  if (base < least)
    throw inputError('round.base-too-small', { base: stated, least: fromUnits(least, decimals), isCounts });
  return base;
}

export const ROUNDING = tableMethod({
  name: 'round',
  options,
  algorithms: [
    {
      algorithm: 'auto',
      title: 'Automatic',
      description: 'Rounds every cell to a multiple of the base, so that the totals still add up.',
      run: (table, { base, maxSteps = Infinity, effort }, context) =>
        (base === undefined ? roundSafely : roundToBase)(
          table,
          { base: baseFor(table, base), maxSteps, effort },
          context,
        ),
    },
  ],
  model: (table, { base }) => roundingModel(table, baseFor(table, base)),
  standard: (table, { base, maxSteps = Infinity }, claim?: RoundingClaim): RoundingStandard => ({
    method: 'round',
    guard: 'rounding',
    base: claim && base === undefined ? claim.base : baseFor(table, base),
    maxSteps,
  }),
  claimOf: ({ hidden, witnesses, ranges, published }, { base }): RoundingClaim | undefined =>
    published && !ranges ? { kind: 'rounding', hidden, witnesses, published, base } : undefined,
  audit: auditRounding,
  verdict: (_, shortCells) =>
    shortCells === 0
      ? { verdict: 'proved safe', meaning: message('round.meaning') }
      : {
          verdict: 'checked',
          meaning: message('round.meaning-if-short'),
          note: message('round.short', { shortCells }),
        },
  earlierReleases: STANDS_ALONE,
  takesOneMeasure: true,
  changedValues: {
    guard: 'rounding',
    addsUp: true,
    check: checkRounding,
    objectionToCheck: ({ base }) => (base === undefined ? message('round.audit-needs-base') : undefined),
    describe: ({ problem }, { steps, beyondAdjacent }, { base }) => ({
      facts: { base: fromUnits(base, problem.decimals), steps, beyondAdjacent },
      notes: [steps > 0 && message('round.further-steps', { steps, cells: beyondAdjacent })],
    }),
    readerRanges: (table, published, { base }) => roundingRanges(table, published, base),
    whyInConflict: (conflict, { maxSteps }) =>
      message('round.conflict', { ...conflict, hasStepLimit: maxSteps < Infinity }),
  },
  words: {
    title: 'Round values',
    shortName: 'round',
    prospect: message('round.prospect'),
    effect: ({ changed = 0, base = 0, underProtected = 0 }) =>
      message('round.effect', { changed, base, shortCells: underProtected }),
    secondaryStatus: message('round.secondary-status'),
  },
  legend: {
    key: ({ base = 0, decimals }) => message('round.legend', { base: fromUnits(base, decimals) }),
    about: message('round.about'),
    showsEmptyAsZero: true,
  },
});
