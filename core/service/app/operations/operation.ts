// What an operation is, and the four kinds, which differ in what they wait for.

import { z } from 'zod';
import type { Settings } from '../../../project/document.ts';
import { entryIn } from '../../../project/document.ts';
import type { Workspace } from '../workspace/workspace.ts';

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

export function editSettings(
  workspace: Workspace,
  table: number,
  label: string,
  edit: (settings: Settings) => void,
): void {
  workspace.open.project.history.edit(label, (document) => edit(entryIn(document.tables, table).settings));
}
