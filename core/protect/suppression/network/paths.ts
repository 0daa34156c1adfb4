// Castro, "A shortest-paths heuristic for statistical data protection in positive tables", Figure 9.
import { sumOf } from '../../../data/arrays.ts';
import { message } from '../../../messages/message.ts';
import { cellsWithStatus, roomOf, Status } from '../../../table/problem.ts';
import type { Network } from '../../network.ts';
import { dutyOf, Kind } from '../../witnesses/duties.ts';
import type { Suppression } from '../suppression.ts';
import { ShortestPaths, type Step } from './shortest-path.ts';

export function paths(run: Suppression, network: Network): void {
  followPaths(run, network);
  // This finds the witnesses. Where the paths ran out, its search is the paper's minimum-cost flow.
  if (!run.complete(message('suppression.proving-paths'))) return;
  run.cleanUp();
  if (!run.isOpen) return;
  // The bound of §5: what each row and column of each subtable asks by itself.
  run.relaxation.solve();
}

/** Adds cycles to the run's pattern until each sensitive cell has its levels. Returns the duties that needed another cell. */
export function followPaths(run: Suppression, network: Network): Set<number> {
  const { pattern, decisions, budget } = run.workspace;
  const { cellOf } = run.workspace.reduction;
  const { problem } = network;
  const cycles = new Cycles(
    network,
    Uint8Array.from(cellOf, (cell) => Number(cell >= 0 && pattern.hidesCell(cell))),
  );
  const sensitive = cellsWithStatus(problem, Status.sensitive);
  const noted = new Set<number>();
  for (const [done, cell] of sensitive.entries()) {
    run.report(message('suppression.following-paths'), done, sensitive.length);
    if (!budget.takeStep()) break;
    for (const kind of [Kind.down, Kind.up]) {
      const added = cycles.protect(cell, kind, (kind === Kind.up ? problem.upperLevel : problem.lowerLevel)[cell]);
      for (const other of added ?? []) pattern.setHidden(decisions.of[cellOf[other]], true);
      if (added?.length !== 0) noted.add(dutyOf(cellOf[cell], kind));
    }
  }
  return noted;
}

/** Hides cycles of the network, and keeps for each cell the protection that the cycles so far are known to give it. */
class Cycles {
  readonly #network: Network;
  readonly #paths: ShortestPaths;
  readonly #hidden: Uint8Array;
  #hiddenCount: number;
  /** How far each cell may move by its bounds, and how far it is known to be able to: upward first, then downward. */
  readonly #room: Float64Array[];
  readonly #credit: Float64Array[];

  constructor(network: Network, hidden: Uint8Array) {
    const { above, below } = roomOf(network.problem);
    this.#network = network;
    this.#paths = new ShortestPaths(network);
    this.#hidden = hidden;
    this.#hiddenCount = sumOf(hidden);
    this.#room = [above, below];
    this.#credit = this.#room.map(({ length }) => new Float64Array(length));
  }

  /** Gives a cell one of its protection levels, and returns the cells that it hid. If the paths run out, it hides none and returns undefined. */
  protect(cell: number, kind: number, level: number): number[] | undefined {
    if (this.#credit[kind][cell] >= level) return [];
    const cycles: Step[][] = [];
    // Credits add up only over paths that share no cell.
    const used = new Set([cell]);
    const gained = [0, 0];
    while (gained[kind] < level) {
      const path = this.#shortestPath(cell, kind, level, used);
      if (!path) return undefined;
      for (const { arc } of path) used.add(arc);
      for (const way of [Kind.up, Kind.down]) gained[way] += this.#capacity(path, way);
      cycles.push([{ arc: cell, isForward: true }, ...path]);
    }
    for (const cycle of cycles) {
      const capacities = [Kind.up, Kind.down].map((way) => this.#capacity(cycle, way));
      for (const { arc, isForward } of cycle) {
        for (const way of [Kind.up, Kind.down]) this.#raise(arc, isForward ? way : 1 - way, capacities[way]);
      }
    }
    for (const way of [Kind.up, Kind.down]) this.#raise(cell, way, gained[way]);
    const added = [...used].filter((arc) => !this.#hidden[arc]);
    for (const arc of added) this.#hidden[arc] = 1;
    this.#hiddenCount += added.length;
    return added;
  }

  #raise(cell: number, way: number, credit: number): void {
    this.#credit[way][cell] = Math.max(this.#credit[way][cell], credit);
  }

  /** The paper's γ: what can be sent along the steps (`up`) or against them (`down`). */
  #capacity(steps: readonly Step[], way: number): number {
    return steps.reduce(
      (least, { arc, isForward }) => Math.min(least, this.#room[isForward ? way : 1 - way][arc]),
      Infinity,
    );
  }

  /**
   * Finds a path from the head of the cell's arc back to its tail. The arcs' lengths are the four strata of eq. (11): those
   * with room for the level come before the others, and within each kind, hidden ones before published ones.
   */
  #shortestPath(cell: number, kind: number, level: number, used: ReadonlySet<number>): Step[] | undefined {
    const { head, tail, problem } = this.#network;
    const [above, below] = this.#room;
    const count = this.#hiddenCount;
    return this.#paths.between(head[cell], tail[cell], (arc, isForward, length) => {
      if (problem.status[arc] === Status.fixed || this.#room[isForward ? kind : 1 - kind][arc] === 0 || used.has(arc))
        return false;
      const isLarge = Math.min(above[arc], below[arc]) >= level;
      const isHidden = this.#hidden[arc] === 1;
      length.major = isLarge ? 0 : isHidden ? 1 : count + 1;
      length.minor = isHidden ? Number(isLarge) : problem.cost[arc] + (isLarge ? count : 0);
      return true;
    });
  }
}
