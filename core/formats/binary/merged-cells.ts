// A workbook keeps the value of merged cells in the first of them only. The reading library does not say which they are.
import { posix } from 'node:path';
import { strFromU8, unzipSync } from 'fflate';

/** Rows and columns count from 0, and both ends belong to it. */
export interface MergedRange {
  readonly top: number;
  readonly left: number;
  readonly bottom: number;
  readonly right: number;
}

/** A is 1, and AA is 27. */
export function columnNumber(letters: string): number {
  let column = 0;
  for (const letter of letters.toUpperCase()) column = 26 * column + letter.charCodeAt(0) - 64;
  return column;
}

const elements = (xml: string, name: string) => xml.match(new RegExp(`<(?:\\w+:)?${name}\\s[^<>]*>`, 'g')) ?? [];

const attribute = (element: string | undefined, name: string) =>
  new RegExp(`\\s${name}\\s*=\\s*(["'])(.*?)\\1`).exec(element ?? '')?.[2] ?? '';

/** The merged ranges of each sheet, in the workbook's order. */
export function mergedRanges(workbook: Uint8Array): MergedRange[][] {
  const part = (path: string) =>
    strFromU8(unzipSync(workbook, { filter: ({ name }) => name === path })[path] ?? new Uint8Array());
  const relations = elements(part('xl/_rels/workbook.xml.rels'), 'Relationship');
  return elements(part('xl/workbook.xml'), 'sheet').map((sheet) => {
    const relation = relations.find((other) => attribute(other, 'Id') === attribute(sheet, '\\w+:id'));
    const xml = part(posix.resolve('/xl', attribute(relation, 'Target')).slice(1));
    return elements(xml, 'mergeCell').flatMap((merge) => {
      const [, left, top, right, bottom] = /^([A-Z]+)(\d+):([A-Z]+)(\d+)$/i.exec(attribute(merge, 'ref')) ?? [];
      if (!left) return [];
      return [
        {
          top: Number(top) - 1,
          left: columnNumber(left) - 1,
          bottom: Number(bottom) - 1,
          right: columnNumber(right) - 1,
        },
      ];
    });
  });
}

/**
 * Gives every cell of each range the value of its first. Returns, for each column in which a value now stands in
 * several rows, the first such row. A title across the columns stays one cell, and a row that holds nothing stays empty.
 */
export function fillMerged(rows: string[][], ranges: readonly MergedRange[]): Map<number, number> {
  const filledIn = rows.map((row) => row.filter(Boolean).length);
  const firstRepeat = new Map<number, number>();
  // Ranges never overlap in a sound workbook. A damaged one must not cost more than one pass over the sheet.
  let cellsLeft = rows.length * (rows[0]?.length ?? 0);
  for (const { top, left, bottom, right } of ranges) {
    const text = rows[top]?.[left];
    if (!text || (right > left && filledIn[top] === 1)) continue;
    for (let row = top; row <= Math.min(bottom, rows.length - 1); row++) {
      for (let column = left; column <= Math.min(right, rows[row].length - 1); column++) {
        if (--cellsLeft < 0) throw new RangeError('Merged ranges overlap.');
        if (filledIn[row] === 0) continue;
        rows[row][column] = text;
        if (row > top) firstRepeat.set(column, Math.min(row, firstRepeat.get(column) ?? row));
      }
    }
  }
  return firstRepeat;
}
