import type { InputOf } from '../../core/service/app/host/protocol.ts';
import { act, call, showFailure } from '../client/client.ts';
import { counted } from '../ui/format.ts';
import type { MenuEntry } from '../ui/menu.tsx';
import { notify } from '../ui/notices.tsx';
import type { Pivot } from './pivot.ts';

export async function copySelection(
  table: number,
  pivot: Pivot,
  view: 'true' | 'published',
  headings = false,
): Promise<void> {
  try {
    await navigator.clipboard.writeText(await call('copyText', { table, view, headings, block: pivot.selection() }));
    notify(
      `Copied ${counted(pivot.selectedCount, 'cell')} ${view === 'true' ? 'with true values. They are confidential' : 'as published'}.`,
    );
  } catch (error) {
    showFailure(error);
  }
}

export const copyEntries = (table: number, pivot: Pivot): MenuEntry[] => [
  { label: 'Copy as published', keys: 'Ctrl+C', action: () => copySelection(table, pivot, 'published') },
  { label: 'Copy as published, with headings', action: () => copySelection(table, pivot, 'published', true) },
  'separator',
  { label: 'Copy true values (confidential)', action: () => copySelection(table, pivot, 'true') },
];

export const DECISIONS = [
  ['safe', 'Safe', 'Not sensitive, whatever the rules say. It may then be published.'],
  ['sensitive', 'Sensitive', 'Protect it, whatever the rules say.'],
  ['publish', 'Must publish', 'Never hide it to protect others.'],
  ['hide', 'Hide', 'Hide it in any case. It gets no protection of its own.'],
] as const;

export const NO_DECISION = { status: null, cost: null, lowerLevel: null, upperLevel: null };

/** Applies the user's decision to the selection. */
export async function decide(table: number, pivot: Pivot, fields: InputOf<'override'>['set']): Promise<void> {
  const { passedOver = 0 } = (await act('override', { table, blocks: [pivot.selection()], set: fields })) ?? {};
  if (passedOver === 0) return;
  notify(
    `Passed over ${counted(passedOver, 'cell')}: ${fields.status ? 'a sensitive cell stays sensitive' : 'only sensitive cells have levels'}.`,
  );
}

export async function goToSensitive(table: number, pivot: Pivot, backward = false): Promise<void> {
  const nodes = await act('findCell', { table, from: pivot.at, order: pivot.order, backward });
  if (nodes) pivot.reveal(nodes);
  else notify('The table has no sensitive cell.');
}

/**
 * Moves the cursor to the codes or labels that match the query's words. If they do not all match and the query is a
 * number, it moves to a cell with that value. Repeating a search goes to the next match.
 */
export async function search(table: number, pivot: Pivot, query: string, inValues: boolean): Promise<void> {
  const text = query.trim().toLowerCase();
  if (text === '') return;
  const matchesOf = (term: string) => {
    const all = pivot.order.flatMap((d) =>
      pivot.dimensions[d].codes.map((code, node) => ({
        d,
        node,
        code: code.toLowerCase(),
        label: pivot.dimensions[d].labels[node].toLowerCase(),
      })),
    );
    const exact = all.filter(({ code }) => code === term);
    return exact.length > 0 ? exact : all.filter(({ code, label }) => code.includes(term) || label.includes(term));
  };
  const asPhrase = matchesOf(text);
  const terms = asPhrase.length > 0 ? [asPhrase] : text.split(/\s+/).map(matchesOf);
  if (terms.every((matches) => matches.length > 0)) {
    const nodes = [...pivot.at];
    for (const matches of terms) {
      const next = matches.findLastIndex(({ d, node }) => pivot.at[d] === node) + 1;
      const { d, node } = matches[next % matches.length];
      nodes[d] = node;
    }
    return pivot.reveal(nodes);
  }
  const value = Number(text.replaceAll(',', ''));
  const nodes =
    inValues && Number.isFinite(value)
      ? await act('findCell', { table, from: pivot.at, order: pivot.order, backward: false, value })
      : undefined;
  if (nodes) pivot.reveal(nodes);
  else notify(`Nothing matches "${query}".`);
}
