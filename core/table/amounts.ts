import type { NumberColumn } from '../data/columns.ts';
import { decimalsThatFit, toUnits } from '../data/decimal.ts';
import { InputError } from '../data/errors.ts';
import { counted, quoted } from '../messages/phrases.ts';

interface Summed {
  readonly response?: NumberColumn | undefined;
  readonly weight?: NumberColumn | undefined;
  readonly recordCount: number;
}

/** What each record adds to its cells, in units. A weighted amount keeps the decimals of both factors, so that totals do not drift. */
export function amountsOf({ response, weight, recordCount }: Summed) {
  const plain = response?.values ?? new Float64Array(recordCount).fill(1);
  const weighted = weight ? plain.map((value, record) => value * weight.values[record]) : plain;
  const name = quoted((response ?? weight)?.name ?? '');
  const wanted = (response?.decimals ?? 0) + (weight?.decimals ?? 0);
  let size = 0;
  for (let record = 0; record < weighted.length; record++) size += Math.abs(weighted[record]);
  const decimals = decimalsThatFit(wanted, size);
  if (decimals < 0) {
    throw new InputError(
      `The column ${name} adds up to more than 10¹⁵, which cannot be summed exactly. Give it in thousands or millions.`,
    );
  }
  const notes: string[] = [];
  if (decimals < wanted)
    notes.push(`${name} was rounded to ${counted(decimals, 'decimal')}: with more, its totals would not be exact.`);
  const inUnits = (values: Float64Array) => {
    if (wanted === 0) return values;
    const units = new Float64Array(values.length);
    for (let record = 0; record < units.length; record++) units[record] = toUnits(values[record], decimals);
    return units;
  };
  const amounts = inUnits(weighted);
  return { amounts, unweighted: weight ? inUnits(plain) : amounts, decimals, notes };
}

/** For a ready-made table, in which a blank is an empty cell. */
export const withBlanksAsZero = (column: NumberColumn): NumberColumn => ({
  ...column,
  values: column.values.map((value) => value || 0),
});

export const columnInUnits = (column: NumberColumn) =>
  amountsOf({ response: withBlanksAsZero(column), recordCount: 0 });
