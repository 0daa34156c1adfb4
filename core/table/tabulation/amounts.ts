import type { NumberColumn } from '../../data/columns.ts';
import { decimalsThatFit, toUnits } from '../../data/decimal.ts';
import { inputError } from '../../data/errors.ts';
import { message } from '../../messages/message.ts';

interface Summed {
  readonly response?: NumberColumn | undefined;
  readonly weight?: NumberColumn | undefined;
  readonly recordCount: number;
}

/**
 * What each record adds to its cells, in units of the last decimal. A weighted amount keeps the decimals of both its
 * factors, so that rounding errors do not build up in the totals. Decimals are dropped only if a sum would not be exact.
 */
export function amountsOf({ response, weight, recordCount }: Summed) {
  const plain = response?.values ?? new Float64Array(recordCount).fill(1);
  const weighted = weight ? plain.map((value, record) => value * weight.values[record]) : plain;
  const column = (response ?? weight)?.name ?? '';
  const wanted = (response?.decimals ?? 0) + (weight?.decimals ?? 0);
  const [all, allWeights] = [response, weight].map((factor) => factor?.unfiltered ?? factor?.values);
  const decimals = decimalsThatFit(wanted, sumOfSizes(all, allWeights, recordCount));
  if (decimals < 0) throw inputError('amounts.too-large', { column });
  const messages = decimals < wanted ? [message('amounts.rounded', { column, decimals })] : [];
  const inUnits = (values: Float64Array) => {
    if (wanted === 0) return values;
    const units = new Float64Array(values.length);
    for (let record = 0; record < units.length; record++) units[record] = toUnits(values[record], decimals);
    return units;
  };
  const amounts = inUnits(weighted);
  return { amounts, unweighted: weight ? inUnits(plain) : amounts, decimals, messages };
}

/** Σ |value·weight|. A blank counts as 0. */
function sumOfSizes(values: Float64Array | undefined, weights: Float64Array | undefined, recordCount: number): number {
  let size = 0;
  const count = (values ?? weights)?.length ?? recordCount;
  for (let record = 0; record < count; record++)
    size += Math.abs((values?.[record] ?? 1) * (weights?.[record] ?? 1)) || 0;
  return size;
}

/** For a ready-made table, in which a blank is an empty cell. */
export function withBlanksAsZero(column: NumberColumn): NumberColumn {
  const values = new Float64Array(column.values.length);
  for (let record = 0; record < values.length; record++) values[record] = column.values[record] || 0;
  return { ...column, values };
}

/** For an unpublished table, which may hold records that no published one does. A weight that is of no use counts as 1. */
export function withUsableWeights(column: NumberColumn): NumberColumn {
  if (!column.firstBlankLine && !column.firstNotPositiveLine) return column;
  const values = column.values.map((weight) => (weight > 0 ? weight : 1));
  return { ...column, values, unfiltered: column.unfiltered ?? column.values };
}

export const columnInUnits = (column: NumberColumn) =>
  amountsOf({ response: withBlanksAsZero(column), recordCount: 0 });
