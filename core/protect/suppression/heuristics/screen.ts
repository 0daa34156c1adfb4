import { Strength } from '../../../rules/marked.ts';
import { columnsOf } from '../../../solve/shift/certifier.ts';
import { Elimination, eliminationStorage } from '../../../solve/shift/circuits/elimination.ts';
import type { SparseMatrix } from '../../../solve/sparse.ts';
import { membersOf } from '../../../table/equations.ts';
import { Kind } from '../../witnesses/duties.ts';
import { ROUNDS, WORK } from '../tuning.ts';
import type { Workspace } from '../workspace.ts';

/** Stands for two or more different insiders. */
const SEVERAL = -2;

/**
 * Where judging every duty in every round would be slow, picks those that are likely to fail. It proves nothing.
 *
 * One pass over a pattern's circuits clears most duties, and finds the cells that can be worked out exactly. Of the duties that
 * it leaves in doubt, those are picked whose cell has failed before, or shares a line with a cell that is to be published.
 * The others take turns.
 */
export class Screen {
  readonly #workspace: Workspace;
  readonly #hasFailed: Uint8Array;
  readonly #storage = eliminationStorage();
  #round = 0;

  constructor(workspace: Workspace) {
    this.#workspace = workspace;
    this.#hasFailed = new Uint8Array(workspace.problem.cellCount);
  }

  note(failed: readonly number[]): void {
    for (const cell of failed) this.#hasFailed[cell] = 1;
  }

  /** `wanted` has 1 for each free decision of the next pattern. Call before the workspace moves to it. */
  next(wanted: Uint8Array): (duty: number) => boolean {
    const { problem, decisions, duties, pattern, circuits, work, reduction } = this.#workspace;
    const isHidden = (decision: number) => (decisions.isFree(decision) ? wanted : pattern.hidden)[decision] === 1;
    const order = circuits.order.filter((cell) => isHidden(decisions.of[cell]));
    const elimination = new Elimination(columnsOf(problem.equations), order, this.#storage);
    const matrix = elimination.circuits.view(problem.cellCount);
    work.add(elimination.work + WORK.perEntry * 2 * matrix.values.length + WORK.perCell * 5 * problem.cellCount);
    const [all, withoutInsiders] = this.#reaches(matrix);
    const isKnownToInsider = this.#knownToInsiders(matrix);
    const isDue = this.#due(wanted);
    return (duty) => {
      const [cell, kind] = [duties.cell(duty), duties.kind(duty)];
      if (kind === Kind.unit) return isKnownToInsider(cell);
      if (kind > Kind.down) return isDue[cell] === 1;
      if (all[2 * cell + kind] === 0 && elimination.isComplete) return true;
      const reach = reduction.exposures.guarded[cell] >= Strength.full ? withoutInsiders : all;
      return isDue[cell] === 1 && reach[2 * cell + kind] < Math.abs(duties.amount(duty));
    };
  }

  #due(wanted: Uint8Array): Uint8Array {
    const { decisions, pattern, linesOf, reduction } = this.#workspace;
    const turn = this.#round++ % ROUNDS.turns;
    const isDue = this.#hasFailed.map((hasFailed, cell) => Number(hasFailed || cell % ROUNDS.turns === turn));
    for (const decision of decisions.free()) {
      if (pattern.hidden[decision] <= wanted[decision]) continue;
      for (const cell of decisions.cellsOf(decision))
        for (const line of membersOf(linesOf, cell))
          for (const other of membersOf(reduction.lines, line)) isDue[other] = 1;
    }
    return isDue;
  }

  /** How far a single circuit can move each cell, up and then down: any circuit, and one that passes no other cell of an insider. */
  #reaches({ rowCount, starts, columns, values, columnCount }: SparseMatrix): [Float64Array, Float64Array] {
    const { above, below, insider } = this.#workspace.cells;
    const [all, withoutInsiders] = [new Float64Array(2 * columnCount), new Float64Array(2 * columnCount)];
    for (let circuit = 0; circuit < rowCount; circuit++) {
      let [forward, backward, insiders] = [Infinity, Infinity, 0];
      for (let k = starts[circuit]; k < starts[circuit + 1]; k++) {
        const [cell, value] = [columns[k], values[k]];
        forward = Math.min(forward, value > 0 ? above[cell] / value : below[cell] / -value);
        backward = Math.min(backward, value > 0 ? below[cell] / value : above[cell] / -value);
        if (insider[cell] >= 0) insiders++;
      }
      for (let k = starts[circuit]; k < starts[circuit + 1]; k++) {
        const [along, size] = [2 * columns[k] + Number(values[k] < 0), Math.abs(values[k])];
        all[along] = Math.max(all[along], size * forward);
        all[along ^ 1] = Math.max(all[along ^ 1], size * backward);
        if (insiders > Number(insider[columns[k]] >= 0)) continue;
        withoutInsiders[along] = Math.max(withoutInsiders[along], size * forward);
        withoutInsiders[along ^ 1] = Math.max(withoutInsiders[along ^ 1], size * backward);
      }
    }
    return [all, withoutInsiders];
  }

  /**
   * An insider can work out a cell that always moves in proportion to their own. Two cells do so if their changes have the same
   * ratio in two random combinations of the circuits.
   */
  #knownToInsiders({ rowCount, starts, columns, values, columnCount }: SparseMatrix): (cell: number) => boolean {
    const { insider, guarded } = this.#workspace.reduction.exposures;
    const [first, second] = [new Float64Array(columnCount), new Float64Array(columnCount)];
    for (let circuit = 0; circuit < rowCount; circuit++) {
      const [a, b] = [1 + this.#workspace.random(), 1 + this.#workspace.random()];
      for (let k = starts[circuit]; k < starts[circuit + 1]; k++) {
        first[columns[k]] += a * values[k];
        second[columns[k]] += b * values[k];
      }
    }
    const ratioOf = (cell: number) => Math.round((2 ** 32 * first[cell]) / second[cell]);
    const insiderByRatio = new Map<number, number>();
    for (const [cell, who] of insider.entries()) {
      if (who < 0 || first[cell] === 0) continue;
      insiderByRatio.set(ratioOf(cell), (insiderByRatio.get(ratioOf(cell)) ?? who) === who ? who : SEVERAL);
    }
    return (cell) =>
      first[cell] !== 0 && guarded[cell] > 0 && (insiderByRatio.get(ratioOf(cell)) ?? insider[cell]) !== insider[cell];
  }
}
