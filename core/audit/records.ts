// The audit of a file of records, for k-anonymity. It knows nothing of the groups that a method made: it reads the very
// text that is to be written, and counts the records that have each combination of keys.

import Papa from 'papaparse';
import { leastOf } from '../data/arrays.ts';
import { message } from '../messages/message.ts';
import type { Message } from '../messages/wording.ts';
import { SEAL } from './seal.ts';

/** What a file must look like, whatever its method. */
export interface FileShape {
  readonly records: number;
  /** The header's names, as written. */
  readonly header: readonly string[];
  /** The places of the keys and the strata: the columns by which an intruder looks for a record. */
  readonly keys: readonly number[];
}

export interface RecordStandard extends FileShape {
  /** The fewest records that may agree in all of those columns. */
  readonly k: number;
}

/** CSV text in which every record shares its keys with at least k − 1 others. Only `auditRecords` makes one. */
export class RecordRelease {
  readonly groups: number;
  readonly smallestGroup: number;
  readonly #pieces: readonly string[];

  constructor(seal: typeof SEAL, pieces: readonly string[], groups: number, smallestGroup: number) {
    if (seal !== SEAL) throw new TypeError('Only the audit makes a RecordRelease.');
    this.#pieces = Object.freeze(pieces);
    this.groups = groups;
    this.smallestGroup = smallestGroup;
    Object.freeze(this);
  }

  /** The text, in pieces that each end a line. Throws on anything but a real release. */
  static textOf(release: RecordRelease): readonly string[] {
    if (!(#pieces in release)) throw new TypeError('Only a release made by the audit can be published.');
    return release.#pieces;
  }
}

/** The release, or what is wrong with the text. Each piece must end with a line break. */
export async function auditRecords(
  text: AsyncIterable<string> | Iterable<string>,
  standard: RecordStandard,
): Promise<RecordRelease | Message> {
  const { k, header, keys } = standard;
  if (!(k >= 2) || keys.length === 0) return message('audit.nothing-asked-of-records');
  const pieces: string[] = [];
  const sizes = new Map<string, number>();
  let records = -1;
  for await (const piece of text) {
    // The parser drops a byte order mark, which in a later piece is data; a line in front keeps it.
    const { data, errors } = Papa.parse<string[]>(`\n${piece.slice(0, -1)}`, { delimiter: ',', newline: '\n' });
    if (errors.length > 0 || !piece.endsWith('\n')) return message('audit.malformed-text');
    for (const fields of data.slice(1)) {
      if (fields.length !== header.length) return message('audit.other-columns', { record: records + 1 });
      if (records++ >= 0) {
        const shown = JSON.stringify(keys.map((place) => fields[place]));
        sizes.set(shown, (sizes.get(shown) ?? 0) + 1);
      } else if (fields.some((name, place) => name !== header[place])) return message('audit.other-header');
    }
    pieces.push(piece);
  }
  if (records !== standard.records || records === 0)
    return message('audit.record-count', { found: Math.max(0, records), expected: standard.records });
  const smallest = leastOf([...sizes.values()]);
  return smallest < k
    ? message('audit.small-group', { size: smallest, k })
    : new RecordRelease(SEAL, pieces, sizes.size, smallest);
}
