import type { Adjustment } from './adjustment.ts';
import { branchAndCut } from './branching.ts';
import { DirectedLp } from './directed.ts';

/** With so few sensitive cells and entries, branch-and-cut usually settles a table. On larger ones it loses to turning. */
const SMALL = { gaps: 40, entries: 3000, nodes: 200 };
/** Of the cells with the most at stake, so many are weighed, and so many of those tried, before they are weighed again. */
const WEIGHED = 600;
const TRIED = 20;
/** Each try of a cell makes it this much less promising, and so many in a row without a gain end the search. */
const WEARINESS = 30;
const PATIENCE = 2;
const FEWEST_TRIES = 5;

/** The default: annealed directions, repaired by the LP; then better ones for as long as the effort allows. */
export function auto(run: Adjustment): void {
  const { goal, limits } = run;
  if (!run.start(limits.sweeps) || limits.turningWork === 0) return;
  // Without a warm start, a try costs a whole solve.
  if (run.directed instanceof DirectedLp || run.directed.work < limits.turningWork / FEWEST_TRIES) turnCells(run);
  if (goal.squared === 0 && goal.gaps.length <= SMALL.gaps && goal.lattice.matrix.values.length <= SMALL.entries)
    branchAndCut(run, limits.nodes > 1e6 ? limits.nodes : SMALL.nodes);
}

/** The balance proposes to turn a cell round with its followers, and the directed model decides. */
function turnCells(run: Adjustment): void {
  const { balance, directed, limits } = run;
  const start = directed.work;
  const cells = [...balance.sides.keys()]
    .filter((gap) => balance.isFree(gap))
    .map((gap) => ({ gap, stake: balance.stake(gap), tries: 0, promise: 0 }))
    .sort((a, b) => b.stake - a.stake)
    .slice(0, WEIGHED * Math.max(1, limits.sweeps / 200));
  const undo = (flipped: number[]) => {
    for (const gap of flipped) balance.flip(gap);
  };
  let idle = 0;
  const goesOn = () => run.isOpen && directed.work - start < limits.turningWork && idle < PATIENCE * cells.length;
  balance.moveTo(run.best?.sides ?? balance.sides);
  while (goesOn()) {
    for (const cell of cells) {
      const { flipped, change } = balance.flipWithFollowers(cell.gap);
      undo(flipped);
      cell.promise = (cell.stake * Math.exp(Math.min(4, -change / cell.stake))) / (1 + WEARINESS) ** cell.tries;
    }
    for (const cell of cells.toSorted((a, b) => b.promise - a.promise).slice(0, TRIED)) {
      if (!goesOn()) return;
      run.report('Trying other directions', directed.work - start, limits.turningWork);
      const { flipped } = balance.flipWithFollowers(cell.gap);
      cell.tries++;
      idle = run.offer(balance.sides) ? 0 : idle + 1;
      if (idle > 0) undo(flipped);
    }
  }
}
