// A table's figures, arranged by the codes of one dimension, to test whether one code is the sum of others.

import type { Coded } from '../../data/classes.ts';
import { greatestCommonDivisor } from '../tabulation/counts.ts';
import { COUNT_SPREAD, INEXACT_SUM_PENALTY } from './tuning.ts';

/** A column of counts or amounts, in units. Counts must add up exactly, but amounts may have been rounded. */
export interface Measure {
  readonly values: Float64Array;
  readonly isCount: boolean;
}

/**
 * The evidence from one sum that holds: the logarithm of the odds against chance. The odds are the number of values that
 * the total might have had, n = |total| / commonFactor, since round numbers agree more often. Counts vary only by about √n.
 */
export function evidenceOfSum(total: number, commonFactor: number, isCount = false): number {
  const size = Math.abs(total) / (commonFactor || 1);
  return Math.log(Math.max(1, isCount ? Math.min(size, COUNT_SPREAD * Math.sqrt(size)) : size));
}

/** A line is a combination of the other dimensions' codes. A code has one row in a line, or none. */
export class FiguresByCode {
  /** For each code, the sum of the first measure over all lines. */
  readonly sizes: Float64Array;
  readonly #rows: Map<number, number>[];
  readonly #measures: readonly Measure[];

  /** Records with the same code and line are added up, in the row of the first. */
  constructor(codes: Coded, lines: Coded, measures: readonly Measure[]) {
    this.#rows = Array.from({ length: codes.count }, () => new Map());
    this.#measures = measures.map(({ isCount, values }) => ({ isCount, values: new Float64Array(values.length) }));
    this.sizes = new Float64Array(codes.count);
    for (const [record, code] of codes.index.entries()) {
      const rows = this.#rows[code];
      const row = rows.get(lines.index[record]) ?? record;
      rows.set(lines.index[record], row);
      for (const [i, { values }] of measures.entries()) this.#measures[i].values[row] += values[record];
      this.sizes[code] += measures[0].values[record];
    }
  }

  lineCount(code: number): number {
    return this.#rows[code].size;
  }

  /** The figures of `code` in the first lines that `total` has, one measure after another. */
  inLinesOf(total: number, code: number, mostLines: number): number[] {
    const rows = [...this.#rows[total].keys().take(mostLines)].map((line) => this.#rows[code].get(line));
    return this.#measures.flatMap(({ values }) => rows.map((row) => (row === undefined ? 0 : values[row])));
  }

  /**
   * The evidence that the parts add up to `times` the total throughout; −∞ if they do not. An amount may be out by half a
   * unit for each figure. The total may be absent from a third of its parts' lines, as the corner of a table often is.
   */
  evidence(total: number, parts: readonly number[], times = 1): number {
    let evidence = 0;
    for (const [line, row] of this.#rows[total]) {
      const rows = parts.flatMap((part) => this.#rows[part].get(line) ?? []);
      for (const { values, isCount } of this.#measures) {
        const factor = rows.reduce((common, part) => greatestCommonDivisor(common, values[part]), values[row]);
        const miss = Math.abs(rows.reduce((rest, part) => rest - values[part], times * values[row]));
        if (miss > (isCount || rows.length < 2 ? 0 : (rows.length + 1) / 2)) return -Infinity;
        const found = evidenceOfSum(values[row], factor, isCount);
        evidence += miss === 0 ? found : found - 2 * Math.log(rows.length + 1) - Math.log(INEXACT_SUM_PENALTY);
      }
    }
    const lines = new Set(parts.flatMap((part) => [...this.#rows[part].keys()]));
    return 3 * this.#rows[total].size >= 2 * lines.size ? evidence : -Infinity;
  }
}
