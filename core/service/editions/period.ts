import { firstRecords, RECORDS_SAMPLED } from '../../formats/records/file.ts';
import type { Dataset } from '../input/dataset.ts';
import { PERIOD_NAME } from '../input/guesses.ts';

/** The period that a file is about, if a column such as "year" has one code throughout. */
export async function periodIn(dataset: Dataset): Promise<string | undefined> {
  const named = dataset.file.columns.filter(({ name }) => PERIOD_NAME.test(name));
  if (named.length !== 1) return undefined;
  // The first records usually show that there are several, which saves reading all.
  const place = dataset.file.columns.indexOf(named[0]);
  const sample = await firstRecords(dataset.file, RECORDS_SAMPLED);
  if (sample.some((fields) => fields[place] !== sample[0][place])) return undefined;
  const { codes } = await dataset.codes(named[0].name);
  return codes.length === 1 && /^\d[\w ./-]*$/.test(codes[0]) ? codes[0] : undefined;
}

/** The period after one that is written as a year, a quarter (2024-Q1, Q1 2024) or a month (2024-01). */
export function periodAfter(period: string): string | undefined {
  const [year, ...otherYears] = period.match(/(?<!\d)(19|20)\d\d(?!\d)/g) ?? [];
  if (year === undefined || otherYears.length > 0) return undefined;
  const inNextYear = (text: string) => text.replace(year, String(Number(year) + 1));
  const [, quarter] = /Q([1-4])(?!\d)/.exec(period) ?? [];
  if (quarter)
    return quarter === '4'
      ? inNextYear(period.replace('Q4', 'Q1'))
      : period.replace(`Q${quarter}`, `Q${Number(quarter) + 1}`);
  const [, month] = /^\d{4}-(0[1-9]|1[0-2])$/.exec(period) ?? [];
  if (month) return month === '12' ? inNextYear(`${year}-01`) : `${year}-${String(Number(month) + 1).padStart(2, '0')}`;
  return period === year ? inNextYear(period) : undefined;
}

/** Ten years of months. */
const MOST_PERIODS_APART = 120;

/** Whether a period is of the same kind as another, and comes before it. */
export function precedes(earlier: string, later: string): boolean {
  let period: string | undefined = earlier;
  for (let step = 0; step < MOST_PERIODS_APART && period !== undefined; step++) {
    period = periodAfter(period);
    if (period === later) return true;
  }
  return false;
}
