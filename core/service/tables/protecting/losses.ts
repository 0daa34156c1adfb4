// The information that a result loses: in all, in each measure, and in each of several linked tables.

import { largestOf } from '../../../data/arrays.ts';
import { fromUnits } from '../../../data/decimal.ts';
import type { Report, Share } from '../../../formats/report/report.ts';
import type { ClaimParts } from '../../../rules/claim.ts';
import { type MarkedTable, unpublishedCells } from '../../../rules/marked.ts';
import { type MeasureOfTable, measuresIn } from '../../../rules/measures.ts';
import { nodesAt, originOf, tablesIn, tableTest } from '../../../table/layout.ts';
import { decimalsAt, Status, secondaryLoss } from '../../../table/problem.ts';

export type Shown = Omit<ClaimParts, 'witnesses'>;

type Losses = Pick<Report, 'secondary' | 'loss' | 'lossPercent' | 'changed' | 'largestChange' | 'measures' | 'tables'>;

/** For each cell, in units: how far it was changed, or the width of its interval. Undefined if cells are only hidden. */
function sizesOf(table: MarkedTable, { hidden, ranges, published }: Shown): Float64Array | undefined {
  if (!ranges && !published) return undefined;
  const { value, status, lower, upper } = table.problem;
  const unpublished = unpublishedCells(table);
  return value.map((units, cell) => {
    if (unpublished[cell]) return 0;
    if (published) return Math.abs(published[cell] - units);
    const width = Math.min(upper[cell], ranges?.upper[cell] ?? 0) - Math.max(lower[cell], ranges?.lower[cell] ?? 0);
    return hidden[cell] && status[cell] !== Status.hidden && Number.isFinite(width) ? width : 0;
  });
}

const percentOf = (loss: number, worth: number) => Number(((100 * loss) / (worth || 1)).toPrecision(4));

/**
 * For suppression the loss is Σ cost over the secondary cells, for changed values Σ cost·|change|, and for intervals
 * Σ cost·width. It is a percentage of Σ cost over all cells for suppression, and otherwise of Σ cost·|value|.
 */
export function lossesOf(table: MarkedTable, shown: Shown): Losses {
  const { problem, layout } = table;
  const { cost, value, status, decimals } = problem;
  const sizes = sizesOf(table, shown);
  const isSecondary = (cell: number) =>
    status[cell] !== Status.sensitive && (shown.published ? sizes?.[cell] !== 0 : shown.hidden[cell] === 1);

  /** Of some positions in some measures. With `costsOf`, in other costs and decimals than the joint problem's. */
  function shareOf(
    measures: readonly MeasureOfTable[],
    positions: ArrayLike<number>,
    costsOf = table,
  ): Share & { worth: number } {
    let [sensitive, secondary, loss, worth] = [0, 0, 0, 0];
    const unit = 10 ** costsOf.problem.decimals;
    for (const { firstCell } of measures) {
      for (let i = 0; i < positions.length; i++) {
        const position = positions[i];
        const cell = firstCell + position;
        const price = costsOf.problem.cost[costsOf === table ? cell : position];
        sensitive += Number(status[cell] === Status.sensitive);
        secondary += Number(isSecondary(cell));
        loss += price * (sizes ? sizes[cell] / unit : Number(isSecondary(cell)));
        worth += price * (sizes ? Math.abs(value[cell]) / unit : 1);
      }
    }
    return { sensitive, secondary, loss: Number(loss.toPrecision(14)), lossPercent: percentOf(loss, worth), worth };
  }
  const withoutWorth = ({ worth: _, ...share }: Share & { worth: number }) => share;

  const measures = measuresIn(table);
  const positions = new Int32Array(layout.keys.length).map((_, cell) => cell);
  const hiding = secondaryLoss(problem, shown.hidden);
  const weighed = sizes?.reduce((sum, size, cell) => sum + size * cost[cell], 0);
  const loss = weighed === undefined ? hiding.loss : fromUnits(Number(weighed.toPrecision(14)), decimals);
  return {
    secondary: hiding.secondary,
    loss,
    ...(sizes && shown.published && changesIn(table, sizes)),
    lossPercent: percentOf(loss, shareOf(measures, positions).worth),
    ...(measures.length > 1 && {
      measures: measures.map((one) => ({
        name: one.table.measure as string,
        ...withoutWorth(shareOf([one], positions, one.table)),
      })),
    }),
    ...(tablesIn(layout).length > 1 && {
      tables: positionsByTable(table).map(({ positions: own, ...named }) => ({
        ...named,
        cells: own.length * measures.length,
        ...withoutWorth(shareOf(measures, own)),
      })),
    }),
  };
}

function changesIn({ problem }: MarkedTable, sizes: Float64Array) {
  return {
    secondary: sizes.filter((size, cell) => size > 0 && problem.status[cell] !== Status.sensitive).length,
    changed: sizes.filter(Boolean).length,
    largestChange: largestOf(
      sizes.map((size, cell) => (size === 0 ? 0 : fromUnits(size, decimalsAt(problem, cell)))),
      0,
    ),
  };
}

/** Each of the linked tables, with its cells. */
export function positionsByTable({ layout }: Pick<MarkedTable, 'layout'>) {
  const tables = tablesIn(layout).map((dimensions, place) => {
    const node = originOf(layout, place).at(-1) ?? 0;
    return {
      dimensions: dimensions.map((d) => layout.dimensions[d].name),
      ...(node > 0 && { filter: layout.dimensions[layout.dimensions.length - 1].hierarchy.codes[node] }),
      positions: [] as number[],
    };
  });
  const tests = tables.map((_, place) => tableTest(layout, place));
  for (const [cell, key] of layout.keys.entries()) {
    const nodes = nodesAt(layout, key);
    for (const [place, holds] of tests.entries()) if (holds(nodes)) tables[place].positions.push(cell);
  }
  return tables;
}
