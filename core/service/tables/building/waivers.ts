// Which records have a waiver: their contributor's consent to publication.

import type { CodeColumn } from '../../../data/columns.ts';
import type { TableSpec } from '../../../job/table.ts';
import { type Message, message } from '../../../messages/message.ts';

type Waiver = NonNullable<TableSpec['waiver']>;

/** `waived` is 1 for each record with a waiver. The notes say what was taken as consent, since no proof covers those records. */
export function waiversIn(
  column: CodeColumn,
  { codes }: Waiver,
  contributors: CodeColumn | undefined,
): { waived: Uint8Array; notes: Message[] } {
  const isConsent = column.codes.map((code) => codes.includes(code));
  const waived = Uint8Array.from(column.index, (code) => Number(isConsent[code]));
  const records = waived.reduce((count, flag) => count + flag, 0);
  const unused = codes.filter((code) => !column.codes.includes(code));
  const mixed = contributors ? countMixed(contributors, waived) : 0;
  const notes = [
    records > 0 && message('waivers.applied', { column: column.name, records }),
    unused.length > 0 && message('waivers.unused-codes', { column: column.name, codes: unused }),
    mixed > 0 && message('waivers.only-some-records', { contributors: mixed }),
  ];
  return { waived, notes: notes.filter((note) => note !== false) };
}

/** The contributors who have records with a waiver and records without one. */
function countMixed({ codes, index }: CodeColumn, waived: Uint8Array): number {
  const [hasWaived, hasOther] = [new Uint8Array(codes.length), new Uint8Array(codes.length)];
  for (const [record, contributor] of index.entries()) (waived[record] ? hasWaived : hasOther)[contributor] = 1;
  return hasWaived.reduce((count, flag, contributor) => count + (flag & hasOther[contributor]), 0);
}
