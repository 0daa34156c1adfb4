import { z } from 'zod';
import { isSameName } from '../../../data/columns.ts';
import { measureNames } from '../../../job/measures.ts';
import { overrideSchema } from '../../../job/table.ts';
import { message } from '../../../messages/message.ts';
import { measuresIn } from '../../../rules/measures.ts';
import { cellFinder, codesAt, nodesAt } from '../../../table/layout.ts';
import { Status } from '../../../table/problem.ts';
import { type Changes, keyOf } from '../decisions/decisions.ts';
import { decisionsOf, editDecisions, publicationsOf } from '../decisions/following.ts';
import { orInputError } from '../faults.ts';
import { id, index } from '../fields.ts';
import type { BuiltTable } from '../open/open-project.ts';
import { userName } from '../output/writing.ts';
import { blockSchema, cellsIn } from '../views/grid.ts';
import { measureField, measureIn } from '../views/measures.ts';
import { change, query } from './operation.ts';

const { status, cost, lowerLevel, upperLevel } = overrideSchema.shape;

export interface DecisionOutcome {
  /** The chosen cells to which the decision does not apply. */
  readonly passedOver: number;
  /** The sensitive cells that were not declared safe, for lack of a reason. */
  readonly unexplained?: number;
  /** The names of the other publications that have the cells. */
  readonly alsoIn?: string[];
}

/** Tells whether a decision applies at a position. Only a sensitive cell has levels, and it can be neither published nor merely hidden. */
function appliesAt({ table }: BuiltTable, firstCell: number, set: Changes): (position: number) => boolean {
  const isSensitive = (cell: number) => table.problem.status[cell] === Status.sensitive;
  const starts = measuresIn(table).map((measure) => measure.firstCell);
  if (set.status === 'hide') return (position) => !starts.every((start) => isSensitive(start + position));
  // Under a shared pattern, a position that is sensitive in one measure is hidden in all.
  const tied = table.decisionOf ? starts : [firstCell];
  if (set.status === 'publish') return (position) => !tied.some((start) => isSensitive(start + position));
  const setsLevel = typeof (set.lowerLevel ?? set.upperLevel) === 'number' && set.status !== 'sensitive';
  return (position) => !setsLevel || isSensitive(firstCell + position);
}

export const decisionOperations = {
  /**
   * Sets fields of the decisions on some cells, here and in the dataset's other publications; null clears one.
   * With `demandsReason`, nothing is changed if that would declare a sensitive cell safe without a reason.
   */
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
      measure: measureField,
      reason: z.string().trim().max(1000).optional(),
      demandsReason: z.boolean().optional(),
    },
    async ({ open }, { table, blocks, set, reason, demandsReason, ...input }): Promise<DecisionOutcome> => {
      const built = await open.table(table);
      const { problem, layout } = built.table;
      const { name: measure, firstCell } = measureIn(built, input.measure);
      const chosen = blocks.flatMap((block) => cellsIn(layout, block).flat()).filter((cell) => cell >= 0);
      const positions = chosen.filter(appliesAt(built, firstCell, set));
      const passedOver = chosen.length - positions.length;
      if (demandsReason && set.status === 'safe' && !reason) {
        const unexplained = positions.filter((cell) => problem.status[firstCell + cell] === Status.sensitive).length;
        if (unexplained > 0) return { passedOver, unexplained };
      }

      const { entry, dataset } = open.entries(table);
      const { naming, decisions: own } = await decisionsOf(open, dataset, entry);
      const figures = positions.map((cell) => {
        const position = naming.positionOf(codesAt(layout, layout.keys[cell]));
        return { ...position, measure, basis: naming.basisOf(position) };
      });
      const hasOtherMeasures = publicationsOf(open, dataset).some(({ settings }) =>
        measureNames(settings).some((name) => !isSameName(name, measure)),
      );
      const signature = { reason: reason || undefined, author: userName() };
      const alsoIn = await editDecisions(open, table, message('undo.override-cells'), (decisions) => {
        // An imported job may mark a cell as sensitive in one publication alone. Only a decision made there undoes that.
        for (const figure of figures)
          if (own.marksSensitive(figure) || !decisions.marksSensitive(figure))
            decisions.decide(figure, set, signature, hasOtherMeasures);
      });
      return { passedOver, ...(alsoIn.length > 0 && { alsoIn }) };
    },
  ),

  /** The first `most` of a publication's decisions. One that is not applied just now has no `nodes`. */
  decisions: query({ table: id, most: index.default(200) }, async ({ open }, { table, most }) => {
    const { entry, dataset } = open.entries(table);
    const { naming, decisions } = await decisionsOf(open, dataset, entry);
    const layout = (await orInputError(open.table(table))).value?.table.layout;
    const find = layout && cellFinder(layout);
    const { all } = decisions;
    return {
      count: all.length,
      decisions: all.slice(0, most).map((decision) => {
        const { basis: _, ...shown } = decision;
        const cell = find && naming.has(decision) ? find(naming.overrideFor(decision)) : -1;
        const nodes = layout && cell >= 0 ? nodesAt(layout, layout.keys[cell]) : undefined;
        return { ...shown, key: keyOf(decision), nodes };
      }),
    };
  }),

  /** Removes listed decisions by their keys, or else all that this publication lists, here and in the dataset's others. */
  removeDecisions: change({ table: id, keys: z.array(z.string()).optional() }, async ({ open }, { table, keys }) => {
    const { entry, dataset } = open.entries(table);
    const { all } = (await decisionsOf(open, dataset, entry)).decisions;
    const removed = keys ? all.filter((decision) => keys.includes(keyOf(decision))) : all;
    const alsoIn = await editDecisions(open, table, message('undo.remove-decisions'), (decisions) => {
      for (const decision of removed) decisions.remove(decision);
    });
    return { alsoIn };
  }),
};
