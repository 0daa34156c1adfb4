import { ContextMenu, type MenuEntry } from '../ui/menu.tsx';
import { copyEntries } from './actions.ts';
import { DECISIONS, decide, NO_DECISION } from './deciding.ts';
import type { Pivot } from './pivot.ts';

export const CELL_MENU = 'Selected cells';

/** The published view offers no overrides, because it does not show which cells are sensitive. */
export function CellMenu({ table, pivot, isPublished }: { table: number; pivot: Pivot; isPublished: boolean }) {
  const decisions: MenuEntry[] = [
    ...DECISIONS.map(([status, label]) => ({ label, action: () => decide(table, pivot, { status }) })),
    { label: 'Leave it to the rules', action: () => decide(table, pivot, NO_DECISION) },
    'separator',
  ];
  return <ContextMenu label={CELL_MENU} entries={[...(isPublished ? [] : decisions), ...copyEntries(table, pivot)]} />;
}
