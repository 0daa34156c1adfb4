import { z } from 'zod';
import { InputError } from '../../data/errors.ts';
import type { MethodContext, MethodResult } from '../../protect/method.ts';
import { lackFor, usualGuard } from '../../rules/exposures.ts';
import { GUARDS, type Guard, type MarkedTable, nameOf } from '../../rules/marked.ts';
import type { MethodName, Standard } from '../../rules/standard.ts';
import type { Model } from '../../solve/model/model.ts';
import { Status } from '../../table/problem.ts';

/** One algorithm. The job's schema, the command line's flags and the app's form all come from this. */
export interface MethodEntry<Options extends z.ZodObject = z.ZodObject> {
  readonly name: MethodName;
  readonly algorithm: string;
  readonly title: string;
  readonly description: string;
  /** Each option needs a `title` and a `description` in its metadata. */
  readonly options: Options;
  /** Why the algorithm does not fit a table's shape, if it does not. */
  objection?(table: MarkedTable): string | undefined;
  /** What the audit is to hold its result to. */
  standard(table: MarkedTable, options: z.output<Options>): Standard;
  /** The whole problem as one model, if it has one, with the cells as its first variables. */
  model?(table: MarkedTable, options: z.output<Options>): Model;
  run(table: MarkedTable, options: z.output<Options>, context: MethodContext): MethodResult;
}

export const entry = <Options extends z.ZodObject>(method: MethodEntry<Options>): MethodEntry => method;

export const effort = z.enum(['fast', 'normal', 'thorough']).default('normal').meta({
  title: 'Effort',
  description: 'More effort loses less. Every effort is equally safe.',
});

export const guard = z
  .enum(GUARDS, { error: 'the guards are "intervals", "singletons", "full" and "strict"' })
  .optional()
  .meta({
    title: 'Guard',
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
  const lack = lackFor(table, asked);
  if (lack) {
    throw new InputError(
      `The guard "${asked}" needs to know ${lack}, and this table does not say. Start from the records, or use the guard "${usualGuard(table)}" (--guard).`,
    );
  }
  return asked;
}

export type Words = Pick<MethodEntry, 'algorithm' | 'title' | 'description'>;

/** A JJ problem's hidden cells are only some earlier pattern, and a note says that they are published. */
export function hidingObjection(table: MarkedTable): string | undefined {
  const cell = table.contributions ? table.problem.status.indexOf(Status.hidden) : -1;
  if (cell < 0) return undefined;
  return `The cell ${nameOf(table, cell)} is marked as hidden, but this method publishes every cell. Mark it as sensitive or as safe, or use another method (--method).`;
}
