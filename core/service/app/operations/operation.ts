import { resolve } from 'node:path';
import { z } from 'zod';
import { InputError, withoutFlags } from '../../../data/errors.ts';
import type { VerdictWord } from '../../../formats/report/report.ts';
import type { Settings } from '../../../project/document.ts';
import { entryIn } from '../../../project/document.ts';
import type { Suspicion } from '../../tables/building/undeclared-totals.ts';
import { UndeclaredTotals } from '../../tables/building/undeclared-totals.ts';
import type { Workspace } from '../workspace.ts';

export interface Operation<Input extends z.ZodType = z.ZodType, Result = unknown> {
  readonly input: Input;
  readonly kind: 'query' | 'change' | 'switch' | 'signal';
  run(workspace: Workspace, input: z.output<Input>): Result;
}

const definer =
  (kind: Operation['kind']) =>
  <Shape extends z.ZodRawShape, Result>(
    shape: Shape,
    run: (workspace: Workspace, input: z.output<z.ZodObject<Shape>>) => Result,
  ) =>
    ({ input: z.strictObject(shape), kind, run }) as Operation<z.ZodObject<Shape>, Result>;

/** Waits for the changes asked for before it, and holds up nothing. */
export const query = definer('query');
/** Takes its turn, and is followed by a new state. */
export const change = definer('change');
/** A change that writes nothing to the open project, and so works even when its file is lost. */
export const switching = definer('switch');
/** Acts at once. */
export const signal = definer('signal');

export const id = z.int();
export const index = z.int().nonnegative();
export const name = z.string().trim().min(1, 'it cannot be empty').max(200);

export const outputPath = z
  .string()
  .min(1)
  .transform((text) => resolve(text));

/** Bad input as something to show, where any other error is a failure. */
export async function orFault<Value>(
  work: Promise<Value>,
): Promise<{ value?: Value; fault?: string; suspicions?: readonly Suspicion[] }> {
  try {
    return { value: await work };
  } catch (error) {
    if (error instanceof UndeclaredTotals) return { fault: error.withoutFlags, suspicions: error.suspicions };
    if (error instanceof InputError) return { fault: error.withoutFlags };
    throw error;
  }
}

type Badge = 'not protected' | 'proved safe' | 'checked' | 'out of date';

/** `failed` is the report of a run with the present settings that left no result; `failure` says why. */
export function badgeFor(
  result: { verdict: VerdictWord } | undefined,
  failed: { reason?: string } | undefined,
  wasSafe: boolean,
) {
  const without = wasSafe && !failed ? 'out of date' : 'not protected';
  const badge: Badge = result && result.verdict !== 'not safe' ? result.verdict : without;
  const reason = failed && withoutFlags(failed.reason ?? '');
  return { badge, failure: failed && (reason || 'The stored result did not pass the audit. Protect again.') };
}

export function editSettings(
  workspace: Workspace,
  table: number,
  label: string,
  edit: (settings: Settings) => void,
): void {
  workspace.open.project.history.edit(label, (document) => edit(entryIn(document.tables, table).settings));
}

export const RECORDS_SHOWN = 60;
