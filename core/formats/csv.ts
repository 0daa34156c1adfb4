import Papa from 'papaparse';
import { errorAt } from '../data/errors.ts';
import { MOST } from '../data/limits.ts';
import type { Encoding } from '../job/input.ts';
import { message } from '../messages/message.ts';
import type { Files } from './files.ts';
import { readText, tooLong } from './text.ts';

/** Return `false` to stop reading. Fields are as written: see `cleanField`. */
export type RowHandler = (fields: string[], line: number) => unknown;

/**
 * A quicker way to take most rows, since it makes no string for a field. Field i of the row is the part of `text` from
 * `starts[i]` up to `starts[i + 1] - 1`.
 */
export type SpanHandler = (text: string, starts: Int32Array, line: number) => void;

/** Rows after the line `lastSkipped` that have exactly `width` fields may go to `onSpans`, in place of the row handler. */
export interface Shortcut {
  readonly width: number;
  readonly lastSkipped: number;
  readonly onSpans: SpanHandler;
}

export interface Dialect {
  readonly encoding: Encoding;
  readonly separator: string;
}

const SEPARATORS = [',', ';', '\t', '|'];
const NEWLINE = 10;

/** Streams the rows of delimited text, leaving out those that are empty. */
export async function readRows(
  files: Files,
  name: string,
  { encoding, separator }: Dialect,
  onRow: RowHandler,
  shortcut?: Shortcut,
): Promise<void> {
  const parser = new Papa.Parser({ delimiter: separator, newline: '\n' });
  const badQuote = (line: number) => errorAt(name, line, message('csv.unclosed-quote'));
  let line = 1;
  /** The start of a row that is not yet complete, and its length when it was last parsed. */
  let rest = '';
  let parsedLength = 0;
  const starts = new Int32Array((shortcut?.width ?? 0) + 1);
  /** Text without quotes needs no parser, and this is several times as fast. */
  function takeUnquoted(text: string): boolean {
    const separatorCode = separator.charCodeAt(0);
    const complete = text.lastIndexOf('\n') + 1;
    for (let start = 0; start < complete; line++) {
      let end = start;
      let count = 1;
      for (let code = text.charCodeAt(end); code !== NEWLINE; code = text.charCodeAt(++end)) {
        if (code !== separatorCode) continue;
        if (count < starts.length) starts[count] = end + 1;
        count++;
      }
      const first = text.charCodeAt(start);
      // A row that begins with a visible character is not empty.
      const hasContent = first > 32 && first < 127 && first !== separatorCode;
      if (hasContent && count === shortcut?.width && line > shortcut.lastSkipped) {
        starts[0] = start;
        starts[count] = end + 1;
        shortcut.onSpans(text, starts, line);
      } else {
        const fields = text.slice(start, end).split(separator);
        if (fields.some(hasText) && onRow(fields, line) === false) return false;
      }
      start = end + 1;
    }
    rest = text.slice(complete);
    return true;
  }
  function take(text: string, hasMore: boolean): boolean {
    const { data, errors, meta }: Papa.ParseResult<string[]> = parser.parse(text, 0, hasMore);
    for (let row = 0; row < data.length; row++) {
      const fields = data[row];
      if (errors[0]?.row === row) throw badQuote(line);
      if (fields.some(hasText) && onRow(fields, line) === false) return false;
      line += 1;
      for (const field of fields) if (field.includes('\n')) line += field.split('\n').length - 1;
    }
    rest = text.slice(meta.cursor);
    return true;
  }
  for await (const piece of readText(files, name, encoding)) {
    const text = rest + piece;
    // A very long row is parsed again only when it has grown by half, which keeps the total time linear.
    if (rest.length > 1 << 16 && text.length < 1.5 * parsedLength && text.length <= MOST.lineCharacters) rest = text;
    else if (text.includes('"') ? take(text, true) : takeUnquoted(text)) parsedLength = rest.length;
    else return;
    if (parsedLength > MOST.lineCharacters) throw rest.includes('\n') ? badQuote(line) : tooLong(name, line);
  }
  take(rest, false);
}

const hasText = (field: string) => field.trim() !== '';

/** The separator that splits the most lines into equally many fields. */
export async function detectSeparator(files: Files, name: string, encoding: Encoding): Promise<string> {
  let start = '';
  for await (const piece of readText(files, name, encoding)) {
    start += piece;
    if (start.length > 1 << 16) break;
  }
  const scores = SEPARATORS.map((delimiter) => {
    const rows = Papa.parse<string[]>(start, { delimiter, newline: '\n', preview: 200, skipEmptyLines: 'greedy' }).data;
    const widths = Map.groupBy(
      rows.filter((row) => row.length > 1),
      (row) => row.length,
    );
    // A tie goes against the comma, which is the likeliest of them to be part of the data.
    return Math.max(0, ...widths.values().map((group) => group.length + (delimiter === ',' ? 0 : 0.5)));
  });
  return SEPARATORS[scores.indexOf(Math.max(...scores))];
}
