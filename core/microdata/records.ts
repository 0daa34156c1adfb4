// A file of records, as far as its protection and its risk need it.
import type { Hierarchy } from '../data/hierarchy.ts';

/** Each record's code, as a number from 0 that is below `count`. */
export interface Coded {
  readonly index: Int32Array;
  readonly count: number;
  /** The codes that mean "unknown". */
  readonly missing?: ReadonlySet<number>;
}

export interface Category extends Coded {
  readonly name: string;
  readonly codes: readonly string[];
}

export interface NumberKey {
  readonly kind: 'number';
  readonly name: string;
  readonly weight: number;
  /** NaN where missing. */
  readonly values: Float64Array;
  readonly decimals: number;
  /** The range that a generalization's width is set against. */
  readonly lower: number;
  readonly upper: number;
}

export interface CategoryKey extends Category {
  readonly kind: 'category';
  readonly weight: number;
  /** Without one, categories are generalized to sets. */
  readonly hierarchy?: Hierarchy | undefined;
}

/** A column that an intruder may know, and that is therefore changed. */
export type Key = NumberKey | CategoryKey;

export interface RecordSet {
  readonly count: number;
  readonly keys: readonly Key[];
  /** Published as they are. Records that differ in them are never grouped. */
  readonly strata: readonly Category[];
  readonly weights?: Float64Array | undefined;
  readonly sensitive?: Category | undefined;
}

/** Numbers the distinct values in order of first appearance. */
export function coded<Value>(count: number, valueAt: (record: number) => Value): Coded & { values: Value[] } {
  const places = new Map<Value, number>();
  const index = new Int32Array(count);
  for (let record = 0; record < count; record++) {
    const value = valueAt(record);
    index[record] = places.get(value) ?? places.set(value, places.size).size - 1;
  }
  return { index, count: places.size, values: [...places.keys()] };
}

export function codedKey(key: Key): Coded {
  if (key.kind === 'category') return key;
  const { index, count, values } = coded(key.values.length, (record) => key.values[record]);
  return { index, count, missing: new Set([values.findIndex(Number.isNaN)].filter((code) => code >= 0)) };
}

/** Records are in one class if they agree in every column. One column is added at a time, so any number will do. */
export function classesOf(count: number, columns: Iterable<Coded>): Coded {
  let classes: Coded = { index: new Int32Array(count), count: 1 };
  for (const column of columns) {
    const { index } = classes;
    classes = coded(count, (record) => index[record] * column.count + column.index[record]);
    if (classes.count === count) break;
  }
  return classes;
}

export function membersOfEach({ index, count }: Coded): number[][] {
  const members = Array.from({ length: count }, (): number[] => []);
  for (let record = 0; record < index.length; record++) members[index[record]].push(record);
  return members;
}

/** The weighted mean and standard deviation of the values that are known. Huge and tiny ones neither overflow nor vanish. */
export function moments(values: Float64Array, weights?: Float64Array): { mean: number; deviation: number } {
  const size = values.reduce((most, own) => Math.max(most, Math.abs(own) || 0), 0) || 1;
  let [whole, mean, squares] = [0, 0, 0];
  for (let record = 0; record < values.length; record++) {
    if (Number.isNaN(values[record])) continue;
    const weight = weights?.[record] ?? 1;
    const away = values[record] / size - mean;
    squares += (whole * weight * away * away) / (whole + weight);
    whole += weight;
    mean += (weight / whole) * away;
  }
  return { mean: mean * size, deviation: Math.sqrt(squares / (whole || 1)) * size };
}
