// Interval protection, or partial cell suppression. Cell i is published as the interval from value − below[i] to
// value + above[i]:
//
//     minimise     Σ cost[i]·(above[i] + below[i]),   with the widths between 0 and the room of the a priori bounds
//     subject to   for each sensitive cell p, and each of its protection levels a, there is a witness z with
//                  A z = 0,   z[p] = a,   −below ≤ z ≤ above
//
// The widths are then rounded outward to integers, widened to meet the rest of the guard, and padded.
import { message, say } from '../../messages/message.ts';
import { type Exposures, exposuresOf } from '../../rules/exposures.ts';
import type { Guard, MarkedTable } from '../../rules/marked.ts';
import { meetsBound } from '../../solve/bound.ts';
import type { Effort } from '../../solve/budget.ts';
import type { SparseVector } from '../../solve/sparse.ts';
import { cellsWithStatus, type Room, roomOf, Status } from '../../table/problem.ts';
import { type MethodContext, type MethodResult, randomFor } from '../method.ts';
import { Run } from '../run.ts';
import { Suppression } from '../suppression/suppression.ts';
import { Allowances } from '../witnesses/allowances.ts';
import { Duties } from '../witnesses/duties.ts';
import { Cover } from './cover.ts';
import { pad, padAtBounds, rangesOf, USUAL_PADDING } from './ends.ts';
import { KnownWitnesses } from './known-witnesses.ts';
import { lossOfLevels, withDirectedLevels, withIntegerLevels } from './levels.ts';
import { scaledForWidths, unitProblem } from './unit-moves.ts';
import { Widths } from './widths.ts';

export interface IntervalOptions {
  readonly effort: Effort;
  readonly guard: Guard;
  readonly ends: 'padded' | 'bare';
  readonly padding?: number | undefined;
}

interface Solution {
  readonly widths: Widths;
  readonly witnesses: SparseVector[];
}

const firstPattern = (table: MarkedTable, guard: Guard, context: MethodContext) =>
  Suppression.run(table, { effort: 'fast', guard }, context, (run) => void run.start());

/**
 * A quick suppression pattern tells whether the table can be protected at all, and its witnesses give the first intervals.
 * It is for integer levels unless those cannot be had. `aimedAt` is the table with the levels that it is for.
 */
function startingPattern(table: MarkedTable, context: MethodContext): { aimedAt: MarkedTable; pattern: MethodResult } {
  const phase = message('intervals.finding-witnesses');
  const onProgress: MethodContext['onProgress'] = (progress) =>
    context.onProgress?.(() => ({ ...progress(), phase, title: say(phase), loss: 0, lowerBound: 0, hasResult: false }));
  const startFrom = (aimedAt: MarkedTable) => ({
    aimedAt,
    pattern: firstPattern({ ...aimedAt, others: [] }, 'intervals', { ...context, onProgress }),
  });
  const rounded = startFrom(withIntegerLevels(table));
  return rounded.pattern.status === 'impossible' ? startFrom(table) : rounded;
}

/** The steps that all algorithms of interval protection share. Losses are in units of the last decimal. */
export class Intervals extends Run<Solution> {
  readonly table: MarkedTable;
  readonly effort: Effort;
  readonly cover: Cover;
  /** Whether every safe solution allows the cover's moves. Only then is the master problem's optimum a lower bound. */
  readonly areMovesNecessary: boolean;
  #lossForLevels = Infinity;
  readonly #guard: Guard;
  readonly #exposures: Exposures;
  readonly #allowances: Allowances;
  readonly #room: Room;

