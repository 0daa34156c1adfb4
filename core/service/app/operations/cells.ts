import { z } from 'zod';
import type { Release } from '../../../audit/release.ts';
import { formatUnits, shiftPoint } from '../../../data/decimal.ts';
import { InputError } from '../../../data/errors.ts';
import { csvField } from '../../../formats/csv.ts';
import { type Showing, showings, showingText } from '../../../formats/published/csv.ts';
import { EMPTY_MARK } from '../../../formats/published/grid.ts';
import { type Override, overrideSchema } from '../../../job/job.ts';
import {
  cellFinder,
  cellOfNodes,
  codesAt,
  isInSomeTable,
  type Layout,
  nodeAt,
  nodesAt,
} from '../../../table/layout.ts';
import { Status } from '../../../table/problem.ts';
import { isEmptyCell } from '../../../table/table.ts';
import type { OpenProject } from '../open-project.ts';
import { change, editSettings, id, index, query } from './operation.ts';

/** In the published view, every hidden cell is just `hidden`. An `absent` position is in none of the linked tables. */
export type CellKind = 'absent' | 'empty' | 'safe' | 'sensitive' | 'secondary' | 'fixed' | 'hidden';

export interface GridCell {
  readonly text: string;
  readonly kind: CellKind;
  readonly overridden?: true;
  /** How much the published value differs: from −3, far lower, to 3, far higher. */
  readonly shade?: number;
}

const MOST_CELLS_AT_ONCE = 1_000_000;

/** A rectangle of the grid: some nodes of one dimension down, of another across, and one node of each of the rest. */
const blockSchema = z.strictObject({
  at: z.array(index),
  down: z.strictObject({ dimension: index, nodes: z.array(index) }),
  across: z.strictObject({ dimension: index, nodes: z.array(index) }).optional(),
});
export type Block = z.output<typeof blockSchema>;

const ABSENT = -2;

/** The cell at some nodes. Negative if it is empty or `ABSENT`, or if the table has changed under the request. */
export function gridCellAt(layout: Layout, nodes: readonly number[]): number {
  const fits =
    nodes.length === layout.dimensions.length &&
    nodes.every((node, d) => node < layout.dimensions[d].hierarchy.codes.length);
  if (fits && layout.tables && !isInSomeTable(layout, nodes)) return ABSENT;
  return fits ? cellOfNodes(layout, nodes) : -1;
}

function cellsIn(layout: Layout, { at, down, across }: Block): number[][] {
  if (down.nodes.length * (across?.nodes.length ?? 1) > MOST_CELLS_AT_ONCE)
    throw new InputError('That is more than a million cells. Select fewer.');
  return down.nodes.map((row) => {
    const nodes = at.map((node, d) => (d === down.dimension ? row : node));
    return across
      ? across.nodes.map((column) =>
          gridCellAt(
            layout,
            nodes.map((node, d) => (d === across.dimension ? column : node)),
          ),
        )
      : [gridCellAt(layout, nodes)];
  });
}

const knownShowings = new WeakMap<Release, (cell: number) => Showing>();

/** By the change's share of the value: under 2%, under 15%, or more. */
function shadeOf(value: number, published: number): number {
  const share = Math.abs((published - value) / value);
  return Math.sign(published - value) * (share < 0.02 ? 1 : share < 0.15 ? 2 : 3);
}

/** How each cell looks. The published view comes from the release alone. */
async function viewOf(open: OpenProject, tableId: number, view: 'true' | 'published') {
  const built = await open.table(tableId);
  const { problem, layout } = built.table;
  const result = open.result(tableId, built);
  const blank = (cell: number): GridCell =>
    cell === ABSENT ? { text: '', kind: 'absent' } : { text: EMPTY_MARK, kind: 'empty' };
  if (view === 'published') {
    if (!result) throw new InputError('There is no published view until the table is proved safe. Protect it first.');
    const showingOf = knownShowings.get(result.release) ?? showings(result.release);
    knownShowings.set(result.release, showingOf);
    const look = (cell: number): GridCell => {
      const showing = showingOf(cell);
      if (cell === ABSENT || showing === undefined) return blank(cell);
      const text = showingText(showing, (units) => formatUnits(units, problem.decimals));
      return { text, kind: typeof showing === 'object' || Number.isNaN(showing) ? 'hidden' : 'safe' };
    };
    return { layout, look };
  }
  const overridden = new Set(built.job.overrides.map(cellFinder(layout)));
  const look = (cell: number): GridCell => {
    if (cell < 0 || isEmptyCell(built.table, cell)) return blank(cell);
    const status = problem.status[cell];
    const isSecondary = result ? result.claim.hidden[cell] : status === Status.hidden;
    const published = result?.claim.published?.[cell] ?? problem.value[cell];
    const kind =
      status === Status.sensitive
        ? 'sensitive'
        : isSecondary
          ? 'secondary'
          : status === Status.fixed
            ? 'fixed'
            : 'safe';
    return {
      text: formatUnits(problem.value[cell], problem.decimals),
      kind,
      ...(published !== problem.value[cell] && { shade: shadeOf(problem.value[cell], published) }),
      ...(overridden.has(cell) && { overridden: true }),
    };
  };
  return { layout, look };
}

