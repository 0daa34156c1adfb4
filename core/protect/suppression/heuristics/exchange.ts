import { message } from '../../../messages/message.ts';
import type { Task } from '../../../solve/shift/pool/scheduler.ts';
import { membersOf } from '../../../table/equations.ts';
import type { Witness } from '../../witnesses/witness.ts';
import { type Seeker, seek } from '../search/seek.ts';
import type { Suppression } from '../suppression.ts';
import { EXCHANGE, WORK } from '../tuning.ts';
import type { Workspace } from '../workspace.ts';
import { tryToPublish } from './clean-up.ts';

/**
 * A local search by ruin and recreate, for about the work that is `allowed`. Each exchange publishes a few neighbouring
 * secondary decisions, protects again without the first of them, and is kept if the loss falls. Dear decisions are tried
 * sooner, as are those that the `fractional` solution does without. Those that have failed are tried later.
 */
export function exchangeDecisions(run: Suppression, allowed: number, fractional: Float64Array | undefined): void {
  const { workspace } = run;
  const { pattern, decisions, problem, work, undo, random } = workspace;
  const phase = message('suppression.exchanging-cells');
  const limit = work.total + allowed;
  const failures = new Map<number, number>();
  const weightOf = (decision: number) =>
    (Math.sqrt(decisions.cost[decision]) * (1 + EXCHANGE.relaxationWeight * (1 - (fractional?.[decision] ?? 0)))) /
    (1 + (failures.get(decision) ?? 0));
  const goesOn = () => run.isOpen && work.total < limit;
  let sinceGain = 0;
  for (
    let secondaries = pattern.secondaries();
    goesOn() && sinceGain < EXCHANGE.patience * secondaries.length;
    secondaries = pattern.secondaries()
  ) {
    // Sorting by these keys draws a weighted sample without replacement.
    const drawn = secondaries
      .map((decision) => ({ decision, key: Math.log(1 - random()) / weightOf(decision) || 0 }))
      .sort((a, b) => b.key - a.key || 0)
      .slice(0, 1 + secondaries.length / EXCHANGE.drawOneIn);
    work.add(WORK.perSecondary * secondaries.length + WORK.perCell * problem.cellCount);
    for (const { decision } of drawn) {
      if (!goesOn()) break;
      run.report(phase, allowed - (limit - work.total), allowed);
      if (!pattern.hidden[decision]) continue;
      const hasGained = undo.attempt(() => exchange(workspace, decision, run.limits.reroutingPivots));
      sinceGain = hasGained ? 0 : sinceGain + 1;
      if (!hasGained) failures.set(decision, (failures.get(decision) ?? 0) + 1);
    }
    run.keepIfBest();
  }
}

/** The secondary decisions that a short random walk along the lines visits, starting with this one. */
function neighbourhood({ pattern, decisions, reduction, linesOf, random }: Workspace, start: number): Set<number> {
  const pick = (list: ArrayLike<number>) => list[Math.floor(random() * list.length)];
  const visited = new Set([start]);
  for (let steps = Math.floor(random() * EXCHANGE.mostFreed), at = start; steps > 0; steps--) {
    const cells = decisions.cellsOf(at);
    const line = pick(membersOf(linesOf, cells.length === 1 ? cells[0] : pick(cells)));
    at = pick(pattern.secondaries(decisions.owning(membersOf(reduction.lines, line)))) ?? at;
    visited.add(at);
  }
  return visited;
}

/** The secondary decisions in any of these lists of decisions. */
function secondariesIn({ pattern, work }: Workspace, lists: Iterable<Int32Array>): Set<number> {
  const secondaries = new Set<number>();
  for (const list of lists) {
    for (const decision of list) if (pattern.isSecondary(decision)) secondaries.add(decision);
    work.add(WORK.perEntry * list.length);
  }
  return secondaries;
}

/** Makes one exchange, and returns whether the loss fell. If it did not, the caller must undo it. */
function exchange(workspace: Workspace, decision: number, pivots: number): boolean {
  const { pattern, decisions, evidence, cuts, scheduler } = workspace;
  const before = pattern.loss;
  const freed = [...neighbourhood(workspace, decision)];
  const duties = new Set(freed.flatMap((other) => [...evidence.relyingOn(other)]));
  const shifts = new Set(freed.flatMap((other) => evidence.witnessesUsing(other).map(({ shift }) => shift)));
  const touched = secondariesIn(
    workspace,
    shifts.values().map(({ indices }) => decisions.owning(indices)),
  );
  for (const duty of duties) evidence.rely(duty, undefined);
  evidence.publishUnused(touched);

  const repair: Repair = { added: [], isDone: false };
  const ceiling = before + EXCHANGE.overspend * (before - pattern.loss);
  const repairing = protectWithout(workspace, decision, duties, { ceiling, pivots }, repair);
  if (!scheduler.runOneByOne([repairing]) || !repair.isDone) return false;
  evidence.publishUnused(repair.added);

  // The decisions most likely to have become needless are the new ones, and those that share a cut with a new one.
  const inSameCuts = cuts
    .with(repair.added)
    .values()
    .map(({ indices }) => indices);
  let candidates = pattern.secondaries(secondariesIn(workspace, inSameCuts).union(new Set(repair.added)));
  for (;;) {
    candidates = candidates.filter((other) => !cuts.requires(other));
    const leastLoss = candidates.reduce((loss, other) => loss - decisions.cost[other], pattern.loss);
    if (leastLoss >= before * (1 - 1e-12)) return false;
    const next = candidates.shift();
    if (next === undefined) return true;
    if (!scheduler.runOneByOne([tryToPublish(workspace, next, pivots)])) return false;
  }
}

/** The decisions that a repair has hidden, and whether it has met every duty. */
interface Repair {
  readonly added: number[];
  isDone: boolean;
}

/** Meets the duties without one decision, and gives up once the loss passes the ceiling. */
function* protectWithout(
  workspace: Workspace,
  decision: number,
  duties: Iterable<number>,
  { ceiling, pivots }: { ceiling: number; pivots: number },
  repair: Repair,
): Task {
  const { pattern, evidence, prices } = workspace;
  const cells = workspace.decisions.cellsOf(decision);
  const found: Witness[] = [];
  const seeker: Seeker = {
    witnessesOf: (cell) => [...evidence.through(cell), ...found],
    *search(query) {
      const { factor, hiddenCells } = EXCHANGE.cutoff;
      const cutoff = factor * (ceiling - pattern.loss) + hiddenCells * prices.negligible;
      return yield { ...query, pivots, cutoff, closed: [...cells, ...(query.closed ?? [])] };
    },
    found(witness) {
      found.push(witness);
      repair.added.push(...pattern.hideCells(witness.shift.indices));
    },
  };
  for (const duty of workspace.duties.largestFirst(duties)) {
    const { support } = yield* seek(workspace, duty, seeker);
    if (!support || pattern.loss > ceiling) return;
    evidence.rely(duty, support);
  }
  repair.isDone = true;
}
