import { once } from 'node:events';
import { InputError } from '../../data/errors.ts';
import { MOST } from '../../data/limits.ts';
import { listed, overLimit, quoted } from '../../messages/phrases.ts';
import { entryPoint, startThread } from '../../system/threads.ts';
import type { Files } from '../files.ts';
import { columnNumber } from './merged-cells.ts';
import { wholeFile } from './values.ts';

export interface Sheet {
  readonly name: string;
  readonly rows: string[][];
  /** For each column with cells that are merged over several rows, the first row that repeats a value. */
  readonly mergedFrom: ReadonlyMap<number, number>;
}

/** The reader fills every blank up to a sheet's farthest cell, so one stray cell can ask for billions. */
function valuesIn(xml: string): number {
  let [rows, columns] = [0, 1];
  for (const [, letters, row] of xml.matchAll(
    /<(?:\w+:)?(?:c|row)\s(?:[^<>]*?\s)?r\s*=\s*["']([A-Za-z]*)([^"'<>]*)/g,
  )) {
    columns = Math.max(columns, columnNumber(letters));
    rows = Math.max(rows, Number(row) || 0);
  }
  return rows * columns;
}

/** A part is never unpacked beyond the size that it declares. */
async function checkSize(bytes: Uint8Array, name: string): Promise<void> {
  const { unzipSync } = await import('fflate');
  let size = 0;
  unzipSync(bytes, {
    filter({ originalSize }) {
      size += originalSize;
      return false;
    },
  });
  if (size > MOST.workbookBytes)
    throw new InputError(`${name} unpacks to ${overLimit(size, 'byte', MOST.workbookBytes)}. Save its data as CSV.`);
  const parts = Object.values(unzipSync(bytes, { filter: (part) => part.name.endsWith('.xml') }));
  const values = parts.reduce((all, part) => all + valuesIn(new TextDecoder().decode(part)), 0);
  if (values > MOST.workbookValues)
    throw new InputError(
      `${name} spans ${overLimit(values, 'cell', MOST.workbookValues)}. Delete the rows and columns beyond its data, or save it as CSV.`,
    );
}

/** The sheets that hold anything. */
export async function sheetsOf(files: Files, name: string): Promise<Sheet[]> {
  const bytes = await wholeFile(files, name);
  try {
    await checkSize(bytes, name);
    const worker = startThread(entryPoint('./workbook-worker', import.meta.url), bytes.buffer, [bytes.buffer]);
    const [sheets] = (await once(worker, 'message')) as [Sheet[]];
    return sheets.filter(({ rows }) => rows.some((row) => row.some(Boolean)));
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`${name} is not a text file, nor a workbook that can be read. Save its data as xlsx or CSV.`);
  }
}

/** Undefined if the workbook holds nothing. */
export async function chosenSheet(files: Files, name: string, wanted: string | undefined): Promise<Sheet | undefined> {
  const sheets = await sheetsOf(files, name);
  const chosen =
    wanted === undefined ? sheets : sheets.filter((sheet) => sheet.name.toLowerCase() === wanted.toLowerCase());
  if (chosen.length === 1 || sheets.length === 0) return chosen[0];
  const fault = wanted === undefined ? 'has several sheets' : `has no sheet ${quoted(wanted)}`;
  throw new InputError(
    `${name} ${fault}. Name the one to read (--sheet), or remove the others: ${listed(sheets.map((sheet) => quoted(sheet.name)))}.`,
  );
}
