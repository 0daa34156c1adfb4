// A table's figures, arranged by the codes of one dimension, to test whether one code is the sum of others.
import type { Coded } from '../../data/classes.ts';
import { greatestCommonDivisor } from '../counts.ts';

/** A column that adds up, in units. Only an amount may have been rounded. */
export interface Measure {
  readonly values: Float64Array;
  readonly isCount: boolean;
}

/**
 * How much it says when parts add up to a total: the logarithm of the odds against chance. Round numbers agree more
 * often, so all are divided by their common factor. Counts scatter only by about their square root.
 */
export function evidenceOfSum(total: number, commonFactor: number, isCount = false): number {
  const size = Math.abs(total) / (commonFactor || 1);
  return Math.log(Math.max(1, isCount ? Math.min(size, 4 * Math.sqrt(size)) : size));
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

  /** A code's figures in the lines of another, measure after measure. */
  inLinesOf(total: number, code: number, mostLines: number): number[] {
    const rows = [...this.#rows[total].keys().take(mostLines)].map((line) => this.#rows[code].get(line));
    return this.#measures.flatMap(({ values }) => rows.map((row) => (row === undefined ? 0 : values[row])));
  }

  /**
   * The evidence that the parts add up to `times` the total throughout; −∞ if they do not. An amount may be out by the
   * rounding of its parts, and a total may be left out in a few lines, as the corner of a table often is.
   */
  evidence(total: number, parts: readonly number[], times = 1): number {
    let evidence = 0;
    for (const [line, row] of this.#rows[total]) {
      const rows = parts.flatMap((part) => this.#rows[part].get(line) ?? []);
      for (const { values, isCount } of this.#measures) {
        const factor = rows.reduce((common, own) => greatestCommonDivisor(common, values[own]), values[row]);
        const miss = Math.abs(rows.reduce((rest, own) => rest - values[own], times * values[row]));
        if (miss > (isCount || rows.length < 2 ? 0 : (rows.length + 1) / 2)) return -Infinity;
        const found = evidenceOfSum(values[row], factor, isCount);
        evidence += miss === 0 ? found : found - 2 * Math.log(rows.length + 1) - Math.log(10);
      }
    }
    const lines = new Set(parts.flatMap((part) => [...this.#rows[part].keys()]));
    return 3 * this.#rows[total].size >= 2 * lines.size ? evidence : -Infinity;
  }
}
