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
    const { measure } = pivot;
    await navigator.clipboard.writeText(
      await call('copyText', { table, view, headings, measure, block: pivot.selection() }),
    );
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
  {
    label: 'Copy true values (confidential)',
    action: () => copySelection(table, pivot, 'true'),
    disabled: !pivot.hasTrueValues,
  },
];

export async function goToSensitive(table: number, pivot: Pivot, backward = false): Promise<void> {
  const nodes = await act('findCell', { table, from: pivot.at, order: pivot.order, measure: pivot.measure, backward });
  if (nodes) pivot.reveal(nodes);
  else notify('There is no sensitive cell.');
}

/** The cell with a match for each of a query's words, in the table in view or else in the first that has them all. */
function cellMatching(pivot: Pivot, text: string): number[] | undefined {
  const { listed, shown, dimensions } = pivot;
  for (const { by, origin } of [listed[shown], ...listed.toSpliced(shown, 1)]) {
    const all = pivot.order
      .filter((d) => by.includes(d))
      .flatMap((d) =>
        dimensions[d].codes.map((code, node) => ({
          d,
          node,
          code: code.toLowerCase(),
          label: dimensions[d].labels[node].toLowerCase(),
        })),
      );
    const matchesOf = (term: string) => {
      const exact = all.filter(({ code }) => code === term);
      return exact.length > 0 ? exact : all.filter(({ code, label }) => code.includes(term) || label.includes(term));
    };
    const asPhrase = matchesOf(text);
    const terms = asPhrase.length > 0 ? [asPhrase] : text.split(/\s+/).map(matchesOf);
    if (terms.some((matches) => matches.length === 0)) continue;
    const nodes = origin.map((node, d) => (by.includes(d) ? pivot.at[d] : node));
    for (const matches of terms) {
      const next = matches.findLastIndex(({ d, node }) => pivot.at[d] === node) + 1;
      const { d, node } = matches[next % matches.length];
      nodes[d] = node;
    }
    return nodes;
  }
  return undefined;
}

/**
 * Moves the cursor to the codes or labels that match the query's words. If they do not all match and the query is a
 * number, it moves to a cell with that value. Repeating a search goes to the next match.
 */
export async function search(table: number, pivot: Pivot, query: string, inValues: boolean): Promise<void> {
  const text = query.trim().toLowerCase();
  if (text === '') return;
  const named = cellMatching(pivot, text);
  if (named) return pivot.reveal(named);
  const value = Number(text.replaceAll(',', ''));
  const nodes =
    inValues && Number.isFinite(value)
      ? await act('findCell', {
          table,
          from: pivot.at,
          order: pivot.order,
          measure: pivot.measure,
          backward: false,
          value,
        })
      : undefined;
  if (nodes) pivot.reveal(nodes);
  else notify(`Nothing matches "${query}".`);
}
