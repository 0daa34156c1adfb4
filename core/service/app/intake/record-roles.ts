// The roles that a file's columns start with when its records are to be released.
import type { RecordFile } from '../../../formats/records/file.ts';
import type { RecordColumn } from '../../../job/records.ts';
import { type DatasetEntry, type RecordSettings, recordSettingsSchema } from '../../../project/document.ts';
import { looksLikeIdentifier } from '../../input/guesses.ts';
import { summarise } from './roles.ts';

/** Codes are the keys; without any, amounts are, and their means are published. */
export async function firstRecordSettings(file: RecordFile, dataset: DatasetEntry): Promise<RecordSettings> {
  const { columns, records } = await summarise(file, dataset);
  const identifiers = columns.filter(
    ({ role }, place) =>
      role === 'contributor' ||
      looksLikeIdentifier(
        file.columns[place],
        records.map((fields) => fields[place]),
      ),
  );
  const withRole = (role: string) => columns.filter((own) => own.role === role && !identifiers.includes(own));
  const codes = withRole('code');
  return recordSettingsSchema.parse({
    columns: [
      ...identifiers.map(({ name }) => ({ name, role: 'identifier' })),
      ...(codes.length > 0 ? codes : withRole('amount')).map(({ name }) => ({ name, role: 'key' })),
    ],
    method: { name: codes.length > 0 ? 'anonymize' : 'microaggregate' },
  });
}

/** For means, keys that are codes become strata, so that they stay guarded; if no key is left, the amounts become keys. */
export async function columnsSuiting(
  method: string,
  chosen: readonly RecordColumn[],
  file: RecordFile,
  dataset: DatasetEntry,
): Promise<RecordColumn[]> {
  if (method !== 'microaggregate') return chosen.map((own) => (own.role === 'stratum' ? { ...own, role: 'key' } : own));
  const amounts = (await summarise(file, dataset)).columns.filter(({ role }) => role === 'amount');
  const isNumber = ({ name, kind }: RecordColumn) =>
    kind ? kind === 'number' : amounts.some((own) => own.name === name);
  const columns = chosen.map(
    (own): RecordColumn => (own.role === 'key' && !isNumber(own) ? { ...own, role: 'stratum' } : own),
  );
  if (columns.some(({ role }) => role === 'key')) return columns;
  const free = amounts.filter(({ name }) => !columns.some((own) => own.name === name));
  return [...columns, ...free.map(({ name }) => ({ name, role: 'key' as const }))];
}
