// A hidden cell whose move no other hidden cell of a line can offset can be worked out, and protects nothing. So some
// optimal pattern hides a decision d only if one of its cells has a partner in each of its lines. Whichever one line is
// chosen for each of d's cells, with P the decisions that own a partner in those lines:
//
//     x[d] ≤ Σ over P of x
import { rayCapacity } from '../../../solve/shift/model.ts';
import type { SparseVector } from '../../../solve/sparse.ts';
import { membersOf } from '../../../table/equations.ts';
import { Status } from '../../../table/problem.ts';
import { CUTS } from '../tuning.ts';
import type { Workspace } from '../workspace.ts';

/** The rows of that kind which a solution violates, each as Σ weight·x ≥ 0. */
export function violatedPartnerRows(workspace: Workspace, solution: Float64Array): SparseVector[] {
  const { decisions } = workspace;
  const sumOver = (some: readonly number[]) => some.reduce((sum, decision) => sum + solution[decision], 0);
  const rows: SparseVector[] = [];
  for (let decision = 0; decision < decisions.count; decision++) {
    const least = solution[decision] - CUTS.leastViolation;
    if (least <= 0 || !decisions.isFree(decision)) continue;
    const [first, ...others] = decisions.cellsOf(decision);
    const ofFirstCell = scantLines(workspace, first, solution, least);
    if (ofFirstCell.length === 0) continue;
    const ofOtherCells = others.map((cell) => scantLines(workspace, cell, solution, least));
    if (ofOtherCells.some((lines) => lines.length === 0)) continue;
    // Every line of the first cell is tried. Each other cell gives the line in which the solution hides the least.
    const ofOthers = ofOtherCells.flatMap((lines) => lines.reduce((a, b) => (sumOver(b) < sumOver(a) ? b : a)));
    for (const inLine of ofFirstCell) {
      const partners = [...new Set([...inLine, ...ofOthers])];
      if (sumOver(partners) >= least) continue;
      const indices = Int32Array.from([decision, ...partners]);
      rows.push({ indices, values: new Float64Array(indices.length).fill(1).fill(-1, 0, 1) });
    }
  }
  return rows;
}

/** For each line in which a cell has no partner that is hidden this far, the decisions that own its partners. */
function scantLines(workspace: Workspace, cell: number, solution: Float64Array, least: number): number[][] {
  const { decisions, linesOf, cells, reduction } = workspace;
  const { starts, columns, values } = reduction.lines;
  const found: number[][] = [];
  for (const [i, line] of membersOf(linesOf, cell).entries()) {
    const coefficient = linesOf.values[linesOf.starts[cell] + i];
    const [canAdd, canTake] = [rayCapacity(cells, cell, coefficient) > 0, rayCapacity(cells, cell, -coefficient) > 0];
    const owners: number[] = [];
    let isScant = true;
    for (let k = starts[line]; k < starts[line + 1] && isScant; k++) {
      const other = columns[k];
      if (other === cell || cells.status[other] === Status.fixed) continue;
      const canOffset =
        (canAdd && rayCapacity(cells, other, -values[k]) > 0) || (canTake && rayCapacity(cells, other, values[k]) > 0);
      if (!canOffset) continue;
      const owner = decisions.of[other];
      isScant = decisions.isFree(owner) && owner !== decisions.of[cell] && solution[owner] < least;
      owners.push(owner);
    }
    if (isScant) found.push(owners);
  }
  return found;
}
