// How much protection earlier releases achieved. A later table cannot undo what they disclosed, so it is not asked to.

import { Attacker } from '../../../audit/attacker.ts';
import type { TaggedWitness } from '../../../formats/proof.ts';
import { exposuresOf } from '../../../rules/exposures.ts';
import { Strength } from '../../../rules/marked.ts';
import { loadHighs } from '../../../solve/highs/runtime.ts';
import { cellsWithStatus, hiddenFromTheStart, resized, Status } from '../../../table/problem.ts';
import { carriedTo, tagged } from './carried-witnesses.ts';
import type { Knowledge } from './implied-tables.ts';
import { modelOf } from './model.ts';
import { byLayer, type Part } from './part.ts';

/** Distances are rounded down to integers, after adding this much for a solver's error. A round figure, not measured. */
const SOLVER_NOISE = 1e-6;

export interface Achieved {
  readonly parts: Part[];
  /** The number of sensitive cells that fall short. */
  readonly shortCells: number;
  /** The witnesses that show what the others have. */
  readonly witnesses: readonly TaggedWitness[];
}

/**
 * Audits the `judged` parts, in one problem with the `others`, and returns copies that ask only for the protection that
 * each sensitive cell still has. Its levels are reduced to its feasibility interval, and it falls back to the guard
 * `intervals` if an insider or a union exposes it. Levels against insiders stay, since the audit excuses an unavoidable shortfall.
 */
export async function cutToAchieved(
  judged: readonly Part[],
  others: readonly Part[],
  knowledge: Knowledge,
  known: readonly TaggedWitness[],
): Promise<Achieved> {
  const parts = judged.map((part) => {
    const { problem, weakened } = part.table;
    return {
      ...part,
      table: { ...part.table, problem: resized(problem, problem.equations), weakened: new Map(weakened) },
    };
  });
  const all = [...others, ...judged];
  const model = await modelOf(all, knowledge);
  const { problem, table: joint, placed } = model;
  const copies = byLayer(all).flatMap((layer) => layer.map((part) => parts[judged.indexOf(part)]));
  const placeOf = (cell: number) => {
    const place = placed.findLastIndex(({ firstCell }) => firstCell <= cell);
    return { table: copies[place]?.table, cell: cell - placed[place].firstCell };
  };
  const short = new Set<number>();
  const weaken = (cell: number) => {
    const { table, cell: cellInTable } = placeOf(cell);
    table.weakened.set(cellInTable, Strength.intervals);
    short.add(cell);
  };

  const exposures = exposuresOf(joint, all[0].guard);
  using attacker = new Attacker(problem, hiddenFromTheStart(problem), exposures, { highs: await loadHighs() });
  attacker.startFrom(carriedTo(model, known).map(({ shift }) => shift));
  for (const cell of cellsWithStatus(problem, Status.sensitive)) {
    const { table, cell: cellInTable } = placeOf(cell);
    if (!table) continue;
    if (!attacker.isProtected(cell)) {
      const reach = attacker.reach(cell);
      const [below, above] = [reach.below, reach.above].map((distance) => Math.floor(distance + SOLVER_NOISE));
      const { status, lowerLevel, upperLevel, slidingLevel } = table.problem;
      if (below + above === 0) status[cellInTable] = Status.unlisted;
      lowerLevel[cellInTable] = Math.min(lowerLevel[cellInTable], below);
      upperLevel[cellInTable] = Math.min(upperLevel[cellInTable], above);
      slidingLevel[cellInTable] = Math.min(slidingLevel[cellInTable], below + above);
      short.add(cell);
    }
    if (exposures.guarded[cell] && attacker.insiderAgainst(cell)) weaken(cell);
  }
  for (const union of exposures.unions)
    if (placeOf(union.sensitive[0]).table && attacker.exposedIn(union)) union.sensitive.forEach(weaken);
  return { parts, shortCells: short.size, witnesses: tagged(attacker.witnesses, model.tags) };
}
