import type { RoomLimits } from '../../../solve/shift/model.ts';
import type { Query } from '../../../solve/shift/pool/answerer.ts';
import { ask, type Task } from '../../../solve/shift/pool/scheduler.ts';
import { entryAt, type SparseVector } from '../../../solve/sparse.ts';
import { Shortcut } from '../../witnesses/shortcut.ts';
import { reaches, type Witness } from '../../witnesses/witness.ts';
import type { Support } from '../pattern/evidence.ts';
import { cutFrom, type Seeker, seek } from '../search/seek.ts';
import type { EffortLimits } from '../tuning.ts';
import type { Workspace } from '../workspace.ts';

function keepsTo(shift: SparseVector, { indices, above, below }: RoomLimits): boolean {
  return indices.every((cell, i) => entryAt(shift, cell) <= above[i] && -entryAt(shift, cell) <= below[i]);
}

/**
 * Looks among a duty's old witnesses for one that would answer a query, but that moves exactly one of the cells to be
 * published. Correcting it is a smaller search than starting afresh.
 */
function detourFor(
  support: Support | undefined,
  { pinned, amount, closed = [], limits }: Query,
  published: readonly number[],
): Query['detour'] {
  if (published.includes(pinned)) return undefined;
  for (const witness of support ?? []) {
    const moved = published.filter((cell) => witness.moves(cell));
    if (moved.length !== 1 || !reaches(witness.reach(pinned, Math.sign(amount)), Math.abs(amount))) continue;
    if (closed.some((cell) => witness.moves(cell))) continue;
    const shift = witness.scaledTo(pinned, amount);
    if (!limits || keepsTo(shift, limits)) return { shift, around: moved[0] };
  }
  return undefined;
}

/**
 * Publishes a secondary decision if the duties that rely on it can be met within the other hidden cells.
 * Nothing changes until all of them can, so the pattern is proved at every moment.
 */
export function* tryToPublish(workspace: Workspace, decision: number, pivots: number, shortcut?: Shortcut): Task {
  const { evidence, pattern, decisions, duties, cuts } = workspace;
  const cells = [...decisions.cellsOf(decision)];
  const plan = new Map<number, Support>();
  // Other tasks go on meanwhile: they may publish a cell that the plan uses, or come to rely on this decision.
  const isValid = (witness: Witness) =>
    witness.duties.length > 0 || witness.shift.indices.every((cell) => pattern.hidesCell(cell));
  const isClosed = (cell: number) => decisions.of[cell] === decision || !pattern.hidesCell(cell);
  const doesWithout = (witness: Witness) => !movesAny(witness, cells);
  let found: Witness[] = [];
  const seeker: Seeker = {
    witnessesOf: (cell) => [...evidence.through(cell).filter(doesWithout), ...found],
    found: (witness) => void found.push(witness),
    *search(query, duty) {
      const detour = detourFor(evidence.supportOf(duty), query, cells);
      const confined = { ...query, pivots, confined: true, closed: [...cells, ...(query.closed ?? [])], detour };
      return yield* shortcut?.search(confined, decisions.cost[decision], ask) ?? ask(confined);
    },
  };
  for (;;) {
    if (cuts.requires(decision)) return;
    found = found.filter(isValid);
    const relying = evidence.relyingOn(decision);
    const open = duties.largestFirst(relying.values().filter((duty) => !plan.get(duty)?.every(isValid)));
    if (open.length === 0) {
      for (const duty of relying) evidence.rely(duty, plan.get(duty));
      pattern.setHidden(decision, false);
      return;
    }
    for (const duty of open) {
      const { support, certificates } = yield* seek(workspace, duty, seeker);
      if (support) plan.set(duty, support);
      else {
        const cut = certificates && cutFrom(workspace, duty, certificates, isClosed);
        if (cut) cuts.add(cut);
        return;
      }
    }
  }
}

function movesAny(witness: Witness, cells: readonly number[]): boolean {
  for (let i = 0; i < cells.length; i++) if (witness.moves(cells[i])) return true;
  return false;
}

/** Tries to publish each secondary decision, dearest first, until the effort's work is spent. */
export function cleanUp(
  workspace: Workspace,
  limits: EffortLimits,
  onTurn: (done: number, total: number) => void,
  among?: Iterable<number>,
): void {
  const { pattern, prices, scheduler, work } = workspace;
  const secondaries = pattern.secondaries(among);
  const limit = work.total + limits.cleanUpWork;
  const shortcut = new Shortcut(prices, limits.worth);
  function* tasks(): Generator<Task> {
    for (let place = 0; place < secondaries.length && work.total < limit; place++) {
      onTurn(place, secondaries.length);
      yield tryToPublish(workspace, secondaries[place], limits.reroutingPivots, shortcut);
    }
  }
  scheduler.run(tasks());
}
