import { z } from 'zod';
import { shiftPoint } from '../../../data/decimal.ts';
import { csvField, withFormulaGuard } from '../../../formats/csv-field.ts';
import { type Override, overrideSchema } from '../../../job/table.ts';
import { message } from '../../../messages/message.ts';
import { codesAt, nodeAt, nodesAt } from '../../../table/layout.ts';
import { Status } from '../../../table/problem.ts';
import { id, index } from '../fields.ts';
import { blockSchema, cellsIn, viewOf } from '../views/grid.ts';
import { change, editSettings, query } from './operation.ts';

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
        ...row.map((cell) => withFormulaGuard(look(cell).text)),
      ]);
      if (headings && across) rows.unshift(['', ...across.nodes.map((node) => code(across.dimension, node))]);
      return rows.map((row) => row.join('\t')).join('\n');
    },
  ),

  /**
   * The next sensitive cell or, given `value`, the next cell with that value. The search wraps around at the end.
   * `order` lists the dimensions from the one that varies slowest to the one that varies fastest.
   */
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

  /** Sets fields of the overrides of some cells; null clears one. Returns the number of cells that it does not apply to. */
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
      editSettings(workspace, tableId, message('undo.override-cells'), (settings) => {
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
