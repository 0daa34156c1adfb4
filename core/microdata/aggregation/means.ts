import type { Groups } from '../cost.ts';
import { moments, type NumberKey, type RecordSet } from '../records.ts';
import type { Treatment } from '../treatment.ts';
import { mdav } from './mdav.ts';
import { SquaredError } from './squared-error.ts';

export interface MeansOptions {
  readonly scale: 'standard' | 'none';
  readonly blanks: 'keep' | 'fill';
  readonly decimals?: number | undefined;
}

/** A mean gets so many more decimals than its column, which keeps the column's total. */
const FURTHER_DECIMALS = 6;

/** Microaggregation: each key shows its group's weighted mean. */
export function means(set: RecordSet, options: MeansOptions): Treatment<SquaredError> {
  const { count, weights } = set;
  const columns = (set.keys as readonly NumberKey[]).map((key) => {
    const { mean, deviation } = moments(key.values, weights);
    const unit = (options.scale === 'standard' ? deviation : 1) / Math.sqrt(key.weight);
    // A constant column, or one without weight, does not count.
    const scaled = (away: number) => (deviation > 0 && !Number.isNaN(away) ? away / unit : 0);
    const error = (shown: (record: number) => number) =>
      key.values.reduce((sum, own, record) => sum + (weights?.[record] ?? 1) * scaled(own - shown(record)) ** 2, 0);
    return { key, mean, scaled, error, total: error(() => mean), hasBlanks: key.values.some(Number.isNaN) };
  });
  const counting = columns.filter(({ total }) => total > 0);
  const width = Math.max(1, counting.length);
  const values = new Float64Array(count * width);
  for (const [d, { key, mean, scaled }] of counting.entries())
    for (let record = 0; record < count; record++) values[record * width + d] = scaled(key.values[record] - mean);
  const worst = columns.reduce((sum, { total }) => sum + total, 0);
  const withBlanks = columns.filter(({ hasBlanks }) => hasBlanks);
  return {
    cost: new SquaredError({ width, values }, weights),
    dividers: (options.blanks === 'keep' ? withBlanks : []).map(({ key }) => ({
      index: Int32Array.from(key.values, (own) => Number(Number.isNaN(own))),
      count: 2,
    })),
    worst,
    lossPerCost: worst > 0 ? 100 / worst : 0,
    isExact: options.blanks === 'keep' || withBlanks.length === 0,
    quick: mdav,
    publish(groups) {
      const shown = new Float64Array(count);
      let cost = 0;
      const published = columns.map(({ key, error, total }) => {
        const centres = groupMeans(key, groups, weights, options.decimals ?? key.decimals + FURTHER_DECIMALS);
        for (const [group, members] of groups.entries()) for (const record of members) shown[record] = centres[group];
        const own = error((record) => shown[record]);
        cost += own;
        const texts = Array.from(centres, (mean) => (Number.isNaN(mean) ? '' : String(mean)));
        return { centres, texts, loss: total > 0 ? (100 * own) / total : 0 };
      });
      return { columns: published, cost };
    },
  };
}

function groupMeans({ values }: NumberKey, groups: Groups, weights: Float64Array | undefined, decimals: number) {
  return Float64Array.from(groups, (members) => {
    let [whole, mean] = [0, 0];
    for (const record of members) {
      if (Number.isNaN(values[record])) continue;
      const weight = weights?.[record] ?? 1;
      whole += weight;
      mean += (weight / whole) * (values[record] - mean);
    }
    if (whole === 0) return Number.NaN;
    const digits = Math.max(0, Math.min(decimals, 14 - Math.floor(Math.log10(Math.abs(mean)))));
    return digits > 100 ? mean : Number(mean.toFixed(digits)) + 0;
  });
}
