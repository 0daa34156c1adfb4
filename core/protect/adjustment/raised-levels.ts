// The cheapest adjustment moves most cells by exactly their level, and a reader who guesses the rule can move them back.
// So each level that a rule gave is first multiplied by a secret factor.

import { type Message, message } from '../../messages/message.ts';
import type { MarkedTable } from '../../rules/marked.ts';
import { isListOfCells } from '../../table/layout.ts';
import { cellsWithStatus, type Problem, roomOf, Status } from '../../table/problem.ts';
import { findTwins } from '../../table/twins.ts';
import { type MethodContext, type MethodResult, randomFor } from '../method.ts';

/** A level is raised to at most this many times itself. The documentation promises this figure, so it is not for tuning. */
const LARGEST_FACTOR = 2;
/** What takes its place, in turn, where the kept values and bounds leave no room for it. These are round figures. */
const SMALLER_FACTORS = [1.5, 1.1];

/** The sensitive cells whose levels come from a rule, and were not stated by a JJ problem, a ready-made table or the user. */
function cellsWithDerivedLevels(marked: MarkedTable): number[] {
  if (isListOfCells(marked.layout)) return [];
  const stated = new Set(
    [{ table: marked, firstCell: 0 }, ...marked.others].flatMap(({ table, firstCell }) =>
      [
        ...(table.statedLevels ?? []),
        ...(table.stated ?? []).flatMap(({ cell, status, lowerLevel, upperLevel }) =>
          status === 'sensitive' && (lowerLevel ?? upperLevel) !== undefined ? [cell] : [],
        ),
      ].map((cell) => firstCell + cell),
    ),
  );
  return cellsWithStatus(marked.problem, Status.sensitive).filter((cell) => !stated.has(cell));
}

/** Each level becomes a random integer from itself to `factor` times itself, as far as the bounds allow. */
function withRaisedLevels(problem: Problem, cells: readonly number[], factor: number, context: MethodContext): Problem {
  const random = randomFor(context, problem, 'levels');
  const draws = problem.value.map((_, cell) => (problem.status[cell] === Status.sensitive ? random() : 0));
  // Twins are cells that the equations force to be equal, so they all move by the largest of their levels. They share one
  // draw, because the largest of several draws would not be uniform.
  const { twins } = findTwins(problem, new Int32Array(problem.cellCount).fill(-1));
  const drawOf = new Map(cells.map((cell) => [twins.find(cell), draws[cell]]));
  const raised = (levels: Float64Array, room: Float64Array) => {
    const copy = levels.slice();
    for (const cell of cells) {
      const [least, most] = [Math.ceil(levels[cell]), Math.floor(Math.min(factor * levels[cell], room[cell]))];
      if (most > least) copy[cell] = least + Math.floor((drawOf.get(twins.find(cell)) ?? 0) * (most - least + 1));
    }
    return copy;
  };
  const { above, below } = roomOf(problem);
  return { ...problem, lowerLevel: raised(problem.lowerLevel, below), upperLevel: raised(problem.upperLevel, above) };
}

/** Adjusts with raised levels. If the raising alone makes that infeasible, the factors shrink, and no kept value or bound gives way. */
export function adjustByRaisedLevels(
  table: MarkedTable,
  mayRelax: boolean,
  context: MethodContext,
  adjust: (problem: Problem, relax: boolean) => MethodResult,
): MethodResult {
  const cells = cellsWithDerivedLevels(table);
  if (cells.length === 0) return adjust(table.problem, mayRelax);
  const upTo = (factor: number, relax = false): MethodResult => {
    const result = adjust(withRaisedLevels(table.problem, cells, factor, context), relax);
    return result.status === 'protected' ? { ...result, raisedLevels: true } : result;
  };
  const first = upTo(LARGEST_FACTOR);
  if (first.status === 'protected' || context.budget.stopped !== 'done') return first;
  const bare = adjust(table.problem, false);
  if (bare.status !== 'protected') return mayRelax ? upTo(LARGEST_FACTOR, true) : bare;
  for (const factor of SMALLER_FACTORS) {
    const result = upTo(factor);
    if (result.status === 'protected')
      return withNote(result, message('adjustment.levels-raised-less', { factor, wanted: LARGEST_FACTOR }));
  }
  return withNote(bare, message('adjustment.levels-not-raised'));
}

export function withNote(result: MethodResult, note: Message | false): MethodResult {
  return note && result.status === 'protected' ? { ...result, notes: [...(result.notes ?? []), note] } : result;
}
