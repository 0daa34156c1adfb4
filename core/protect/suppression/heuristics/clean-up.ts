import type { RoomLimits } from '../../../solve/shift/model.ts';
import type { Query } from '../../../solve/shift/pool/answerer.ts';
import type { SparseVector } from '../../../solve/sparse.ts';
import { entryAt } from '../../../solve/sparse.ts';
import { Shortcut } from '../../witnesses/shortcut.ts';
import { reaches, type Witness } from '../../witnesses/witness.ts';
import { ask, type Pattern, type Task } from '../pattern/pattern.ts';
import { cutFrom, type Seeker, seek } from '../search/seek.ts';
import type { EffortLimits } from '../tuning.ts';

function keepsTo(shift: SparseVector, { indices, above, below }: RoomLimits): boolean {
  return indices.every((cell, i) => entryAt(shift, cell) <= above[i] && -entryAt(shift, cell) <= below[i]);
}

/** A duty's old witness that would answer a query but for one cell, scaled to do so. */
function detourFor(
  pattern: Pattern,
  duty: number,
  { pinned, amount, closed = [], limits }: Query,
  around: number,
): Query['detour'] {
  if (pinned === around) return undefined;
  const old = pattern.evidence
    .supportOf(duty)
    ?.find(
      (witness) =>
        witness.moves(around) &&
        reaches(witness.reach(pinned, Math.sign(amount)), Math.abs(amount)) &&
        !closed.some((cell) => witness.moves(cell)) &&
        (!limits || keepsTo(witness.scaledTo(pinned, amount), limits)),
    );
  return old && { shift: old.scaledTo(pinned, amount), around };
}

/**
 * Publishes a secondary cell if the duties that rely on it can be met within the other hidden cells.
 * Nothing changes until all of them can, so the pattern is proved at every moment.
 */
export function* tryToPublish(pattern: Pattern, cell: number, pivots: number, shortcut?: Shortcut): Task {
  const { evidence, hidden } = pattern;
  const plan = new Map<number, readonly Witness[]>();
  // Other tasks go on meanwhile: they may publish a cell that the plan uses, or come to rely on this one.
  const isValid = ({ shift, duties }: Witness) => duties.length > 0 || shift.indices.every((other) => hidden[other]);
  let found: Witness[] = [];
  const seeker: Seeker = {
    witnessesOf: (other) => [...evidence.through(other).filter((witness) => !witness.moves(cell)), ...found],
    found: (witness) => void found.push(witness),
    *search(query, duty) {
      const detour = detourFor(pattern, duty, query, cell);
      const confined = { ...query, pivots, confined: true, closed: [cell, ...(query.closed ?? [])], detour };
      return yield* shortcut?.search(confined, pattern.problem.cost[cell], ask) ?? ask(confined);
    },
  };
  for (;;) {
    if (pattern.cuts.requires(cell)) return;
    found = found.filter(isValid);
    const relying = evidence.relyingOn(cell);
    const open = pattern.duties.largestFirst(relying.values().filter((duty) => !plan.get(duty)?.every(isValid)));
    if (open.length === 0) {
      for (const duty of relying) pattern.rely(duty, plan.get(duty));
      pattern.setHidden(cell, false);
      return;
    }
    for (const duty of open) {
      const { support, refusals } = yield* seek(pattern, duty, seeker);
      if (support) plan.set(duty, support);
      else {
        const cut = refusals && cutFrom(pattern, duty, refusals, (other) => other === cell || !hidden[other]);
        if (cut) pattern.cuts.add(cut);
        return;
      }
    }
  }
}

/** Tries to publish each secondary cell, dearest first, until the effort's work is spent. */
export function cleanUp(pattern: Pattern, limits: EffortLimits, onTurn: (done: number, total: number) => void): void {
  const cells = pattern.secondaries();
  const limit = pattern.work + limits.cleanUpWork;
  const shortcut = new Shortcut(pattern, limits.worth);
  function* tasks(): Generator<Task> {
    for (let place = 0; place < cells.length && pattern.work < limit; place++) {
      onTurn(place, cells.length);
      yield tryToPublish(pattern, cells[place], limits.reroutingPivots, shortcut);
    }
  }
  pattern.run(tasks());
}
