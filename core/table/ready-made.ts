// Tables that arrive as cells, with counts and largest contributions in place of records.
import type { CodeColumn, NumberColumn } from '../data/dataset.ts';
import { fromUnits, toUnits } from '../data/decimal.ts';
import { InputError, quoted } from '../data/errors.ts';
import { CellSums, Sum } from './cell-sums.ts';
import { DisjointSets } from './disjoint-sets.ts';
import { type Dimension, frameOf } from './layout.ts';
import { type Equations, membersOf } from './problem.ts';
import type { Table } from './table.ts';
import { amountsOf, rollUp, type Tabulation, tableFromSums } from './tabulate.ts';

/** Number columns hold NaN where they are blank. */
export interface ReadyMade extends Pick<Tabulation, 'response' | 'cost'> {
  readonly file: string;
  readonly dimensions: readonly (Dimension & { readonly column: CodeColumn })[];
  readonly count: NumberColumn;
  readonly largest: readonly NumberColumn[];
}

/** Totals that the file lacks are computed. One that it gives must agree, and keeps its own contributors. */
export function tableFromCells(spec: ReadyMade): Table {
  const frame = frameOf(spec.dimensions.map(({ name, hierarchy }) => ({ name, hierarchy })));
  const summed = spec.response ?? spec.count;
  const { amounts, decimals, notes } = amountsOf({
    response: { ...summed, values: summed.values.map((value) => value || 0) },
    recordCount: 0,
  });
  const nodesOf = spec.dimensions.map(({ hierarchy, column }) =>
    column.codes.map((code) => hierarchy.leafOf.get(code) ?? hierarchy.codes.indexOf(code)),
  );
  const rows = Array.from(amounts, (value, row) => {
    const codes = spec.dimensions.map(({ column }) => column.codes[column.index[row]]);
    const refuse = (fault: string) =>
      new InputError(`${spec.file}, the cell ${codes.map(quoted).join(', ')}: ${fault}`);
    const nodes = spec.dimensions.map(({ column }, d) => nodesOf[d][column.index[row]]);
    return {
      ...{ row, value, codes, refuse },
      ...contributorsOf(spec, row, value, decimals, refuse),
      key: nodes.reduce((key, node, d) => key + node * frame.strides[d], 0),
      isLeaf: spec.dimensions.every(({ hierarchy }, d) => hierarchy.leafOf.has(codes[d])),
      // A total inside a collapsed branch is not in the table.
      isShown: !nodes.includes(-1),
    };
  });
  for (const [, [, twice]] of Map.groupBy(rows, ({ codes }) => codes.join('\n'))) {
    if (twice)
      throw twice.refuse(
        "it is in the file twice. Make every one of the file's classifying columns a dimension, or remove a row.",
      );
  }

  const depth = spec.largest.length;
  const sums = new CellSums(depth);
  for (const { row, key, value, count, largest } of rows.filter(({ isLeaf, count }) => isLeaf && count > 0)) {
    const entry = sums.entry(key);
    sums.add(entry, Sum.value, value);
    sums.add(entry, Sum.count, count);
    sums.add(entry, Sum.who, row);
    sums.add(
      entry,
      Sum.totalSize,
      Math.max(
        Math.abs(value),
        largest.reduce((sum, size) => sum + size, 0),
      ),
    );
    if (typeof spec.cost === 'object') sums.add(entry, Sum.cost, spec.cost.values[row] || 0);
    for (const size of largest) sums.rank(entry, size);
  }
  if (sums.count === 0)
    throw new InputError(`${spec.file} has no inner cell with a contributor. Check the columns' roles.`);
  rollUp(sums, frame);

  const wasRounded = decimals < summed.decimals;
  for (const { key, value, count, largest, refuse } of rows.filter(({ isLeaf, isShown }) => !isLeaf && isShown)) {
    const entry = sums.find(key);
    const difference = value - (entry < 0 ? 0 : sums.get(entry, Sum.value));
    if (Math.abs(difference) > (wasRounded && entry >= 0 ? sums.get(entry, Sum.leaves) : 0)) {
      throw refuse(
        `it differs from the sum of its parts by ${fromUnits(difference, decimals)}. Correct it, or leave the totals out and they will be computed.`,
      );
    }
    // A contributor in several of its parts makes a total more sensitive than the parts show.
    if (entry >= 0 && count > 0) sums.restate(entry, count, largest);
  }
  const table = tableFromSums(sums, frame, { ...spec, decimals, depth });
  const hasTotals = rows.some(({ isLeaf }) => !isLeaf);
  const caution = 'Totals that the file does not give were computed as if no contributor were in two cells.';
  return {
    ...table,
    contributions: { ...table.contributions, sole: soleOnChains(table.problem.equations, table.contributions.sole) },
    notes: hasTotals && rows.length >= sums.count ? notes : [...notes, caution],
  };
}

/** The file names no contributors, but cells of count 1 on one chain of totals have the same one. */
function soleOnChains(equations: Equations, rowSums: Int32Array): Int32Array {
  const chains = new DisjointSets(rowSums.length);
  for (let row = 0; row < equations.rowCount; row++) {
    const [total, ...parts] = membersOf(equations, row);
    if (rowSums[total] >= 0) for (const part of parts) chains.join(total, part);
  }
  // A chain goes by its first row in the file, which is the same in every table made from it.
  const first = rowSums.slice();
  for (const [cell, row] of rowSums.entries())
    if (row >= 0) first[chains.find(cell)] = Math.min(first[chains.find(cell)], row);
  return rowSums.map((row, cell) => (row < 0 ? -1 : first[chains.find(cell)]));
}

function contributorsOf(
  spec: ReadyMade,
  row: number,
  value: number,
  decimals: number,
  refuse: (fault: string) => InputError,
) {
  const count = spec.count.values[row] || 0;
  if (!Number.isInteger(count) || count < 0)
    throw refuse(`${quoted(spec.count.name)} is not a whole number of contributors. Correct it.`);
  if (count === 0 && value !== 0)
    throw refuse(`it has a value but no contributors in ${quoted(spec.count.name)}. Fill that in.`);
  const needed = [...(spec.response ? [spec.response] : []), ...spec.largest].slice(0, count === 0 ? 0 : count + 1);
  const blank = needed.find(({ values }) => Number.isNaN(values[row]));
  if (blank) throw refuse(`${quoted(blank.name)} is blank, though the cell has contributors. Fill it in.`);
  const largest = spec.largest.map(({ values }) => Math.abs(toUnits(values[row] || 0, decimals)));
  if (largest.some((size, rank) => size > largest[rank - 1]))
    throw refuse('its largest contributions are not in descending order. Name their columns largest first.');
  // Understated contributions would make a sensitive cell look safe. Each may have been rounded down.
  const most =
    largest.reduce((sum, size) => sum + size, 0) + Math.max(0, count - largest.length) * largest[largest.length - 1];
  if (most + count < Math.abs(value))
    throw refuse('contributions no larger than those given cannot add up to its value. Correct them, or the count.');
  return { count, largest };
}
