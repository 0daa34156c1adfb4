// Readers may know that figures change slowly. What was published last period then bounds this period's cells a priori.

import { excerptOf } from '../../../messages/excerpt.ts';
import { message } from '../../../messages/message.ts';
import { withNotes } from '../../../messages/noted.ts';
import { type MarkedTable, nameOf } from '../../../rules/marked.ts';
import { evenCosts } from '../../../solve/shift/model.ts';
import { ShiftSearch } from '../../../solve/shift/search.ts';
import { cellsWithStatus, type Problem, type Ranges, roomOf, Status } from '../../../table/problem.ts';

/** Amounts are rounded to units, after allowing this much for the error of the arithmetic. A round figure, not measured. */
const NOISE = 1e-6;

/**
 * Narrows the bounds of each cell to within `percent` of what it showed, and to no less than one unit on either side.
 * A cell that showed 0 keeps its bounds, since any percentage of that is nothing. Those of a cell that has moved further
 * are widened to hold its true value, with the same margin or its protection level. Were they dropped, a smaller
 * percentage could protect less.
 */
export function boundedByPrevious(
  problem: Problem,
  measures: readonly { readonly firstCell: number; readonly shown: Ranges }[],
  percent: number,
): { problem: Problem; bounded: number; movedFurther: number } {
  const [lower, upper] = [problem.lower.slice(), problem.upper.slice()];
  const margin = (units: number) => Math.max(1, (Math.abs(units) * percent) / 100);
  let [bounded, movedFurther] = [0, 0];
  for (const { firstCell, shown } of measures) {
    for (const [position, from] of shown.lower.entries()) {
      const [cell, to] = [firstCell + position, shown.upper[position]];
      if (from === -to) continue;
      const value = problem.value[cell];
      let least = Math.ceil(from - margin(from) - NOISE);
      let most = Math.floor(to + margin(to) + NOISE);
      if (value >= least && value <= most) bounded++;
      else {
        movedFurther++;
        least = Math.min(least, Math.floor(value - Math.max(margin(value), problem.lowerLevel[cell])));
        most = Math.max(most, Math.ceil(value + Math.max(margin(value), problem.upperLevel[cell])));
      }
      lower[cell] = Math.max(lower[cell], least);
      upper[cell] = Math.min(upper[cell], most);
    }
  }
  return { problem: { ...problem, lower, upper }, bounded, movedFurther };
}

/**
 * Reduces each protection level to the room that the bounds of all cells together leave, since no pattern could give more,
 * and names those cells in a note. The levels that the user stated stay as they are.
 */
export function withLevelsThatFit(joint: MarkedTable): { table: MarkedTable; levelsCut: number } {
  const { problem } = joint;
  const stated = new Set(
    [{ table: joint, firstCell: 0 }, ...joint.others.filter(({ isOut }) => !isOut)].flatMap(({ table, firstCell }) =>
      [...(table.statedLevels ?? [])].map((cell) => firstCell + cell),
    ),
  );
  const [lowerLevel, upperLevel] = [problem.lowerLevel.slice(), problem.upperLevel.slice()];
  const cut = new Set<number>();
  const cost = evenCosts(problem.cellCount);
  using search = new ShiftSearch({ matrix: problem.equations, ...roomOf(problem), cost }, {});
  const cutToRoom = (levels: Float64Array, cell: number, direction: number) => {
    const room = search.furthest(cell, direction * levels[cell])?.distance ?? levels[cell];
    if (room >= levels[cell]) return;
    levels[cell] = Math.min(levels[cell], Math.floor(room + NOISE));
    cut.add(cell);
  };
  for (const cell of cellsWithStatus(problem, Status.sensitive)) {
    if (stated.has(cell)) continue;
    cutToRoom(lowerLevel, cell, -1);
    cutToRoom(upperLevel, cell, 1);
  }
  const table = withNotes(
    { ...joint, problem: { ...problem, lowerLevel, upperLevel } },
    cut.size > 0 && message('previous.levels-cut', { cells: excerptOf([...cut].map((cell) => nameOf(joint, cell))) }),
  );
  return { table: withFiguresInMeasures(table), levelsCut: cut.size };
}

/** Gives the further measures' own tables the bounds and levels that their cells have in the joint problem. */
function withFiguresInMeasures(joint: MarkedTable): MarkedTable {
  const others = joint.others.map((other) => {
    if (!other.isMeasure) return other;
    const { firstCell, table } = other;
    const problem = { ...table.problem };
    for (const figure of ['lower', 'upper', 'lowerLevel', 'upperLevel'] as const)
      problem[figure] = joint.problem[figure].slice(firstCell, firstCell + problem.cellCount);
    return { ...other, table: { ...table, problem } };
  });
  return { ...joint, others };
}
