// The cuts that each equation gives by itself, with no search.

import { Strength } from '../../../rules/marked.ts';
import { rayFrom } from '../../../solve/shift/certifier.ts';
import { rayCapacity } from '../../../solve/shift/model.ts';
import type { SparseVector } from '../../../solve/sparse.ts';
import { coefficientsOf, membersOf } from '../../../table/equations.ts';
import { Status } from '../../../table/problem.ts';
import { dutyOf, Kind } from '../../witnesses/duties.ts';
import { WORK } from '../tuning.ts';
import type { Workspace } from '../workspace.ts';
import { atLeastOne, type Cut, capacityCut } from './cuts.ts';

/** Whether every pattern that meets `cut` meets `other`. */
function implies(cut: Cut, other: Cut): boolean {
  return (
    cut.indices.length === other.indices.length &&
    cut.indices.every((decision, i) => decision === other.indices[i] && cut.values[i] <= other.values[i])
  );
}

/** The contributor whose knowledge takes the most from what the rest of a line can offset. */
function strongestInsider(
  { cells, reduction }: Workspace,
  cell: number,
  { indices, values }: SparseVector,
): number | undefined {
  const { insider, dominant, guarded, floors } = reduction.exposures;
  let strongest: { who: number; taken: number } | undefined;
  for (const [i, other] of indices.entries()) {
    if (cells.status[other] === Status.safe || cells.status[other] === Status.fixed) continue;
    const floor = insider[other] < 0 && guarded[cell] >= Strength.strict ? floors : undefined;
    const who = (floor?.holder ?? insider)[other];
    const taken = rayCapacity(cells, other, values[i]) - (floor ? rayCapacity(floor, other, values[i]) : 0);
    if (who >= 0 && who !== dominant[cell] && taken > (strongest?.taken ?? 0)) strongest = { who, taken };
  }
  return strongest?.who;
}

function cutsOfLine(workspace: Workspace, line: number, againstInsiders: boolean): Cut[] {
  const { problem, decisions, duties, cells, reduction } = workspace;
  const { insider, guarded } = reduction.exposures;
  const members = membersOf(reduction.lines, line);
  const relation = { indices: members, values: coefficientsOf(reduction.lines, line) };
  const given = members.filter(
    (cell) => problem.status[cell] === Status.sensitive || problem.status[cell] === Status.hidden,
  );
  let cuts: Cut[] = [];
  const offer = (cut: Cut | undefined) => {
    if (cut && !cuts.some((other) => implies(other, cut)))
      cuts = [...cuts.filter((other) => !implies(cut, other)), cut];
  };
  for (const cell of given.filter((cell) => problem.status[cell] === Status.sensitive)) {
    for (const kind of [Kind.up, Kind.down]) {
      const amount = duties.amount(dutyOf(cell, kind));
      const ray = amount === 0 ? undefined : rayFrom(relation, cell, amount);
      if (!ray) continue;
      offer(capacityCut(ray, { cell, amount }, cells));
      const threat =
        againstInsiders && guarded[cell] >= Strength.full ? strongestInsider(workspace, cell, ray) : undefined;
      if (threat !== undefined) offer(capacityCut(ray, duties.moveAgainst(dutyOf(cell, kind), threat), cells));
    }
    // A cell needs one more hidden in its line if it is alone there, or if one insider holds all the others.
    const [owner, ...owners] = new Set(given.filter((other) => other !== cell).map((other) => insider[other]));
    if (owner === undefined || (guarded[cell] && owners.length === 0 && owner >= 0 && owner !== insider[cell]))
      offer(
        atLeastOne(
          members.filter((other) => problem.status[other] === Status.safe),
          decisions,
        ),
      );
  }
  return cuts;
}

/** A union needs its total hidden, or a part that makes it pass, or at least two that do not. */
function cutsOfUnions({ problem: { status }, decisions, reduction }: Workspace): Cut[] {
  return reduction.exposures.unions.flatMap(({ total, parts, sensitive, passes }) => {
    const others = [total, ...parts.filter((part) => !sensitive.includes(part))].filter(
      (cell) => status[cell] !== Status.fixed,
    );
    if (others.some((cell) => status[cell] !== Status.safe)) return [];
    const weight = (cell: number) => (cell === total || passes([...sensitive, cell]) ? 1 : 0.5);
    return [decisions.gather({ indices: Int32Array.from(others), values: Float64Array.from(others, weight) })];
  });
}

function cutsOfLines(workspace: Workspace, againstInsiders: boolean): Cut[] {
  const { rowCount } = workspace.reduction.lines;
  workspace.work.add(WORK.perLine * rowCount);
  return Array.from({ length: rowCount }, (_, line) => cutsOfLine(workspace, line, againstInsiders)).flat();
}

export function lineCuts(workspace: Workspace): Cut[] {
  return [...cutsOfLines(workspace, false), ...cutsOfUnions(workspace)];
}

/** The cuts for the levels against insiders. Call only once every duty has been met: until then, it is not known what is owed. */
export function insiderLineCuts(workspace: Workspace): Cut[] {
  return workspace.reduction.hasLevelsAgainstInsiders ? cutsOfLines(workspace, true) : [];
}
