// The one place where bytes become text.
import { isAscii } from 'node:buffer';
import iconv from 'iconv-lite';
import { errorAt, type InputError, inputError } from '../data/errors.ts';
import { MOST } from '../data/limits.ts';
import type { Encoding } from '../job/input.ts';
import { message } from '../messages/message.ts';
import { asText } from './binary/as-text.ts';
import type { Files } from './files.ts';

/** The bytes that are decoded at a time. Small pieces give short-lived strings, which are cheap to collect as garbage. */
const PIECE_BYTES = 1 << 15;

/**
 * UTF-16 is recognised by its byte-order mark or its zero bytes. Any other file is taken for UTF-8 if all of it is
 * valid as that, and otherwise for Windows-1252.
 */
export async function detectEncoding(files: Files, name: string): Promise<Encoding> {
  const utf8 = new TextDecoder('utf-8', { fatal: true });
  const isUtf8 = (bytes?: Uint8Array) => {
    try {
      utf8.decode(bytes, { stream: bytes !== undefined });
      return true;
    } catch {
      return false;
    }
  };
  let isFirst = true;
  let isBetweenCharacters = true;
  for await (const bytes of files.read(name)) {
    const wide = isFirst ? wideEncoding(name, bytes.subarray(0, 512)) : undefined;
    if (wide) return wide;
    if (!(isBetweenCharacters && isAscii(bytes)) && !isUtf8(bytes)) return codePageOf(files, name);
    if (bytes.length > 0) isBetweenCharacters = bytes[bytes.length - 1] < 0x80;
    isFirst = false;
  }
  return isUtf8() ? 'utf-8' : codePageOf(files, name);
}

/**
 * The encoding of a file that is not valid UTF-8. If most of its non-ASCII characters are valid, the file is damaged
 * UTF-8, and is refused: reading it as a code page would spoil all of those characters.
 */
async function codePageOf(files: Files, name: string): Promise<Encoding> {
  let validMinusInvalid = 0;
  let line = 1;
  let firstBadLine = 0;
  for await (const piece of readText(files, name, 'utf-8')) {
    for (const [character] of piece.matchAll(/[\n\P{ASCII}]/gu)) {
      if (character === '\n') line++;
      else validMinusInvalid += character === '\uFFFD' ? -1 : 1;
      if (character === '\uFFFD') firstBadLine ||= line;
    }
  }
  if (validMinusInvalid <= 0) return 'windows-1252';
  throw errorAt(name, firstBadLine, message('text.broken-utf-8'));
}

function wideEncoding(name: string, start: Uint8Array): Encoding | undefined {
  const isWide = (parity: number) =>
    start.filter((byte, i) => byte === 0 && i % 2 === parity).length > start.length / 4;
  const [first, second] = start;
  if (first === 0xff && second === 0xfe) return 'utf-16le';
  if (first === 0xfe && second === 0xff) return 'utf-16be';
  if (isWide(0) !== isWide(1)) return isWide(1) ? 'utf-16le' : 'utf-16be';
  if (start.includes(0)) throw inputError('text.binary', { file: name });
  return undefined;
}

/** The text in pieces, with "\n" for every kind of line end and no byte-order mark. */
export async function* readText(files: Files, name: string, encoding?: Encoding): AsyncGenerator<string> {
  const decoder = iconv.getDecoder(encoding ?? (await detectEncoding(files, name)));
  let held = '';
  for await (const bytes of files.read(name)) {
    for (let at = 0; at < bytes.length; at += PIECE_BYTES) {
      const text =
        held +
        decoder.write(Buffer.from(bytes.buffer, bytes.byteOffset + at, Math.min(PIECE_BYTES, bytes.length - at)));
      // The "\n" of a "\r\n" may be in the next piece, and a DOS end mark counts only at the very end.
      held = text.endsWith('\r') || text.endsWith('\x1a') ? text.slice(-1) : '';
      const piece = text.slice(0, text.length - held.length);
      yield piece.includes('\r') ? piece.replace(/\r\n?/g, '\n') : piece;
    }
  }
  yield (held === '\r' ? '\n' : '') + (decoder.end() ?? '');
}

export function tooLong(name: string, line: number): InputError {
  return errorAt(name, line, message('text.line-too-long', { most: MOST.lineCharacters }));
}

/** Return `false` to stop reading. */
export type LineHandler = (text: string, line: number) => unknown;

/** Calls `onLine` for each line that is not blank. */
export async function readLines(source: Files, name: string, onLine: LineHandler, encoding?: Encoding): Promise<void> {
  const files = await asText(source, name);
  let line = 0;
  let rest = '';
  const take = (text: string) => {
    line++;
    return text.trim() === '' || onLine(text, line) !== false;
  };
  for await (const piece of readText(files, name, encoding)) {
    const lines = piece.split('\n');
    lines[0] = rest + lines[0];
    rest = lines.pop() ?? '';
    if (!lines.every(take)) return;
    if (rest.length > MOST.lineCharacters) throw tooLong(name, line + 1);
  }
  take(rest);
}

/** A field without the spaces around it, and without any quotes that the parser missed because of those spaces. */
export function bareField(field: string): string {
  const first = field.charCodeAt(0);
  const last = field.charCodeAt(field.length - 1);
  // This is the usual case: ASCII codes above 34 are neither white space nor a double quote, so nothing is removed.
  if (first > 34 && first < 128 && last > 34 && last < 128) return field;
  const text = field.trim();
  return text.length > 1 && text.startsWith('"') && text.endsWith('"') ? text.slice(1, -1).trim() : text;
}

/** As `bareField`, but it also composes accents, because a Mac may write ü as two characters. */
export const cleanField = (field: string): string => bareField(field).normalize();
