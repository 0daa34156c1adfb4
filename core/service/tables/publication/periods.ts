// A file may hold several periods, of which earlier files held some: the quarters go out first, and then their year.
// An earlier release is then a filtered table of the later file, and the year's total is an equation like any other.
// The filter is a column of periods if both files have one. Otherwise it picks the records that both files have.

import { firstRecords, RECORDS_SAMPLED } from '../../../formats/records/file.ts';
import type { Filter } from '../../../job/filter.ts';
import { words } from '../../../messages/message.ts';
import type { Dataset } from '../../input/dataset.ts';
import { MARKED } from '../../input/dataset.ts';
import { tagsOfRecords } from './matching.ts';
import type { Edition } from './part.ts';

// These are round figures. They tell a period from a correction, to which a few records may have been added.
/** The larger file must have this share of the smaller one's records, going by their number or their content. */
const LEAST_INSIDE = 0.9;
/** A column of periods has at most this many codes in the smaller file. */
const MOST_PERIODS = 24;
/** Beside one period, the other codes must hold this share of its number of records. Beside several, this share of their mean. */
const LEAST_OUTSIDE = { besideOne: 0.2, besideSeveral: 0.5 };
/** Without such a column, the other records must be this share of the smaller file, and this many unless another file has them. */
const LEAST_OTHER_RECORDS = { share: 0.25, count: 10 };
/** Two files are different periods if they share less than this much of the smaller. */
const MOST_OVERLAP = 0.1;

/** An edition that holds some periods of another, and the condition that picks their records there. */
export interface Period {
  readonly edition: Edition;
  readonly within: Edition;
  readonly condition: Filter[number];
  /** Whether the condition is on a column of the files. */
  readonly hasColumn: boolean;
  /** 1 for each record of `within` that meets the condition. */
  readonly included: Uint8Array;
}

const countOf = (included: Uint8Array) => included.reduce((count, isIn) => count + isIn, 0);

export async function periodsAmong(editions: readonly Edition[]): Promise<Period[]> {
  const periods: Period[] = [];
  const withRecords = editions.filter(({ dataset }) => dataset);
  for (const within of withRecords) {
    const others = withRecords.filter((other) => other !== within);
    const candidates: Period[] = [];
    for (const edition of others) candidates.push(...(await byColumns(edition, within)));
    // Of several columns, the one that tells the most files apart is taken, and then the one with the fewest codes.
    const toldApart = ({ condition }: Period) =>
      new Set(
        candidates
          .filter((other) => other.condition.column === condition.column)
          .map((other) => other.condition.codes.join()),
      ).size;
    candidates.sort((a, b) => toldApart(b) - toldApart(a) || a.condition.codes.length - b.condition.codes.length);
    const found: Period[] = [];
    for (const edition of others) {
      const period = candidates.find((other) => other.edition === edition) ?? (await byContent(edition, within));
      if (period) found.push(period);
    }
    const isTold = (period: Period) =>
      period.hasColumn ||
      period.included.length - countOf(period.included) >= LEAST_OTHER_RECORDS.count ||
      found.some((other) => areApart(period, other));
    periods.push(...found.filter(isTold));
  }
  return periods;
}

function areApart(one: Period, other: Period): boolean {
  const shared = countOf(one.included.map((isIn, record) => isIn & other.included[record]));
  return (
    one.within === other.within && shared < MOST_OVERLAP * Math.min(countOf(one.included), countOf(other.included))
  );
}

/** Whether two editions are different periods of a third. Their figures are then different numbers, even where they are equal. */
export function areOtherPeriods(periods: readonly Period[], one: Edition, other: Edition): boolean {
  const periodsOf = (edition: Edition) => periods.filter((period) => period.edition === edition);
  return periodsOf(one).some((period) =>
    periodsOf(other).some((second) => period.within === second.within && areApart(period, second)),
  );
}

/** The columns that both files have, each under one name. */
function sharedColumns(one: Dataset, other: Dataset): string[] {
  const isOnceIn = ({ file }: Dataset, name: string) =>
    file.columns.filter((column) => column.name === name).length === 1;
  return one.file.columns.map(({ name }) => name).filter((name) => isOnceIn(one, name) && isOnceIn(other, name));
}

async function byColumns(edition: Edition, within: Edition): Promise<Period[]> {
  const [smaller, larger] = [edition.dataset, within.dataset] as Dataset[];
  const records = await smaller.recordCount();
  if ((await larger.recordCount()) <= records) return [];
  const sample = await firstRecords(smaller.file, RECORDS_SAMPLED);
  const hasFewCodes = (count: number) => count === 1 || (count <= MOST_PERIODS && 3 * count <= records);
  const names = sharedColumns(smaller, larger).filter((name) => {
    const place = smaller.file.columns.findIndex((column) => column.name === name);
    return hasFewCodes(new Set(sample.map((fields) => fields[place])).size);
  });
  await Promise.all([smaller, larger].map((dataset) => dataset.load(names, [])));
  const periods: Period[] = [];
  for (const column of names) {
    const codes = [...(await smaller.codes(column)).codes];
    const condition = { column, codes };
    const included = await larger.passing([condition]);
    const inside = countOf(included);
    const least = codes.length === 1 ? LEAST_OUTSIDE.besideOne : LEAST_OUTSIDE.besideSeveral / codes.length;
    if (hasFewCodes(codes.length) && inside >= LEAST_INSIDE * records && included.length - inside >= least * records)
      periods.push({ edition, within, condition, hasColumn: true, included });
  }
  return periods;
}

/** For each file, how many of its periods have taken each record. Of equal records, a further period takes the least used. */
const uses = new WeakMap<Dataset, Uint8Array>();

async function byContent(edition: Edition, within: Edition): Promise<Period | undefined> {
  const [smaller, larger] = [edition.dataset, within.dataset] as Dataset[];
  const records = await smaller.recordCount();
  if ((await larger.recordCount()) < records * (1 + LEAST_OTHER_RECORDS.share)) return undefined;
  const name = words('filter.records-of', { file: edition.input.file });
  if (!larger.has(name)) {
    const columns = sharedColumns(smaller, larger);
    const [wanted, offered] = [await tagsOfRecords(smaller, columns), await tagsOfRecords(larger, columns)];
    const used = uses.get(larger) ?? new Uint8Array(offered.length);
    const alike = Map.groupBy(
      Array.from(offered.keys()).sort((a, b) => used[b] - used[a] || b - a),
      (record) => offered[record],
    );
    const included = new Uint8Array(offered.length);
    for (const tag of columns.length > 0 ? wanted : []) included[alike.get(tag)?.pop() ?? -1] = 1;
    if (countOf(included) < LEAST_INSIDE * records) return undefined;
    uses.set(
      larger,
      used.map((count, record) => count + included[record]),
    );
    larger.mark(name, included);
    smaller.mark(name, new Uint8Array(records).fill(1));
  }
  const condition = { column: name, codes: [MARKED] };
  return { edition, within, condition, hasColumn: false, included: await larger.passing([condition]) };
}
