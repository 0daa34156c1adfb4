import Papa from 'papaparse';
import { errorAt } from '../data/errors.ts';
import { MOST } from '../data/limits.ts';
import type { Encoding } from '../job/input.ts';
import { message } from '../messages/message.ts';
import type { Files } from './files.ts';
import { readText, tooLong } from './text.ts';

/** Return `false` to stop reading. Fields are as written: see `cleanField`. */
export type RowHandler = (fields: string[], line: number) => unknown;

export interface Dialect {
  readonly encoding: Encoding;
  readonly separator: string;
}

const SEPARATORS = [',', ';', '\t', '|'];

/** Streams the rows of delimited text, leaving out those that are empty. */
export async function readRows(
  files: Files,
  name: string,
  { encoding, separator }: Dialect,
  onRow: RowHandler,
): Promise<void> {
  const parser = new Papa.Parser({ delimiter: separator, newline: '\n' });
  const badQuote = (line: number) => errorAt(name, line, message('csv.unclosed-quote'));
  let line = 1;
  /** The start of a row that is not yet complete, and its length when it was last parsed. */
  let rest = '';
  let parsedLength = 0;
  /** Text without quotes needs no parser, and this is twice as fast. */
  function takeUnquoted(text: string): boolean {
    let start = 0;
    let width = 1;
    let next = text.indexOf(separator);
    for (let end = text.indexOf('\n'); end >= 0; end = text.indexOf('\n', start), line++) {
      const fields = new Array<string>(width);
      let count = 0;
      for (; next >= 0 && next < end; next = text.indexOf(separator, start)) {
        fields[count++] = text.slice(start, next);
        start = next + 1;
      }
      fields[count++] = text.slice(start, end);
      if (count !== width) fields.length = width = count;
      start = end + 1;
      if ((hasText(fields[0]) || fields.some(hasText)) && onRow(fields, line) === false) return false;
    }
    rest = text.slice(start);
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
