// Which measures are the same, and what a job's several measures ask of its data.

import { isSameName } from '../../../data/columns.ts';
import { InputError, inputError } from '../../../data/errors.ts';
import { isJjInput } from '../../../job/input.ts';
import type { Job } from '../../../job/job.ts';
import { COUNT, measureNames, summedColumns } from '../../../job/measures.ts';
import { methodNamed } from '../../../methods/tables/index.ts';
import type { MarkedTable } from '../../../rules/marked.ts';
import { HOLDINGS } from '../../../rules/measures.ts';
import type { Dataset } from '../../input/dataset.ts';
import { holdsCells, specOf } from '../building/spec.ts';
import { amountsIn } from '../linking/plan.ts';
import type { Measure } from './part.ts';

export const keyOfMeasure = ({ value, weight }: Pick<Measure, 'value' | 'weight'>): string =>
  JSON.stringify([value, weight]).toLowerCase();

/** A job that sums a measure in place of its own. */
export const summing = (job: Job, { value, weight }: Pick<Measure, 'value' | 'weight'>): Job => ({
  ...job,
  tables: job.tables.map((table) => ({ ...table, value, weight })),
});

export const hasMeasure = (
  dataset: Dataset | undefined,
  { value, weight }: Pick<Measure, 'value' | 'weight'>,
): boolean => [value, weight].every((name) => name === undefined || dataset?.has(name));

/** Gives the same key to the measures that are one thing under two names, such as the count and a sum of ones. */
export class Measures {
  readonly #known: Measure[] = [];
  readonly #job: Job;
  readonly #dataset: Dataset | undefined;

  /** They are compared in the data of this job. */
  constructor(job: Job, dataset: Dataset | undefined) {
    this.#job = job;
    this.#dataset = dataset;
  }

  async of({ value, weight }: Partial<Pick<Measure, 'value' | 'weight'>>): Promise<Measure> {
    const named = this.#known.find((other) => isSameName(other.value, value) && isSameName(other.weight, weight));
    if (named) return named;
    const name = value === undefined ? COUNT : this.#dataset?.has(value) ? this.#dataset.described(value).name : value;
    let measure = { key: keyOfMeasure({ value, weight }), name, value, weight };
    for (const other of this.#known)
      if (await this.#addTheSame(measure, other)) measure = { ...measure, key: other.key };
    this.#known.push(measure);
    return measure;
  }

  async #addTheSame(one: Measure, other: Measure): Promise<boolean> {
    const dataset = this.#dataset;
    if (!dataset || !hasMeasure(dataset, one) || !hasMeasure(dataset, other)) return false;
    const decimalsOf = async ({ value, weight }: Measure) => {
      const factors = [value, weight].filter((name) => name !== undefined).map((name) => dataset.numbers(name, true));
      return (await Promise.all(factors)).reduce((sum, { decimals }) => sum + decimals, 0);
    };
    try {
      if ((await decimalsOf(one)) !== (await decimalsOf(other))) return false;
      const [amounts, others] = await Promise.all(
        [one, other].map((measure) => amountsIn(dataset, summing(this.#job, measure))),
      );
      return amounts.every((amount, record) => amount === others[record]);
    } catch (error) {
      // A column that an earlier edition summed may hold text by now.
      if (error instanceof InputError) return false;
      throw error;
    }
  }
}

/** Refuses measures that cannot go together, before any but the first is tabulated. */
export function checkMeasures(job: Job, first: MarkedTable, dataset: Dataset | undefined): void {
  const names = [...measureNames(job), ...(job.withHoldings ? [HOLDINGS] : [])];
  const unknown = job.overrides.findIndex(
    ({ measure }) => measure && !measureNames(job).some((name) => isSameName(name, measure)),
  );
  if (unknown >= 0)
    throw inputError('measures.override-of-other', { number: unknown + 1, measures: measureNames(job) });
  if (names.length === 1) return;
  if (!dataset || isJjInput(job.input)) throw inputError('building.jj-with-record-options', { file: job.input.file });
  const twice = names.find((name, i) => names.findIndex((other) => isSameName(other, name)) < i);
  if (twice) throw inputError('measures.name-taken', { name: twice });
  const { changedValues, takesOneMeasure } = methodNamed(job.method.name);
  if (takesOneMeasure) throw inputError('measures.method-takes-one');
  if (job.withHoldings && changedValues) throw inputError('measures.holdings-with-changed-values');
  if (job.withHoldings && !first.contributions?.shares) throw inputError('measures.holdings-are-records', {});
  if (!holdsCells(dataset, job)) return;
  const { largest = [], status, lowerLevel, upperLevel } = specOf(dataset, job);
  const amounts = summedColumns(job).filter((column) => column !== undefined);
  if ((amounts.length > 1 && largest.length > 0) || (status ?? lowerLevel ?? upperLevel) !== undefined)
    throw inputError('measures.ready-made-describes-one');
}

/**
 * What each measure's costs are multiplied by, so that losing all of any measure costs as much as losing all of the first.
 * `isBySize` is for a method whose loss is a cost times a change or a width.
 */
export function costScales(tables: readonly MarkedTable[], isBySize: boolean): number[] {
  const worths = tables.map(({ layout, problem: { cost, value } }) =>
    layout.keys.reduce((sum, _, cell) => sum + cost[cell] * (isBySize ? Math.abs(value[cell]) : 1), 0),
  );
  return worths.map((worth) => (worth > 0 && worths[0] > 0 ? worths[0] / worth : 1));
}
