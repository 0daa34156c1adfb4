import type { Query } from '../../../solve/shift/pool/answerer.ts';
import type { Task } from '../../../solve/shift/pool/scheduler.ts';
import type { SparseVector } from '../../../solve/sparse.ts';
import { reaches, type Witness } from '../../witnesses/witness.ts';
import type { Support } from '../pattern/evidence.ts';
import { cutFrom, type Seeker, seek } from '../search/seek.ts';
import { REROUTING_PIVOTS } from '../tuning.ts';
import type { Workspace } from '../workspace.ts';

/** One of a duty's old witnesses that makes a query's move. Correcting it is a smaller search than starting afresh. */
function startFor(support: Support | undefined, { pinned, amount, closed = [] }: Query): SparseVector | undefined {
  return support
    ?.find(
      (witness) => reaches(witness.reach(pinned, Math.sign(amount)), Math.abs(amount)) && !movesAny(witness, closed),
    )
    ?.scaledTo(pinned, amount);
}

/**
 * Publishes a secondary decision if the duties that rely on it can be met within the other hidden cells.
 * Nothing changes until all of them can, so the pattern is proved at every moment.
 */
function* tryToPublish(workspace: Workspace, decision: number): Task {
  const { evidence, pattern, decisions, duties, cuts, confined } = workspace;
  const cells = [...decisions.cellsOf(decision)];
  const plan = new Map<number, Support>();
  // Other tasks go on meanwhile: they may publish a cell that the plan uses, or come to rely on this decision.
  const isValid = (witness: Witness) =>
    witness.duties.length > 0 || witness.shift.indices.every((cell) => pattern.hidesCell(cell));
  const isClosed = (cell: number) => decisions.of[cell] === decision || !pattern.hidesCell(cell);
  const doesWithout = (witness: Witness) => !movesAny(witness, cells);
  let found: Witness[] = [];
  const seeker: Seeker = {
    witnessesOf: (cell, duty) =>
      [...(evidence.supportOf(duty) ?? []), ...evidence.latestThrough(cell)].filter(doesWithout).concat(found),
    found: (witness) => void found.push(witness),
    search(query, duty) {
      const start = startFor(evidence.supportOf(duty), query);
      return confined.search({
        ...query,
        pivots: REROUTING_PIVOTS,
        start,
        closed: [...cells, ...(query.closed ?? [])],
      });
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

/** Tries to publish each secondary decision, dearest first, for about this much work. */
export function cleanUp(
  workspace: Workspace,
  { among, work: allowed }: { among: Iterable<number> | undefined; work: number },
  onTurn: (done: number, total: number) => void,
): void {
  const { pattern, scheduler, work } = workspace;
  const secondaries = pattern.secondaries(among);
  workspace.circuits.renew();
  const limit = work.total + allowed;
  function* tasks(): Generator<Task> {
    for (let place = 0; place < secondaries.length && work.total < limit; place++) {
      onTurn(place, secondaries.length);
      yield tryToPublish(workspace, secondaries[place]);
    }
  }
  scheduler.run(tasks());
}
