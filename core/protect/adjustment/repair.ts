import type { MethodContext } from '../method.ts';
import { ColdModel } from './cold-model.ts';
import type { FixedDirectionsModel } from './fixed-directions.ts';
import { canGo, DOWN, type Goal, UP } from './goal.ts';
import { MOST_REPAIRS } from './tuning.ts';

/**
 * Changes `directions` in place until they are feasible, if it can. Each round solves the model with its elastic variables
 * freed, and reverses the cells whose elastic variable is not 0, since those fall short of their levels.
 *
 * Downward cells are reversed first. Upward cells are reversed only when no downward cell falls short, and only once each,
 * which prevents cycling. If upward cells still fall short, they lose their elastic variables, so that their downward
 * neighbours must yield instead.
 */
export function repairDirections(
  fixedModel: FixedDirectionsModel,
  goal: Goal,
  directions: Uint8Array,
  context: MethodContext,
  onProgress: (done: number) => void,
): void {
  // Feasibility does not depend on the distance, and without a warm start, least squares is by far the quickest to solve.
  const model =
    fixedModel instanceof ColdModel && goal.linear > 0
      ? new ColdModel({ ...goal, linear: 0, squared: 1 }, context)
      : fixedModel;
  const wasTurnedDown = new Uint8Array(directions.length);
  if (!directions.some((direction, s) => canGo(goal, s, 1 - direction))) return;
  for (let round = 0, elasticDirections = [DOWN, UP]; round < MOST_REPAIRS; round++) {
    onProgress(0);
    const { point } = model.solve(directions, { elasticDirections, onProgress });
    if (!context.budget.takeStep() || !point) return;
    const elastic = model.elastic.of(point.x);
    const short = [...directions.keys()].filter((s) => Math.abs(elastic[s]) > model.elasticTolerance);
    if (short.length === 0) return;
    const downward = short.filter((s) => directions[s] === DOWN);
    const reversed = downward.length > 0 ? downward : short.filter((s) => !wasTurnedDown[s]);
    if (reversed.length === 0) elasticDirections = [DOWN];
    for (const s of reversed) {
      if (directions[s] === UP) wasTurnedDown[s] = 1;
      directions[s] = 1 - directions[s];
    }
  }
}
