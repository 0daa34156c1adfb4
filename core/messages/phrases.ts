// How messages and reports write names and numbers.

/** Users' text as it appears in a message: quoted, short, and with control characters escaped. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 57)}…` : text);
}

/** "a, b, c and 4 more" */
export function listed(items: readonly string[], most = 8): string {
  const shown = items.slice(0, most).join(', ');
  return items.length > most ? `${shown} and ${items.length - most} more` : shown;
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}

/** "12,000 rows, and the limit is 10,000" */
export function overLimit(count: number, noun: string, most: number): string {
  return `${counted(count, noun)}, and the limit is ${most.toLocaleString('en')}`;
}

export const figure = (value: number): string => value.toLocaleString('en', { maximumFractionDigits: 6 });
