// The titles of a release and of each of its tables.

import { isSameName } from '../../data/columns.ts';
import { dimensionLabel, ownLookOf, type Presentation } from '../../job/presentation.ts';
import { words } from '../../messages/message.ts';
import { isListOfCells, type Layout, tablesIn } from '../../table/layout.ts';
import type { Series } from './series.ts';

/** What titles are made from. */
export interface Titled {
  readonly layout: Layout;
  readonly series: readonly Series[];
  /** `filter` is the one that all the tables have. */
  readonly presentation: Presentation & { readonly filter?: string | undefined };
}

/** A table, as a presentation names it. `filter` is its code in the dimension of the filters. */
export interface TableName {
  readonly by: readonly string[];
  readonly filter?: string | undefined;
}

export function tableNamesOf(layout: Layout): TableName[] {
  const { dimensions, filterNodes } = layout;
  const filters = dimensions[dimensions.length - 1].hierarchy.codes;
  return tablesIn(layout).map((table, t) => ({
    by: table.map((d) => dimensions[d].name),
    ...(filterNodes?.[t] && { filter: filters[filterNodes[t]] }),
  }));
}

/** The table that an entry of the presentation is about, or −1. It need state a filter only to tell two tables apart. */
export function tableNamed(tables: readonly TableName[], { by, filter }: TableName): number {
  const alike = tables.filter(
    (table) => table.by.length === by.length && table.by.every((name) => by.some((other) => isSameName(name, other))),
  );
  const exact = alike.find((table) => isSameName(table.filter, filter));
  return tables.indexOf(exact ?? (filter === undefined && alike.length === 1 ? alike[0] : { by }));
}

/** The labels of the measures. The count by itself has none, unless the user gave one. */
export function subjectOf({ series, presentation }: Titled): string | undefined {
  const measures = series.filter(({ derivation }) => !derivation);
  const isPlainCount =
    measures.length === 1 && measures[0].isCount && !ownLookOf(presentation, measures[0].name)?.label;
  return isPlainCount ? undefined : measures.map(({ label }) => label).join(', ');
}

function usualTitle(titled: Titled, tables: readonly TableName[], filter = titled.presentation.filter): string {
  if (isListOfCells(titled.layout)) return words('published.title-of-list');
  const labels = tables.map(({ by }) => by.map((name) => dimensionLabel(titled.presentation, name)));
  const distinct = [...new Map(labels.map((table) => [table.join('\n'), table])).values()];
  const title = words('published.title', { response: subjectOf(titled), tables: distinct });
  return filter ? words('published.title-with-filter', { title, filter }) : title;
}

/** One for each table. A table without a title of its own has the release's, followed by what sets it apart. */
export function tableTitles(titled: Titled): string[] {
  const { presentation } = titled;
  const tables = tableNamesOf(titled.layout);
  return tables.map((table, t) => {
    const own = presentation.tables?.findLast((entry) => tableNamed(tables, entry) === t);
    if (own) return own.title;
    if (!presentation.title) return usualTitle(titled, [table], table.filter);
    if (tables.length === 1) return presentation.title;
    const dimensions = table.by.map((name) => dimensionLabel(presentation, name)).join(' × ');
    return `${presentation.title}: ${dimensions}${table.filter ? ` (${table.filter})` : ''}`;
  });
}

export function titleOf(titled: Titled): string {
  const tables = tableNamesOf(titled.layout);
  return titled.presentation.title ?? (tables.length === 1 ? tableTitles(titled)[0] : usualTitle(titled, tables));
}
