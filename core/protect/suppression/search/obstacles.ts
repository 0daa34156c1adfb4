import { ask, type Task } from '../../../solve/shift/pool/scheduler.ts';
import { entryAt } from '../../../solve/sparse.ts';
import { membersOf } from '../../../table/equations.ts';
import { Status } from '../../../table/problem.ts';
import type { Failure, Obstacle } from '../../method.ts';
import { Kind } from '../../witnesses/duties.ts';
import { Witness } from '../../witnesses/witness.ts';
import type { Unmet } from '../heuristics/cheapest-witness.ts';
import type { Workspace } from '../workspace.ts';
import { type Certificate, makeMove } from './seek.ts';

/** Says, for each cell whose duty no pattern can meet, how far it falls short and which cells hold it. */
export function failureOf(workspace: Workspace, unmet: readonly Unmet[]): Failure {
  const { duties, reduction } = workspace;
  const obstacles = new Map<number, Obstacle>();
  function* explain({ duty, certificates }: Unmet): Task {
    const cell = reduction.original(duties.cell(duty));
    // The remedy for narrowing is a weaker guard, which is no use where that guard fails too.
    const isExplained = () => obstacles.has(cell) && obstacles.get(cell)?.threat !== 'narrowing';
    if (!certificates || isExplained()) return;
    const obstacle = { cell, ...(yield* shortfall(workspace, duty, certificates)) };
    if (!isExplained()) obstacles.set(cell, obstacle);
  }
  workspace.scheduler.runOneByOne(unmet.values().map(explain));
  if (obstacles.size === 0) return { status: 'unfinished', cell: reduction.original(duties.cell(unmet[0].duty)) };
  return {
    status: 'impossible',
    obstacles: [...obstacles.values()].sort(
      (a, b) => Number(a.threat === 'narrowing') - Number(b.threat === 'narrowing'),
    ),
  };
}

function* shortfall(
  workspace: Workspace,
  duty: number,
  certificates: readonly Certificate[],
): Task<Omit<Obstacle, 'cell'>> {
  const { duties, problem, reduction, linesOf } = workspace;
  const { move } = certificates[certificates.length - 1];
  // A line in which every other cell must be published is easier to understand than the search's certificate.
  const holderOf = (cell: number) => reduction.heldBy.get(cell) ?? cell;
  const plainest = [...membersOf(linesOf, move.cell)]
    .map((line) => Array.from(membersOf(reduction.lines, line), holderOf))
    .filter((cells) => cells.every((cell) => cell === move.cell || problem.status[cell] === Status.fixed))
    .sort((a, b) => a.length - b.length)[0];
  const blockers = (plainest ?? [...new Set(certificates.flatMap(({ ray }) => Array.from(ray.indices, holderOf)))])
    .filter((cell) => problem.status[cell] === Status.fixed)
    .sort((a, b) => problem.value[b] - problem.value[a] || a - b)
    .map((cell) => reduction.original(cell));
  const still = { direction: 'up', needed: 1, possible: 0, blockers } as const;
  const kind = duties.kind(duty);
  if (kind === Kind.union || reduction.isSum(move.cell)) return { ...still, threat: 'union' };
  if (kind === Kind.unit) return move.held ? { ...still, threat: 'insider' } : still;
  if (kind === Kind.slide) {
    const possible = certificates.reduce((sum, { limit }) => sum + limit, 0);
    return { ...still, threat: 'sliding', needed: problem.slidingLevel[move.cell], possible };
  }
  const furthest = yield* makeMove(workspace, duty, { ...move, floor: 0 }, { search: ask });
  return {
    ...(move.insider !== undefined && { threat: 'narrowing' }),
    direction: move.amount > 0 ? 'up' : 'down',
    needed: Math.abs(move.amount),
    possible: furthest instanceof Witness ? Math.abs(entryAt(furthest.shift, move.cell)) : 0,
    blockers,
  };
}
