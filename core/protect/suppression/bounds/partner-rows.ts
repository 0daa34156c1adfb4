// A hidden cell whose move no other hidden cell of a line can offset can be worked out, and protects nothing. So some
// optimal pattern hides a decision d only if one of its cells has a partner in each of its lines. Whichever one line is
// chosen for each of d's cells, with P the decisions that own a partner in those lines:
//
//     x[d] ≤ Σ over P of x
import { rayCapacity } from '../../../solve/shift/model.ts';
import { coefficientsOf, membersOf } from '../../../table/equations.ts';
import { Status } from '../../../table/problem.ts';
import type { Master } from '../../witnesses/master.ts';
import { CUTS } from '../tuning.ts';
import type { Workspace } from '../workspace.ts';

/** Adds such rows where a solution of the master problem violates them, and returns their number. */
export function addPartnerRows(master: Master, workspace: Workspace, solution: Float64Array): number {
  const { leastPartnerViolation } = CUTS;
  const sumOver = (decisions: Int32Array) => decisions.reduce((sum, decision) => sum + solution[decision], 0);
  let added = 0;
  for (const decision of master.variablesInUse().filter((used) => solution[used] > leastPartnerViolation)) {
    const [ofFirstCell, ...ofOtherCells] = Array.from(workspace.decisions.cellsOf(decision), (cell) =>
      partnersByLine(workspace, cell),
    );
    if (ofOtherCells.some((lines) => lines.length === 0)) continue;
    // Every line of the first cell is tried. Each other cell gives the line in which the solution hides the least.
    const ofOthers = ofOtherCells.flatMap((lines) => [...lines.reduce((a, b) => (sumOver(b) < sumOver(a) ? b : a))]);
    for (const inLine of ofFirstCell) {
      const partners = ofOthers.length === 0 ? inLine : Int32Array.from(new Set([...inLine, ...ofOthers]));
      if (sumOver(partners) > solution[decision] - leastPartnerViolation) continue;
      const indices = Int32Array.from([decision, ...partners]);
      master.addRow({ indices, values: new Float64Array(indices.length).fill(1).fill(-1, 0, 1) }, 0);
      added++;
    }
  }
  return added;
}

/** For each line of a cell, the decisions that own its partners. A line is left out if it has a partner in any case. */
function partnersByLine(workspace: Workspace, cell: number): Int32Array[] {
  const { decisions, linesOf } = workspace;
  return Array.from(membersOf(linesOf, cell), (line) => decisions.owning(partnersIn(workspace, cell, line))).filter(
    (owners) => owners.every((owner) => decisions.isFree(owner) && owner !== decisions.of[cell]),
  );
}

/** The cells of a line that have room to offset a move of this one. */
function partnersIn({ cells, reduction }: Workspace, cell: number, line: number): Int32Array {
  const members = membersOf(reduction.lines, line);
  const coefficients = coefficientsOf(reduction.lines, line);
  const canAdd = (i: number, sign: number) => rayCapacity(cells, members[i], sign * coefficients[i]) > 0;
  const at = members.indexOf(cell);
  const signs = [1, -1].filter((sign) => canAdd(at, sign));
  return members.filter(
    (other, i) => i !== at && cells.status[other] !== Status.fixed && signs.some((sign) => canAdd(i, -sign)),
  );
}
