import { z } from 'zod';
import type { Settings } from '../../../project/document.ts';
import { entryIn } from '../open-project.ts';
import type { Workspace } from '../workspace.ts';

export interface Operation<Input extends z.ZodType = z.ZodType, Result = unknown> {
  readonly input: Input;
  readonly changes: boolean;
  run(workspace: Workspace, input: z.output<Input>): Result;
}

const definer =
  (changes: boolean) =>
  <Shape extends z.ZodRawShape, Result>(
    shape: Shape,
    run: (workspace: Workspace, input: z.output<z.ZodObject<Shape>>) => Result,
  ) =>
    ({ input: z.strictObject(shape), changes, run }) as Operation<z.ZodObject<Shape>, Result>;

/** Answered at once, even while a change is under way. */
export const query = definer(false);
/** Takes its turn, and is followed by a new state. */
export const change = definer(true);

export const id = z.int();
export const index = z.int().nonnegative();
export const name = z.string().trim().min(1, 'it cannot be empty').max(200);

export function editSettings(
  workspace: Workspace,
  table: number,
  label: string,
  edit: (settings: Settings) => void,
): void {
  workspace.open.project.history.edit(label, (draft) => edit(entryIn(draft.tables, table).settings));
}