  private constructor(table: MarkedTable, options: IntervalOptions, known: KnownWitnesses, context: MethodContext) {
    const { problem } = table;
    super(context, cellsWithStatus(problem, Status.sensitive).length);
    this.table = table;
    this.effort = options.effort;
    this.#guard = options.guard;
    this.#exposures = exposuresOf(table, options.guard);
    this.#allowances = new Allowances(problem, this.#exposures, context);
    this.#room = roomOf(problem);
    const directed = withDirectedLevels(problem, known);
    const duties = new Duties(directed.problem, this.#room, this.#exposures, this.#allowances);
    this.areMovesNecessary = !directed.hasChosen;
    this.cover = new Cover(problem, duties.levelMoves(), known, context);
    this.raiseBound(lossOfLevels(problem));
  }

  /** Lets an algorithm work, and returns the best that it found, however it ended. */
  static run(
    table: MarkedTable,
    options: IntervalOptions,
    context: MethodContext,
    algorithm: (run: Intervals) => void,
  ): MethodResult {
    const { aimedAt, pattern } = startingPattern(table, context);
    if (pattern.status !== 'protected') return pattern;
    const known = new KnownWitnesses(aimedAt.problem, pattern.witnesses);
    const run = new Intervals(aimedAt, options, known, context);
    using cover = run.cover;
    using _ = run.#allowances;
    run.#offer(known.forMoves(cover.moves));
    if (run.best) algorithm(run);
    if (!run.best) return run.failure ?? { status: 'unfinished' };

    const { problem } = table;
    const { widths, witnesses } = run.best;
    const random = randomFor(context, problem, 'padding');
    if (options.ends === 'padded') pad(widths, problem, options.padding ?? USUAL_PADDING, random);
    else padAtBounds(widths, table, random);
    const { hidden, ...ranges } = rangesOf(widths, problem);
    const lowerBound = run.shownLoss(run.lowerBound);
    return { status: 'protected', kind: 'intervals', hidden, witnesses, ranges, lowerBound };
  }

  /** The least loss so far of widths that give every protection level, before they are widened for the rest of the guard. */
  get lossForLevels(): number {
    return this.#lossForLevels;
  }

  /** The algorithms minimise only the loss for the levels, so they are finished once that meets the lower bound. */
  override get isOpen(): boolean {
    return this.context.budget.stopped === 'done' && !meetsBound(this.#lossForLevels, this.lowerBound);
  }

  /** Widens some widths until they give every level, and keeps the result if it is the best. */
  widen(start: Room): void {
    const phase = message('intervals.narrowing');
    const witnesses = this.cover.widen(start, (done) => this.report(phase, done, this.cover.moves.length));
    if (witnesses) this.#offer(witnesses);
  }

  protected override shownLoss(loss: number): number {
    return loss / 10 ** this.table.problem.decimals;
  }

  /** Tries the narrowest integer widths that hold these witnesses, of which there is one for each move. */
  #offer(witnesses: SparseVector[]): void {
    const widths = new Widths(this.table.problem);
    for (const witness of witnesses) widths.hold(witness);
    const lossForLevels = widths.roundOut().loss;
    if (lossForLevels >= this.#lossForLevels) return;
    this.#lossForLevels = lossForLevels;
    const further = this.#exposures.guarded.some(Boolean) ? this.#completeGuard(widths, witnesses) : [];
    if (!further) return;
    const { loss } = widths.roundOut();
    if (loss < this.bestLoss) this.keep({ widths, witnesses: [...witnesses, ...further] }, loss);
  }

  /** Widens the intervals until they meet the rest of the guard, and returns the further witnesses. */
  #completeGuard(widths: Widths, witnesses: readonly SparseVector[]): SparseVector[] | undefined {
    this.report(message('hiding.completing-guard'));
    const forLevels = this.cover.widenAgainstInsiders(widths, witnesses, this.#exposures, this.#allowances);
    if (!forLevels) {
      // Suppression meets the same obstacle, and can name it.
      const pattern = this.best
        ? undefined
        : firstPattern(this.table, this.#guard, { ...this.context, onProgress: undefined });
      if (pattern && pattern.status !== 'protected') this.failure = pattern;
      return undefined;
    }
    const forUnits = this.#widenForUnitMoves(widths);
    return forUnits && [...forLevels, ...forUnits];
  }

  #widenForUnitMoves(widths: Widths): SparseVector[] | undefined {
    const { problem } = this.table;
    const pattern = firstPattern({ ...this.table, problem: unitProblem(problem, widths) }, this.#guard, {
      ...this.context,
      onProgress: () => this.report(message('hiding.completing-guard')),
    });
    if (pattern.status !== 'protected') {
      this.failure = pattern;
      return undefined;
    }
    return pattern.witnesses.map((witness) => {
      const held = scaledForWidths(witness, widths, problem, this.#room);
      widths.hold(held);
      return held;
    });
  }
}
