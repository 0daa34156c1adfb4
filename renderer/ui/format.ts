export const figure = (value: number, decimals = 4): string =>
  value.toLocaleString('en', { maximumFractionDigits: decimals });

export const counted = (count: number, noun: string): string => `${figure(count)} ${noun}${count === 1 ? '' : 's'}`;

/** Separates the thousands of numbers that are already text, and so keeps every digit. */
export const grouped = (text: string): string =>
  text.replace(/(?<![\d.])\d+/g, (digits) => digits.replace(/\B(?=(\d{3})+$)/g, ','));

export const moment = (iso: string): string =>
  new Date(iso).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' });

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

/** A cell's name, with its measure if the publication has several. */
export const withMeasure = (cell: string, measure: string | undefined): string =>
  measure === undefined ? cell : `${cell}, ${measure}`;
