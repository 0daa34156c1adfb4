// The cheapest adjustment moves most cells by exactly their level, and a reader who guesses the rule can move them back.
// So each level that a rule gave is first multiplied by a secret factor.

import type { MarkedTable } from '../../rules/marked.ts';
import { isListOfCells } from '../../table/layout.ts';
import { cellsWithStatus, type Problem, roomOf, Status } from '../../table/problem.ts';
import { findTwins } from '../../table/twins.ts';
import { type MethodContext, type MethodResult, randomFor } from '../method.ts';

/** The largest factors to fall back on, where the kept values and bounds leave no room for a factor of 2. */
const SMALLER_FACTORS = [1.5, 1.1];

/** The sensitive cells whose levels nobody stated: neither a JJ problem, nor a ready-made table, nor a decision. */
function cellsWithDerivedLevels(whole: MarkedTable): number[] {
  if (isListOfCells(whole.layout)) return [];
  const stated = new Set(
    [{ table: whole, firstCell: 0 }, ...whole.others].flatMap(({ table, firstCell }) =>
      [
        ...(table.statedLevels ?? []),
        ...(table.stated ?? []).flatMap(({ cell, status, lowerLevel, upperLevel }) =>
          status === 'sensitive' && (lowerLevel ?? upperLevel) !== undefined ? [cell] : [],
        ),
      ].map((cell) => firstCell + cell),
    ),
  );
  return cellsWithStatus(whole.problem, Status.sensitive).filter((cell) => !stated.has(cell));
}

/** Each level becomes any whole number of units from itself to `factor` times itself, as far as the bounds allow. */
function withRaisedLevels(problem: Problem, cells: readonly number[], factor: number, context: MethodContext): Problem {
  const random = randomFor(context, problem, 'levels');
  const draws = problem.value.map((_, cell) => (problem.status[cell] === Status.sensitive ? random() : 0));
  // Cells that are one number move by the largest of their levels, which would be no fair draw if each had its own.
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

/** Adjusts by raised levels. Nothing gives way for the raising alone: the factors shrink instead. */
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
  const first = upTo(2);
  if (first.status === 'protected' || context.budget.stopped !== 'done') return first;
  const bare = adjust(table.problem, false);
  if (bare.status !== 'protected') return mayRelax ? upTo(2, true) : bare;
  for (const factor of SMALLER_FACTORS) {
    const result = upTo(factor);
    if (result.status === 'protected')
      return withNote(
        result,
        `The kept values and bounds left room to raise the levels by a factor of ${factor} at most, not 2.`,
      );
  }
  return withNote(bare, `The kept values and bounds left no room to raise the levels. ${MOVED_BY_LEVELS}`);
}

export const MOVED_BY_LEVELS =
  'Most sensitive cells move by exactly their level, so a reader who guesses the rule can work out their true values.';

export function withNote(result: MethodResult, note: string | false): MethodResult {
  return note && result.status === 'protected' ? { ...result, notes: [...(result.notes ?? []), note] } : result;
}
