// A file may hold several periods, of which earlier files held one each: the quarters go out first, and then their year.
// An earlier release is then a filtered table of the later file, and the year's total is an equation like any other.

import { firstRecords, RECORDS_SAMPLED } from '../../../formats/records/file.ts';
import type { Filter } from '../../../job/filter.ts';
import type { Dataset } from '../../input/dataset.ts';
import type { Edition } from './part.ts';

/** The larger file must have this share of the smaller one's number of records under its code. A round figure. */
const LEAST_INSIDE = 0.9;
/** It must also have this share under other codes. With fewer, it is taken for a correction. A round figure. */
const LEAST_OUTSIDE = 0.2;

/** An edition that holds one period of another, and the condition that picks that period's records. */
export interface Period {
  readonly edition: Edition;
  readonly within: Edition;
  readonly condition: Filter[number];
}

export async function periodsAmong(editions: readonly Edition[]): Promise<Period[]> {
  const periods: Period[] = [];
  for (const edition of editions.length > 1 ? editions : []) {
    const constants = edition.dataset ? await constantColumns(edition.dataset) : [];
    for (const within of editions.filter((other) => other !== edition)) {
      for (const { name, code, records } of constants.filter(({ name }) => within.dataset?.has(name))) {
        const condition = { column: name, codes: [code] };
        const passed = await (within.dataset as Dataset).passing([condition]);
        const inside = passed.reduce((count, isIn) => count + isIn, 0);
        if (inside < LEAST_INSIDE * records || passed.length - inside < LEAST_OUTSIDE * records) continue;
        periods.push({ edition, within, condition });
      }
    }
  }
  // Of several such columns, the one that the most periods have is taken, so that they are told apart in one way.
  const uses = Map.groupBy(periods, ({ condition }) => condition.column);
  const usesOf = ({ condition }: Period) =>
    new Set(uses.get(condition.column)?.map((other) => other.condition.codes[0])).size;
  return periods
    .sort((a, b) => usesOf(b) - usesOf(a))
    .filter(
      (period, i) =>
        periods.findIndex((other) => other.edition === period.edition && other.within === period.within) === i,
    );
}

/** Whether two editions are different periods of a third. Their figures are then different numbers, even where they are equal. */
export function areOtherPeriods(periods: readonly Period[], one: Edition, other: Edition): boolean {
  const conditionsOf = (edition: Edition) => periods.filter((period) => period.edition === edition);
  return conditionsOf(one).some(({ within, condition: { column, codes } }) =>
    conditionsOf(other).some(
      (period) =>
        period.within === within && period.condition.column === column && period.condition.codes[0] !== codes[0],
    ),
  );
}

async function constantColumns(dataset: Dataset): Promise<{ name: string; code: string; records: number }[]> {
  const { columns } = dataset.file;
  const sample = await firstRecords(dataset.file, RECORDS_SAMPLED);
  const names = columns
    .filter((_, place) => sample.every((fields) => fields[place] === sample[0][place]))
    .map(({ name }) => name)
    .filter((name) => columns.filter((column) => column.name === name).length === 1);
  await dataset.load(names, []);
  const read = await Promise.all(names.map((name) => dataset.codes(name)));
  return read.flatMap(({ name, codes, index }) =>
    codes.length === 1 ? [{ name, code: codes[0], records: index.length }] : [],
  );
}
