// Linear relations that hold among the amounts of every record, such as costs = wages + other, or wages ≤ costs.

import { decimalsOf } from '../data/decimal.ts';

/** A column of amounts without blanks. `decimals` is absent if the amounts are exact, as a count is. */
export interface Amounts {
  readonly values: Float64Array;
  readonly decimals?: number | undefined;
}

/** Σ factor·amount is 0 in every record or, for an inequality, at least 0. The factors are integers. */
export interface Identity<Column> {
  readonly terms: readonly { readonly column: Column; readonly factor: number }[];
  readonly isInequality: boolean;
}

/** What floating point may leave of a sum that is 0, relative to its terms. */
const NOISE = 1e-12;
/** An identity that holds only up to rounding is believed if so many records bear it out… */
const LEAST_RECORDS_IF_ROUNDED = 20;
/** …and if its misfits together are at most this share of its terms. Both are round figures. */
const MOST_MISFIT = 0.005;
/** In a sample, a column may be a combination of others if they leave at most this share of it unexplained. A round figure. */
const MOST_REST_IN_SAMPLE = 0.1;
/** A factor with more significant digits than this is taken to be chance. */
const FACTOR_DIGITS = 3;

/** `firstBreach` is the first record that breaks the relation by more than rounding its amounts can explain; −1 if none. */
export function fitOf({ terms, isInequality }: Identity<Amounts>): { firstBreach: number; misfit: number } {
  const rounding = terms.reduce(
    (sum, { column: { decimals }, factor }) =>
      decimals === undefined ? sum : sum + Math.abs(factor) / 2 / 10 ** decimals,
    0,
  );
  let [misfits, sizes] = [0, 0];
  for (let record = 0; record < terms[0].column.values.length; record++) {
    let [sum, size] = [0, 0];
    for (const { column, factor } of terms) {
      sum += factor * column.values[record];
      size += Math.abs(factor * column.values[record]);
    }
    const misfit = isInequality ? -sum : Math.abs(sum);
    sizes += size;
    if (misfit <= NOISE * size) continue;
    if (misfit >= rounding * (1 - NOISE)) return { firstBreach: record, misfit: Infinity };
    misfits += misfit;
  }
  return { firstBreach: -1, misfit: misfits / (sizes || 1) };
}

/** Whether the records bear a relation out, with nobody's word for it. */
export function isBorneOut(identity: Identity<Amounts>): boolean {
  const { misfit } = fitOf(identity);
  const mayBeRounded = identity.terms[0].column.values.length >= LEAST_RECORDS_IF_ROUNDED;
  return misfit <= (mayBeRounded ? MOST_MISFIT : 0);
}

/** The same relation, with its factors multiplied by the power of ten that makes them all integers. */
export function withIntegerFactors<Column>({ terms, isInequality }: Identity<Column>): Identity<Column> {
  const scale = 10 ** Math.max(...terms.map(({ factor }) => decimalsOf(factor)));
  return { terms: terms.map(({ column, factor }) => ({ column, factor: Math.round(factor * scale) })), isInequality };
}

/** Linearly independent columns, and the test of whether a further one is a combination of them. */
export class Span<Column extends Amounts> {
  readonly #columns: Column[] = [];
  /** The columns made orthogonal by Gram and Schmidt's method, each with its factors in terms of the columns. */
  readonly #axes: { direction: Float64Array; squaredLength: number; factors: number[] }[] = [];

  /** The identity that gives a column in terms of these, if there is one with simple factors. */
  identityOf(column: Column): Identity<Column> | undefined {
    const { factors } = this.#leastSquares(column);
    const size = lengthOf(column.values);
    const matters = (factor: number, i: number) => Math.abs(factor) * lengthOf(this.#columns[i].values) > 1e-6 * size;
    const roundings = [
      factors.map(Math.round),
      factors.map((factor, i) => (matters(factor, i) ? Number(factor.toPrecision(FACTOR_DIGITS)) : 0)),
    ];
    for (const rounded of roundings) {
      const parts = rounded.flatMap((factor, i) =>
        factor === 0 ? [] : [{ column: this.#columns[i], factor: -factor }],
      );
      const identity = withIntegerFactors({ terms: [{ column, factor: 1 }, ...parts], isInequality: false });
      if (parts.length > 0 && isBorneOut(identity)) return identity;
    }
    return undefined;
  }

  /** A quick and lenient test on a sample of the records: false if these values are far from any combination. */
  mayHold(values: Float64Array): boolean {
    return lengthOf(this.#leastSquares({ values }).rest) <= MOST_REST_IN_SAMPLE * lengthOf(values);
  }

  /** Adds a column, unless it is a combination of those that are here. */
  add(column: Column): void {
    const { factors, rest } = this.#leastSquares(column);
    if (lengthOf(rest) <= NOISE * lengthOf(column.values)) return;
    this.#columns.push(column);
    this.#axes.push({
      direction: rest,
      squaredLength: lengthOf(rest) ** 2,
      factors: [...factors.map((factor) => -factor), 1],
    });
  }

  /** column = Σ factors·columns + rest, with the least rest. A second pass removes what rounding left in the first. */
  #leastSquares({ values }: Amounts): { factors: number[]; rest: Float64Array } {
    const rest = values.slice();
    const factors = this.#columns.map(() => 0);
    for (const { direction, squaredLength, factors: ofAxis } of [...this.#axes, ...this.#axes]) {
      const share = productOf(direction, rest) / squaredLength;
      for (let record = 0; record < rest.length; record++) rest[record] -= share * direction[record];
      for (const [i, factor] of ofAxis.entries()) factors[i] += share * factor;
    }
    return { factors, rest };
  }
}

function productOf(one: Float64Array, other: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < one.length; i++) sum += one[i] * other[i];
  return sum;
}

const lengthOf = (values: Float64Array) => Math.sqrt(productOf(values, values));

/** With more parts to choose from than this, sums of parts are not tried: there would be too many. */
const MOST_PARTS_COMBINED = 8;

/**
 * For each column, the largest sets of other columns whose sum it never falls below. Only columns without negative amounts
 * are added up. `mayBound` says whether a column is to be tried as a part of another.
 */
export function inequalitiesAmong<Column extends Amounts>(
  columns: readonly Column[],
  mayBound: (part: Column, total: Column) => boolean,
): Identity<Column>[] {
  return columns.flatMap((total) => {
    const inequality = (parts: readonly Column[]) => ({
      terms: [{ column: total, factor: 1 }, ...parts.map((column) => ({ column, factor: -1 }))],
      isInequality: true,
    });
    const parts = columns.filter((part) => part !== total && mayBound(part, total) && isBorneOut(inequality([part])));
    const sets = parts.map((part) => [part]);
    const summable = parts.filter(isNeverNegative);
    for (const set of summable.length <= MOST_PARTS_COMBINED ? sets : []) {
      const last = summable.indexOf(set[set.length - 1]);
      for (const next of last < 0 ? [] : summable.slice(last + 1))
        if (isBorneOut(inequality([...set, next]))) sets.push([...set, next]);
    }
    const isWithin = (set: Column[], other: Column[]) => other !== set && set.every((part) => other.includes(part));
    return sets.filter((set) => !sets.some((other) => isWithin(set, other))).map(inequality);
  });
}

export const isNeverNegative = ({ values }: Amounts): boolean => values.every((value) => value >= 0);
