import { z } from 'zod';
import type { Settings } from '../../../project/document.ts';
import { entryIn } from '../open-project.ts';
import type { Workspace } from '../workspace.ts';

export interface Operation<Input extends z.ZodType = z.ZodType, Result = unknown> {
  readonly input: Input;
  readonly kind: 'query' | 'change' | 'signal';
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
/** Acts at once. */
export const signal = definer('signal');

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
