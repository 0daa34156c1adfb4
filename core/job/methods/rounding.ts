import { z } from 'zod';
import { fromUnits, shiftPoint } from '../../data/decimal.ts';
import { InputError } from '../../data/errors.ts';
import { roundingModel } from '../../protect/rounding/models.ts';
import { roundBase, roundSafely, roundToBase } from '../../protect/rounding/safe-rounding.ts';
import type { MarkedTable } from '../../rules/marked.ts';
import { leastBase } from '../../rules/standard.ts';
import { effort, entry, hidingObjection } from './entry.ts';

/** In units. Unless one is stated, the first round one that might do. */
function baseFor(table: MarkedTable, stated: number | undefined): number {
  const { decimals, isCounts } = table.problem;
  const least = leastBase(table);
  if (stated === undefined) return roundBase(least);
  const base = shiftPoint(stated, decimals);
  if (!Number.isSafeInteger(base))
    throw new InputError(
      `The base ${stated} is no whole number of the table's last decimal. Use a multiple of ${fromUnits(1, decimals)} (--base).`,
    );
  if (base < least) {
    const needed = isCounts ? "the frequency rule's threshold or a protection level" : 'the largest protection level';
    throw new InputError(
      `The base ${stated} is below ${needed}. The smallest that will do is ${fromUnits(least, decimals)} (--base).`,
    );
  }
  return base;
}

export const ROUNDING = [
  entry({
    name: 'round',
    algorithm: 'auto',
    title: 'Automatic',
    description: 'Rounds every cell to a multiple of the base, so that the totals still add up.',
    options: z.object({
      effort,
      base: z.number().positive().optional().meta({
        title: 'Base',
        isBasic: true,
        placeholder: 'automatic',
        description:
          'Every value becomes a multiple of this. By default, the first round number at which the protection levels hold.',
      }),
      maxSteps: z.int().nonnegative().optional().meta({
        title: 'Most steps',
        placeholder: 'as needed',
        description:
          'How far beyond its two nearest multiples a cell may go. By default, as far as is needed to add up.',
      }),
    }),
    objection: hidingObjection,
    standard: (table, { base, maxSteps = Infinity }) => ({
      method: 'round',
      guard: 'rounding',
      base: baseFor(table, base),
      maxSteps,
    }),
    model: (table, { base }) => roundingModel(table, baseFor(table, base)),
    run: (table, { base, maxSteps = Infinity, effort }, context) =>
      (base === undefined ? roundSafely : roundToBase)(
        table,
        { base: baseFor(table, base), maxSteps, effort },
        context,
      ),
  }),
];