const view = z.enum(['true', 'published']);
const { status, cost, lowerLevel, upperLevel } = overrideSchema.shape;

export const cellOperations = {
  cells: query({ table: id, view, block: blockSchema }, async ({ open }, input) => {
    const { layout, look } = await viewOf(open, input.table, input.view);
    return cellsIn(layout, input.block).map((row) => row.map(look));
  }),

  /** A block with its headings, as a spreadsheet pastes it. */
  copyText: query(
    { table: id, view, block: blockSchema, headings: z.boolean() },
    async ({ open }, { table, view, block, headings }) => {
      const { layout, look } = await viewOf(open, table, view);
      const code = (dimension: number, node: number) =>
        csvField(layout.dimensions[dimension]?.hierarchy.codes[node] ?? '');
      const { down, across } = block;
      const rows = cellsIn(layout, block).map((row, i) => [
        ...(headings ? [code(down.dimension, down.nodes[i])] : []),
        ...row.map((cell) => look(cell).text),
      ]);
      if (headings && across) rows.unshift(['', ...across.nodes.map((node) => code(across.dimension, node))]);
      return rows.map((row) => row.join('\t')).join('\n');
    },
  ),

  /** The next sensitive cell, or the next with a value, going round. `order` lists the dimensions, slowest first. */
  findCell: query(
    { table: id, from: z.array(index), order: z.array(index), backward: z.boolean(), value: z.number().optional() },
    async ({ open }, { table, from, order, backward, value }) => {
      const { problem, layout } = (await open.table(table)).table;
      const units = value === undefined ? undefined : shiftPoint(value, problem.decimals);
      const rank = (nodeOf: (d: number) => number) =>
        order.reduce((sum, d) => sum * layout.dimensions[d].hierarchy.codes.length + nodeOf(d), 0);
      const here = rank((d) => from[d]);
      let best = { cell: -1, distance: Infinity };
      for (const [cell, key] of layout.keys.entries()) {
        if (units === undefined ? problem.status[cell] !== Status.sensitive : problem.value[cell] !== units) continue;
        const ahead = (rank((d) => nodeAt(layout, key, d)) - here) * (backward ? -1 : 1);
        const distance = ahead > 0 ? ahead : ahead + layout.size;
        if (distance < best.distance) best = { cell, distance };
      }
      return best.cell < 0 ? undefined : nodesAt(layout, layout.keys[best.cell]);
    },
  ),

  /** Sets fields of the overrides of some cells; null clears one. Says how many cells it had to pass over. */
  override: change(
    {
      table: id,
      blocks: z.array(blockSchema),
      set: z.strictObject({
        status: status.nullable(),
        cost: cost.nullable(),
        lowerLevel: lowerLevel.nullable(),
        upperLevel: upperLevel.nullable(),
      }),
    },
    async (workspace, { table: tableId, blocks, set }) => {
      const { problem, layout } = (await workspace.open.table(tableId)).table;
      const chosen = blocks.flatMap((block) => cellsIn(layout, block).flat()).filter((cell) => cell >= 0);
      const isSensitive = (cell: number) => problem.status[cell] === Status.sensitive;
      const setsLevel = typeof (set.lowerLevel ?? set.upperLevel) === 'number' && set.status !== 'sensitive';
      const cells = chosen.filter((cell) =>
        set.status === 'publish' || set.status === 'hide' ? !isSensitive(cell) : !setsLevel || isSensitive(cell),
      );
      editSettings(workspace, tableId, 'override cells', (settings) => {
        const overrides = new Map(settings.overrides.map((override) => [JSON.stringify(override.cell), override]));
        for (const cell of cells) {
          const codes = codesAt(layout, layout.keys[cell]);
          const fields = Object.entries({ ...overrides.get(JSON.stringify(codes)), ...set, cell: codes }).filter(
            ([, field]) => field !== null && field !== undefined,
          );
          if (fields.length > 1) overrides.set(JSON.stringify(codes), Object.fromEntries(fields) as Override);
          else overrides.delete(JSON.stringify(codes));
        }
        settings.overrides = [...overrides.values()];
      });
      return { passedOver: chosen.length - cells.length };
    },
  ),
};
