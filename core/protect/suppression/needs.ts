import { cellsWithStatus, type Problem, type Room, Status } from '../../table/problem.ts';

// A need is one sensitive cell's duty to move one way: 2·cell upward, 2·cell + 1 downward.

export const cellOf = (need: number): number => need >> 1;
export const isDownward = (need: number): boolean => (need & 1) === 1;
export const opposite = (need: number): number => need ^ 1;

/**
 * The distance that each need must cover. Beyond its stated levels, a cell owes its sliding level
 * and one unit in some direction; those go upward where there is room, until `shift` says otherwise.
 */
export class Needs {
  readonly distance: Float64Array;
  readonly #problem: Problem;
  readonly #shifted = new Set<number>();

  constructor(problem: Problem, { above, below }: Room) {
    this.#problem = problem;
    this.distance = new Float64Array(2 * problem.cellCount);
    for (const cell of cellsWithStatus(problem, Status.sensitive)) {
      let up = Math.max(
        problem.upperLevel[cell],
        Math.min(above[cell], problem.slidingLevel[cell] - problem.lowerLevel[cell]),
      );
      let down = Math.max(problem.lowerLevel[cell], problem.slidingLevel[cell] - up);
      if (Math.max(up, down) < 1) {
        if (above[cell] >= 1) up = 1;
        else down = 1;
      }
      // Whole distances tend to give whole witnesses, which are tables of counts themselves.
      if (problem.isCounts) [up, down] = [Math.ceil(up), Math.ceil(down)];
      // A level that passes its bound only by rounding means "all the way".
      this.distance[2 * cell] = up <= above[cell] * (1 + 1e-12) ? Math.min(up, above[cell]) : up;
      this.distance[2 * cell + 1] = down <= below[cell] * (1 + 1e-12) ? Math.min(down, below[cell]) : down;
    }
  }

  /** The signed amount by which the need's cell must move. */
  amount(need: number): number {
    return isDownward(need) ? -this.distance[need] : this.distance[need];
  }

  largestFirst(needs: number[] = [...this.distance.keys()]): number[] {
    return needs.filter((need) => this.distance[need] > 0).sort((a, b) => this.distance[b] - this.distance[a] || a - b);
  }

  /** Lets `need` settle for `possible` and asks the rest of its opposite. False if that is not allowed. */
  shift(need: number, possible: number): boolean {
    const cell = cellOf(need);
    const { lowerLevel, upperLevel, slidingLevel } = this.#problem;
    if (possible < (isDownward(need) ? lowerLevel : upperLevel)[cell] || this.#shifted.has(cell)) return false;
    this.#shifted.add(cell);
    this.distance[need] = possible;
    this.distance[opposite(need)] = Math.max(
      this.distance[opposite(need)],
      slidingLevel[cell] - possible,
      possible < 1 ? 1 : 0,
    );
    return true;
  }
}
