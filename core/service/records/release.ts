// The text of a protected file, and its audit.
import { auditRecords, type RecordRelease } from '../../audit/records.ts';
import { BLANK_CODE } from '../../data/columns.ts';
import { csvField, withFormulaGuard } from '../../formats/csv-field.ts';
import { readNumber } from '../../formats/numbers.ts';
import { decimalMarkOf, firstRecords, RECORDS_SAMPLED, type RecordFile } from '../../formats/records/file.ts';
import type { RecordReport } from '../../formats/report/records.ts';
import { cleanField } from '../../formats/text.ts';
import { groupSizeOf, type RecordJob } from '../../job/records.ts';
import type { LoadedRecords } from './load.ts';
import { type Grouped, publishedFor } from './protect.ts';

const LINES_A_PIECE = 5000;

/** The file's records in their order, without the identifiers and with each key as its group shows it. */
export async function releaseRecords(
  file: RecordFile,
  { set, places }: LoadedRecords,
  job: RecordJob,
  groupOf: Int32Array,
): Promise<RecordRelease | string> {
  if (groupOf.length !== set.count || groupOf.some((group) => group < 0 || group >= set.count))
    return 'the groups are for another file';
  const published = publishedFor(set, job, groupOf);
  const sample = await firstRecords(file, RECORDS_SAMPLED);
  const kept = [...file.columns.keys()].filter((place) => !places.dropped.includes(place));
  const asField = (text: string) => csvField(text === BLANK_CODE ? '' : text);
  const writers = kept.map((place): ((field: string, record: number) => string) => {
    const texts = published.columns[places.keys.indexOf(place)]?.texts.map(asField);
    if (texts) return (_, record) => texts[groupOf[record]];
    const stratum = set.strata[places.strata.indexOf(place)];
    if (stratum) return (_, record) => asField(stratum.codes[stratum.index[record]]);
    // The file is written with commas between its fields, so a decimal comma becomes a point.
    const hasCommas = file.separator !== ',' && decimalMarkOf(file, sample, place) === ',';
    return (field) => {
      const text = cleanField(field);
      return csvField(
        hasCommas && !Number.isNaN(readNumber(text, ',')) ? text.replace(/[.'’\s]/g, '').replace(',', '.') : text,
      );
    };
  });
  const names = kept.map((place) => file.columns[place].name);
  // A line with nothing on it would be read as no record.
  const line = (fields: string[]) => `${fields.join() || '""'}\n`;
  const pieces = [line(names.map(csvField))];
  let [lines, record] = [[] as string[], 0];
  await file.read((fields) => {
    if (record < set.count) lines.push(line(kept.map((place, i) => writers[i](fields[place], record))));
    if (++record % LINES_A_PIECE > 0) return;
    pieces.push(lines.join(''));
    lines = [];
  });
  if (record !== set.count) return 'the file has changed since it was read';
  return auditRecords([...pieces, lines.join('')].filter(Boolean), {
    k: groupSizeOf(job),
    records: set.count,
    header: names.map(withFormulaGuard),
    keys: [...places.keys, ...places.strata].map((place) => kept.indexOf(place)),
  });
}

/** The report is called safe here, and nowhere else. */
export async function audited(
  file: RecordFile,
  loaded: LoadedRecords,
  job: RecordJob,
  { report, groupOf }: Grouped,
): Promise<{ report: RecordReport; release?: RecordRelease }> {
  const release = groupOf && (await releaseRecords(file, loaded, job, groupOf));
  if (release === undefined) return { report };
  if (typeof release === 'string')
    return {
      report: {
        ...report,
        safe: false,
        verdict: 'not safe',
        reason: `The audit refused the result: ${release}. Nothing was released.`,
      },
    };
  return {
    release,
    report: { ...report, safe: true, verdict: 'checked', groups: release.groups, smallestGroup: release.smallestGroup },
  };
}
