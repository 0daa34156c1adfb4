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
  let size = 0;
  for (let record = 0; record < weighted.length; record++) size += Math.abs(weighted[record]);
  const decimals = decimalsThatFit(wanted, size);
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

/** For a ready-made table, in which a blank is an empty cell. */
export const withBlanksAsZero = (column: NumberColumn): NumberColumn => ({
  ...column,
  values: column.values.map((value) => value || 0),
});

export const columnInUnits = (column: NumberColumn) =>
  amountsOf({ response: withBlanksAsZero(column), recordCount: 0 });
