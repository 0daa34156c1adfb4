/** The start of a list that may be long. A message keeps no more of it than its text shows. */
export interface Excerpt<Item = string> {
  readonly first: readonly Item[];
  readonly count: number;
}

export function excerptOf<Item>(items: readonly Item[], most = 8): Excerpt<Item> {
  return { first: items.slice(0, most), count: items.length };
}

/** "a, b, c and 4 more" */
export function listedExcerpt<Item>({ first, count }: Excerpt<Item>, word: (item: Item) => string = String): string {
  const shown = first.map((item) => word(item)).join(', ');
  return count > first.length ? `${shown} and ${count - first.length} more` : shown;
}

/** A cell's name has commas in it, so in a list it stands in brackets. */
export const listedCells = (cells: Excerpt): string => listedExcerpt(cells, (name) => `(${name})`);
