// Tables in the form in which they are linked: as classifications of the same records.

import { type Coded, classesOf, examplesOf } from '../../data/classes.ts';

/** A dimension of a table: its classes are the leaves in which the records are counted. */
export interface Axis extends Coded {
  readonly variable: string;
  /** The position tag of each class. */
  readonly tags: Float64Array;
  /** In a filtered table, the extra class that holds every record which the filter leaves out. */
  readonly leftOut?: number;
  /** Whether it is the filter itself, with one class for the records that pass and one for the others. */
  readonly isFilter?: boolean;
}

/** A plain table has one hierarchy for each dimension. Its cells lie somewhere among those of a problem. */
export interface PlainTable {
  readonly axes: readonly Axis[];
  /** Present if the table holds only some of the records: 1 for each of those. */
  readonly filter?: { readonly included: Uint8Array; readonly tag: number } | undefined;
  /** The cell at a leaf of some axes and at the total (−1) of the others; −1 if it is empty. */
  cellAt(leaves: readonly number[]): number;
}

/** Makes an unlisted cell with this value and position tag, and returns its number. */
export type AddCell = (value: number, tag: number) => number;

/**
 * A filtered table as a table of all records: its filter is one more axis, and one unlisted cell holds all that it leaves
 * out. So it says nothing of how those records are classified.
 */
export function ofAllRecords(table: PlainTable, amounts: Float64Array, addCell: AddCell): PlainTable {
  const { axes, filter } = table;
  if (!filter?.included.includes(0)) return table;
  const { included, tag } = filter;
  const [PASSES, FAILS] = [0, 1];
  const tags = Float64Array.of(tag, tag + 1);
  const rest = addCell(
    amounts.reduce((sum, amount, record) => (included[record] ? sum : sum + amount), 0),
    tags[FAILS],
  );
  const index = Int32Array.from(included, (isIn) => (isIn ? PASSES : FAILS));
  return {
    axes: [
      ...axes.map((axis) => ({
        ...axis,
        index: axis.index.map((leaf, record) => (included[record] ? leaf : axis.count)),
        count: axis.count + 1,
        tags: Float64Array.from([...axis.tags, 0]),
        leftOut: axis.count,
      })),
      { variable: String(tag), index, count: 2, tags, isFilter: true },
    ],
    cellAt: (leaves) => (leaves.at(-1) === FAILS ? rest : table.cellAt(leaves.slice(0, -1))),
  };
}

/** Two axes, without the records that a filter leaves out of either. */
export function withinFilters(one: Axis, other: Axis): [Coded, Coded] {
  if (one.leftOut === undefined && other.leftOut === undefined) return [one, other];
  const isInBoth = (_: number, record: number) =>
    one.index[record] !== one.leftOut && other.index[record] !== other.leftOut;
  const within = ({ index, count }: Axis) => ({ index: index.filter(isInBoth), count });
  return [within(one), within(other)];
}

/** Merges the records that every table puts in the same cell, and drops the rows of a ready-made table that are totals or empty. */
export function distinctRecords(
  tables: readonly PlainTable[],
  amounts: Float64Array,
): { tables: PlainTable[]; amounts: Float64Array } {
  const axes = [...new Set(tables.flatMap((table) => table.axes))];
  const profiles = classesOf(
    amounts.length,
    axes.map(({ index, count }) => ({ index: index.map((leaf) => leaf + 1), count: count + 1 })),
  );
  const sums = new Float64Array(profiles.count);
  for (let record = 0; record < amounts.length; record++) sums[profiles.index[record]] += amounts[record];
  let kept = examplesOf(profiles);
  for (const table of tables) {
    const shifted = table.axes.map(({ index, count }) => ({
      index: kept.map((record) => index[record] + 1),
      count: count + 1,
    }));
    const cells = classesOf(kept.length, shifted);
    const isCounted = examplesOf(cells).map((place) => {
      const leaves = shifted.map(({ index }) => index[place] - 1);
      return Number(!leaves.includes(-1) && table.cellAt(leaves) >= 0);
    });
    if (isCounted.includes(0)) kept = kept.filter((_, place) => isCounted[cells.index[place]]);
  }
  const shortened = new Map(axes.map((axis) => [axis, { ...axis, index: kept.map((record) => axis.index[record]) }]));
  return {
    tables: tables.map((table) => ({ ...table, axes: table.axes.map((axis) => shortened.get(axis) as Axis) })),
    amounts: Float64Array.from(kept, (record) => sums[profiles.index[record]]),
  };
}
