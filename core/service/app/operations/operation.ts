// What an operation is, and the four kinds, which differ in what they wait for.

import { z } from 'zod';
import type { Message } from '../../../messages/message.ts';
import type { Settings, TableEntry } from '../../../project/document.ts';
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

/** A query waits for the changes that were asked for before it. No other operation waits for a query. */
export const query = definer('query');
/** Changes run one at a time, in order. After each, the window is sent the new state. */
export const change = definer('change');
/** A change that writes nothing to the open project, and so works even when its file is lost. */
export const switching = definer('switch');
/** A signal acts at once, without waiting for any change. */
export const signal = definer('signal');

export function editSettings(
  workspace: Workspace,
  table: number,
  label: Message,
  edit: (settings: Settings, entry: TableEntry) => void,
): void {
  workspace.open.edit(label, (document) => {
    const entry = entryIn(document.tables, table);
    edit(entry.settings, entry);
  });
}
