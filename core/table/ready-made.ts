// Tables that arrive as cells, with counts and largest contributions in place of records.

import { sumOf } from '../data/arrays.ts';
import { fromUnits } from '../data/decimal.ts';
import { DisjointSets } from '../data/disjoint-sets.ts';
import { inputError } from '../data/errors.ts';
import { message } from '../messages/message.ts';
import { noted } from '../messages/noted.ts';
import { CellSums, Sum } from './cell-sums.ts';
import { type Equations, membersOf } from './equations.ts';
import { tableFromSums } from './from-sums.ts';
import { cellAt, frameOf } from './layout.ts';
import { checkedRows, type ReadyMade } from './ready-made-rows.ts';
import { checkSize } from './size.ts';
import type { Table } from './table.ts';
import { rollUp } from './tabulate.ts';

/** Totals that the file lacks are computed. One that it gives keeps its own contributors. */
export function tableFromCells(spec: ReadyMade): Table {
  const frame = frameOf(spec.dimensions.map(({ name, hierarchy }) => ({ name, hierarchy })));
  const { rows, decimals, shadowDecimals, wasRounded, isCounts, messages } = checkedRows(spec, frame);
  const depth = spec.largest.length;
  const sums = new CellSums(depth);
  const leaves = rows.filter(({ isLeaf, count }) => isLeaf && count > 0);
  /** The file names no contributors, so a cell's largest goes by the row in which it first shows. */
  const lead = (entry: number, { row, value, shadow, count, largest: [top = 0] }: (typeof rows)[number]) => {
    const size = count === 1 ? Math.abs(shadow) : top;
    sums.lead(entry, row, size, shadow === 0 ? 0 : value * Math.min(1, size / Math.abs(shadow)));
  };
  for (const leaf of leaves) {
    const { row, key, value, shadow, cost, count, largest } = leaf;
    const entry = sums.entry(key);
    sums.add(entry, Sum.value, value);
    sums.add(entry, Sum.total, shadow);
    sums.add(entry, Sum.cost, cost);
    sums.add(entry, Sum.count, count);
    sums.add(entry, Sum.who, row);
    sums.add(entry, Sum.totalSize, Math.max(Math.abs(shadow), sumOf(largest)));
    for (const size of largest) sums.rank(entry, size);
    lead(entry, leaf);
  }
  if (sums.count === 0) throw inputError('ready-made.no-inner-cell', { file: spec.file });
  checkSize(sums.keys.subarray(0, sums.count), frame);
  rollUp(sums, frame);

  const totals = rows.filter(({ isLeaf, isShown }) => !isLeaf && isShown);
  let uneven = 0;
  for (const total of totals) {
    const { key, value, cost, count, largest, refuse } = total;
    const entry = sums.find(key);
    const difference = value - (entry < 0 ? 0 : sums.get(entry, Sum.value));
    const differs = Math.abs(difference) > (wasRounded && entry >= 0 ? sums.get(entry, Sum.leaves) : 0);
    if (differs && (spec.totals === 'check' || (entry < 0 && spec.totals === 'keep'))) {
      throw refuse(message('ready-made.total-differs', { difference: fromUnits(difference, decimals) }));
    }
    uneven += Number(differs);
    if (entry < 0 || count === 0) continue;
    if (spec.totals === 'keep') sums.add(entry, Sum.value, difference);
    if (!differs && cost > 0) sums.add(entry, Sum.cost, cost - sums.get(entry, Sum.cost));
    // A contributor in several of its parts makes a total more sensitive than the parts show.
    sums.restate(entry, spec.count || count <= depth ? count : Infinity, largest);
    if (largest[0] > sums.leader(entry).size) lead(entry, total);
  }
  if (uneven > 0) {
    const code = spec.totals === 'keep' ? 'ready-made.totals-kept' : 'ready-made.totals-recomputed';
    messages.push(message(code, { count: uneven }));
  }
  const given = totals.filter(({ key, count }) => count > 0 && sums.find(key) >= 0).length;
  if (new Set(leaves.map(({ key }) => key)).size + given < sums.count)
    messages.push(message('ready-made.totals-supplied'));

  const { problem, layout, contributions, ...rest } = tableFromSums(sums, frame, {
    ...spec,
    decimals,
    depth,
    shadowDecimals,
    leastCount: isCounts ? 10 ** decimals : undefined,
  });
  const { equations } = problem;
  for (const row of equations.rhs.keys())
    equations.rhs[row] = membersOf(equations, row).reduce(
      (sum, cell, i) => sum + (i === 0 ? -1 : 1) * problem.value[cell],
      0,
    );
  const sole = soleOnChains(equations, contributions.sole);
  const namesLeaders = leaves.every(({ count, shadow, largest }) => count === 1 || shadow === 0 || largest[0] > 0);
  const leader = namesLeaders ? leadersOnChains(contributions.leader as Int32Array, sole) : undefined;
  return {
    ...rest,
    problem,
    layout,
    ...noted(messages),
    contributions: spec.count || depth > 0 ? { ...contributions, sole, leader, lacksCounts: !spec.count } : undefined,
    stated:
      spec.status &&
      rows.flatMap(({ key, isShown, stated }) => {
        const cell = isShown && stated ? cellAt(layout, key) : -1;
        return cell < 0 ? [] : [{ cell, ...stated }];
      }),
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

/** A sole contributor has the same number wherever they are the largest. */
function leadersOnChains(rows: Int32Array, sole: Int32Array): Int32Array {
  const chainOf = new Map<number, number>();
  for (const [cell, who] of sole.entries()) if (who >= 0) chainOf.set(rows[cell], who);
  return rows.map((row) => chainOf.get(row) ?? row);
}
