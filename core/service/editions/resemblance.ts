// Whether two files hold the same figures, as a correction does, or a year's file and one of its quarters.
//
// Records are compared by their content. Identifiers are left out, since they may have been renumbered, and next year's
// file has the same ones. So is a column that has one value throughout a file, such as the date of its extraction.

import { readNumber } from '../../formats/numbers.ts';
import { foldedName, type RecordFile } from '../../formats/records/file.ts';
import { cleanField } from '../../formats/text.ts';
import { hashOfNumber, tagOf } from '../../table/tags.ts';
import { type ColumnSummary, summarise } from '../input/roles.ts';

/** Files resemble each other if the larger has this share of the smaller one's records. A round figure. */
export const LEAST_SHARED = 1 / 3;
/** Fewer columns than all tell records apart only if this share of a file's records differ in them. Others match by chance. */
const LEAST_DISTINCT = 0.9;
/** One amount is evidence by itself only if it takes this many values, or half as many as there are records. */
const LEAST_AMOUNTS = 100;
/** Each amount that is compared by itself takes a list as long as the file. */
const MOST_SINGLE_AMOUNTS = 6;

/** A column that both files have, with its place and its summary in each. */
interface Shared {
  readonly places: readonly number[];
  readonly summaries: readonly ColumnSummary[];
}

interface Compared {
  readonly codes: readonly Shared[];
  readonly amounts: readonly Shared[];
  readonly identifiers: readonly Shared[];
}

/** For each way of comparing, the records' keys in order. A record whose amounts are all zero has no key. */
interface Keys {
  readonly entire: Float64Array;
  readonly identified: Float64Array;
  /** All the amounts without the codes, which may have been renamed; and the codes with each amount, if others were revised. */
  readonly partial: readonly Float64Array[];
}

/** The share of the smaller file's records that the other has too. */
export async function sharedRecords(one: RecordFile, other: RecordFile): Promise<number> {
  const compared = await comparedColumns([one, other]);
  const { codes, amounts, identifiers } = compared;
  if (codes.length + amounts.length + identifiers.length === 0) return 0;
  const keys = [await keysOf(one, 0, compared), await keysOf(other, 1, compared)];
  const [first, second] = keys;
  const entire = keys.every(({ entire }) => isDistinct(entire)) ? 'entire' : 'identified';
  const partial = first.partial.map((list, way) => {
    const others = second.partial[way];
    return isDistinct(list) && isDistinct(others) ? shareInCommon(list, others) : 0;
  });
  return Math.max(shareInCommon(first[entire], second[entire]), ...partial);
}

async function comparedColumns(files: readonly RecordFile[]): Promise<Compared> {
  const summaries = await Promise.all(files.map((file) => summarise(file, { roles: [] })));
  const all = summaries[0].columns.flatMap(({ name }): Shared[] => {
    const places = files.map(({ columns }) => columns.findIndex((own) => foldedName(own.name) === foldedName(name)));
    return places.includes(-1) ? [] : [{ places, summaries: places.map((at, i) => summaries[i].columns[at]) }];
  });
  const varied = all.filter(({ summaries }) => summaries.every(({ distinct }) => distinct > 1));
  const isOf = (role: string) => (column: Shared) => column.summaries.some((summary) => summary.role === role);
  const identifiers = varied.filter((column) => isOf('contributor')(column) || isOf('unused')(column));
  const content = varied.filter((column) => !identifiers.includes(column) && !isOf('weight')(column));
  const records = Math.min(...summaries.map(({ records }) => records.length));
  const variety = ({ summaries }: Shared) => Math.min(...summaries.map(({ distinct }) => distinct));
  const amounts = content.filter(isOf('amount')).sort((a, b) => variety(b) - variety(a));
  // An amount with few values says no more of a record than a code does.
  const telling = amounts.filter((column) => variety(column) >= Math.min(LEAST_AMOUNTS, records / 2));
  return { identifiers, amounts: telling, codes: content.filter((column) => !telling.includes(column)) };
}

/** A field that is no number counts as zero. Reading the file for a table says what is wrong with it. */
async function keysOf(file: RecordFile, side: number, { codes, amounts, identifiers }: Compared): Promise<Keys> {
  const singles = amounts.length > 1 ? amounts.slice(0, MOST_SINGLE_AMOUNTS) : [];
  const [entire, identified, ...partial] = Array.from({ length: 3 + singles.length }, (): number[] => []);
  await file.read((fields) => {
    const numberIn = ({ places, summaries }: Shared) =>
      readNumber(cleanField(fields[places[side]]), summaries[side].decimalMark ?? '.');
    const hashIn = (hash: number, column: Shared) => {
      const number = column.summaries[side].isNumeric ? numberIn(column) : Number.NaN;
      return hashOfNumber(Number.isNaN(number) ? tagOf('', cleanField(fields[column.places[side]])) : number, hash);
    };
    const values = amounts.map((column) => numberIn(column) || 0);
    if (values.length > 0 && !values.some(Boolean)) return true;
    const ofCodes = codes.reduce(hashIn, 0);
    const ofAmounts = values.reduce((hash, value) => hashOfNumber(value, hash), 0);
    const ofBoth = hashOfNumber(ofCodes, ofAmounts);
    entire.push(ofBoth);
    identified.push(identifiers.reduce(hashIn, ofBoth));
    if (values.length > 0) partial[0].push(ofAmounts);
    for (const i of singles.keys()) if (values[i] !== 0) partial[1 + i].push(hashOfNumber(values[i], ofCodes));
    return true;
  });
  const sorted = (keys: number[]) => Float64Array.from(keys).sort();
  return { entire: sorted(entire), identified: sorted(identified), partial: partial.map(sorted) };
}

function isDistinct(keys: Float64Array): boolean {
  return keys.reduce((count, key, i) => count + Number(key !== keys[i - 1]), 0) >= LEAST_DISTINCT * keys.length;
}

function shareInCommon(one: Float64Array, other: Float64Array): number {
  let common = 0;
  for (let i = 0, j = 0; i < one.length && j < other.length; ) {
    const order = one[i] - other[j];
    if (order === 0) common++;
    if (order <= 0) i++;
    if (order >= 0) j++;
  }
  return common / Math.max(1, Math.min(one.length, other.length));
}
