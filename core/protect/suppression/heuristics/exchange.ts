import type { SparseVector } from '../../../solve/sparse.ts';
import { membersOf } from '../../../table/equations.ts';
import { Status } from '../../../table/problem.ts';
import type { Witness } from '../../witnesses/witness.ts';
import { type Pattern, type Task, WORK_AN_ENTRY } from '../pattern/pattern.ts';
import { type Seeker, seek } from '../search/seek.ts';
import type { Suppression } from '../suppression.ts';
import { tryToPublish } from './clean-up.ts';

const MOST_FREED = 3;
/** A repair may cost this much more than was freed, as a share: its new cells may make others needless. */
const ALLOWANCE = 0.7;
/** How much sooner a cell is tried if the relaxation does without it. */
const DOUBT = 3;
/** The search ends after this many failures in a row for each secondary cell. */
const PATIENCE = 8;
/** The work of choosing the next cells, for each secondary cell and for each cell. */
const WORK_A_SECONDARY = 500;
const WORK_A_CELL = 20;

/**
 * Frees a few neighbouring secondary cells, protects again without the first of them, and keeps what
 * gains; for about this much work. Dear cells are tried sooner, and those that have failed later.
 */
export function exchangeCells(run: Suppression, work: number, shares: Float64Array | undefined): void {
  const { pattern } = run;
  const { cost, cellCount } = pattern.problem;
  const limit = pattern.work + work;
  const failures = new Map<number, number>();
  const promise = (cell: number) =>
    (Math.sqrt(cost[cell]) * (1 + DOUBT * (1 - (shares?.[cell] ?? 0)))) / (1 + (failures.get(cell) ?? 0));
  const goesOn = () => run.isOpen && pattern.work < limit;
  let sinceGain = 0;
  for (
    let cells = pattern.secondaries();
    goesOn() && sinceGain < PATIENCE * cells.length;
    cells = pattern.secondaries()
  ) {
    const drawn = cells
      .map((cell) => ({ cell, key: Math.log(1 - pattern.random()) / promise(cell) || 0 }))
      .sort((a, b) => b.key - a.key || 0)
      .slice(0, 1 + cells.length / 10);
    pattern.work += WORK_A_SECONDARY * cells.length + WORK_A_CELL * cellCount;
    for (const { cell } of drawn) {
      if (!goesOn()) break;
      run.report('Exchanging cells', work - (limit - pattern.work), work);
      if (!pattern.hidden[cell]) continue;
      const hasGained = pattern.attempt(() => exchange(pattern, cell, run.limits.reroutingPivots));
      sinceGain = hasGained ? 0 : sinceGain + 1;
      if (!hasGained) failures.set(cell, (failures.get(cell) ?? 0) + 1);
    }
    run.keepIfBest();
  }
}

/** A short random walk from a secondary cell along its lines. */
function neighbourhood(pattern: Pattern, cell: number): Set<number> {
  const pick = (list: ArrayLike<number>) => list[Math.floor(pattern.random() * list.length)];
  const cells = new Set([cell]);
  for (let steps = Math.floor(pattern.random() * MOST_FREED), at = cell; steps > 0; steps--) {
    at = pick(pattern.secondaries(membersOf(pattern.reduction.lines, pick(membersOf(pattern.linesOf, at))))) ?? at;
    cells.add(at);
  }
  return cells;
}

/** The secondary cells that any of the vectors has. */
function cellsIn(pattern: Pattern, vectors: Iterable<SparseVector>): Set<number> {
  const { hidden, problem } = pattern;
  const cells = new Set<number>();
  for (const { indices } of vectors) {
    for (const cell of indices) if (hidden[cell] && problem.status[cell] === Status.safe) cells.add(cell);
    pattern.work += WORK_AN_ENTRY * indices.length;
  }
  return cells;
}

function exchange(pattern: Pattern, cell: number, pivots: number): boolean {
  const { evidence, cuts, problem } = pattern;
  const before = pattern.loss;
  const freed = [...neighbourhood(pattern, cell)];
  const duties = new Set(freed.flatMap((other) => [...evidence.relyingOn(other)]));
  const touched = cellsIn(
    pattern,
    new Set(freed.flatMap((other) => evidence.through(other).map(({ shift }) => shift))),
  );
  for (const duty of duties) pattern.rely(duty, undefined);
  pattern.sweep(touched);

  const repair = { added: [] as number[], isDone: false };
  const ceiling = before + ALLOWANCE * (before - pattern.loss);
  if (!pattern.run([protectWithout(pattern, cell, duties, { ceiling, pivots }, repair)], true) || !repair.isDone)
    return false;
  pattern.sweep(repair.added);

  const near = cellsIn(pattern, cuts.with(repair.added)).union(new Set(repair.added));
  let hopes = pattern.secondaries(near);
  for (;;) {
    hopes = hopes.filter((other) => !cuts.requires(other));
    const best = hopes.reduce((loss, other) => loss - problem.cost[other], pattern.loss);
    if (best >= before * (1 - 1e-12)) return false;
    const next = hopes.shift();
    if (next === undefined) return true;
    if (!pattern.run([tryToPublish(pattern, next, pivots)], true)) return false;
  }
}

/** Meets the duties without one cell, and gives up once the loss passes the ceiling. */
function* protectWithout(
  pattern: Pattern,
  cell: number,
  duties: Iterable<number>,
  { ceiling, pivots }: { ceiling: number; pivots: number },
  repair: { added: number[]; isDone: boolean },
): Task {
  const found: Witness[] = [];
  const seeker: Seeker = {
    witnessesOf: (other) => [...pattern.evidence.through(other), ...found],
    *search(query) {
      // A search's prices only approach the costs, and hidden cells are not quite free.
      const cutoff = 1.2 * (ceiling - pattern.loss) + 500 * pattern.token;
      return yield { ...query, pivots, cutoff, closed: [cell, ...(query.closed ?? [])] };
    },
    found(witness) {
      found.push(witness);
      repair.added.push(...pattern.hideAll(witness));
    },
  };
  for (const duty of pattern.duties.largestFirst(duties)) {
    const { support } = yield* seek(pattern, duty, seeker);
    if (!support || pattern.loss > ceiling) return;
    pattern.rely(duty, support);
  }
  repair.isDone = true;
}
