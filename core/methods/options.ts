// The options that several methods share. Each option needs a `title` and a `description` in its metadata.

import { z } from 'zod';
import { inputError } from '../data/errors.ts';
import { words } from '../messages/message.ts';
import { missingForGuard, usualGuard } from '../rules/exposures.ts';
import { GUARDS, type Guard, type MarkedTable } from '../rules/marked.ts';

/** How the form and the help name an algorithm. */
export interface AlgorithmLabels {
  readonly algorithm: string;
  readonly title: string;
  readonly description: string;
}

export const effort = z
  .enum(['fast', 'normal', 'thorough'])
  .default('normal')
  .meta({
    title: 'Effort',
    alsoFor: ['batch'],
    description: 'More effort loses less. Every effort is equally safe.',
  });

export const guard = z
  .enum(GUARDS, { error: words('job.unknown-guard') })
  .optional()
  .meta({
    title: 'Guard',
    alsoFor: ['audit', 'batch'],
    description:
      'Whom the levels hold against: outsiders (intervals), sole contributors too (full, the usual one), or also each cell’s largest (strict). Singletons is weaker than full.',
  });

export const inexactCuts = z.boolean().optional().meta({
  title: 'Inexact cuts',
  isExpert: true,
  description: 'For the lower bound, hard subproblems go to an interior-point method that stops early.',
});

/** The guard that a job's method asks of a table. */
export function guardFor(table: MarkedTable, options: Record<string, unknown>): Guard {
  const asked = guard.parse(options.guard) ?? usualGuard(table);
  const lack = missingForGuard(table, asked);
  if (lack) throw inputError('method.guard-lacks-data', { guard: asked, lack, usual: usualGuard(table) });
  return asked;
}
