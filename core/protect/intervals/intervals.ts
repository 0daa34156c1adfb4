import type { Exposures } from '../../rules/exposures.ts';
import { exposuresOf } from '../../rules/exposures.ts';
import type { Guard, MarkedTable } from '../../rules/marked.ts';
import { meetsBound } from '../../solve/bound.ts';
import type { Effort } from '../../solve/budget.ts';
import { type SparseVector, scaled } from '../../solve/sparse.ts';
import { cellsWithStatus, type Room, roomOf, Status } from '../../table/problem.ts';
import type { MethodContext, MethodResult } from '../method.ts';
import { randomFor } from '../method.ts';
import { Suppression } from '../suppression/suppression.ts';
import { Allowances } from '../witnesses/allowances.ts';
import { Cover } from './cover.ts';
import { pad, padAtBounds, rangesOf, USUAL_PADDING } from './ends.ts';
import { mostOf, Widths } from './widths.ts';

export interface IntervalOptions {
  readonly effort: Effort;
  readonly guard: Guard;
  readonly ends: 'padded' | 'bare';
  readonly padding?: number | undefined;
}

const firstPattern = (table: MarkedTable, guard: Guard, context: MethodContext) =>
  Suppression.run(table, { effort: 'fast', guard }, context, (run) => void run.start());

/** The ends are whole units, so the levels may as well be. */
function withWholeLevels(table: MarkedTable): MarkedTable {
  const { problem } = table;
  return {
    ...table,
    problem: {
      ...problem,
      lowerLevel: problem.lowerLevel.map(Math.ceil),
      upperLevel: problem.upperLevel.map(Math.ceil),
    },
  };
}

function ascending({ indices, values }: SparseVector): SparseVector {
  const order = Int32Array.from(indices.keys()).sort((a, b) => indices[a] - indices[b]);
  return { indices: order.map((i) => indices[i]), values: Float64Array.from(order, (i) => values[i]) };
}

/** What the algorithms share: the searches, the best intervals so far, and the lower bound. Losses are in units. */
export class Intervals {
  readonly table: MarkedTable;
  readonly context: MethodContext;
  readonly effort: Effort;
  readonly cover: Cover;
  /** The narrowest widths that give every level, before the rest of the guard is seen to. */
  narrowest: Widths | undefined;
  lowerBound: number;
  #best: { widths: Widths; witnesses: SparseVector[] } | undefined;
  #failure: MethodResult | undefined;
  readonly #guard: Guard;
  readonly #exposures: Exposures;
  readonly #allowances: Allowances;
  readonly #room: Room;

  private constructor(table: MarkedTable, options: IntervalOptions, given: SparseVector[], context: MethodContext) {
    const { problem } = table;
    this.table = table;
    this.context = context;
    this.effort = options.effort;
    this.#guard = options.guard;
    this.#exposures = exposuresOf(table, options.guard);
    this.#allowances = new Allowances(problem, this.#exposures, context);
    this.#room = roomOf(problem);
    this.cover = new Cover(problem, given, context, randomFor(context, problem, 'widths'));
    this.lowerBound = cellsWithStatus(problem, Status.sensitive).reduce(
      (sum, cell) => sum + problem.cost[cell] * (problem.lowerLevel[cell] + problem.upperLevel[cell]),
      0,
    );
  }

  /** A quick suppression pattern says whether anything can be done, and its witnesses give the first intervals. */
  static run(
    table: MarkedTable,
    options: IntervalOptions,
    context: MethodContext,
    algorithm: (run: Intervals) => void,
  ): MethodResult {
    const { problem } = table;
    const onProgress: MethodContext['onProgress'] = (progress) =>
      context.onProgress?.(() => ({
        ...progress(),
        title: 'Finding witnesses',
        loss: 0,
        lowerBound: 0,
        hasResult: false,
      }));
    const startFrom = (own: MarkedTable) => ({
      own,
      pattern: firstPattern({ ...own, others: [] }, 'intervals', { ...context, onProgress }),
    });
    const raised = startFrom(withWholeLevels(table));
    const { own, pattern } = raised.pattern.status === 'impossible' ? startFrom(table) : raised;
    if (pattern.status !== 'protected') return pattern;
    const run = new Intervals(own, options, pattern.witnesses.map(ascending), context);
    using cover = run.cover;
    using _ = run.#allowances;
    run.offer(cover.fromGiven());
    if (run.#best) algorithm(run);
    if (!run.#best) return run.#failure ?? { status: 'unfinished' };
    const { widths, witnesses } = run.#best;
    const random = randomFor(context, problem, 'padding');
    if (options.ends === 'padded') pad(widths, problem, options.padding ?? USUAL_PADDING, random);
    else padAtBounds(widths, table, random);
    const { hidden, ...ranges } = rangesOf(widths, problem);
    return {
      status: 'protected',
      kind: 'intervals',
      hidden,
      witnesses,
      ranges,
      lowerBound: run.lowerBound / 10 ** problem.decimals,
    };
  }

  get isOpen(): boolean {
    return this.context.budget.stopped === 'done' && !meetsBound(this.narrowest?.loss ?? Infinity, this.lowerBound);
  }

  report(title: string, done: number, total: number): void {
    this.context.onProgress?.(() => {
      const { problem } = this.table;
      const sensitive = cellsWithStatus(problem, Status.sensitive).length;
      const [loss, lowerBound] = [this.#best?.widths.loss ?? 0, this.lowerBound].map(
        (units) => units / 10 ** problem.decimals,
      );
      return {
        title,
        done,
        total,
        sensitive,
        proved: this.#best ? sensitive : 0,
        loss,
        lowerBound,
        hasResult: this.#best !== undefined,
      };
    });
  }

  /** Widens some widths until every level is met, and keeps the result if it is the best. */
  widen(start: Room): void {
    const witnesses = this.cover.widen(start, (done) =>
      this.report('Narrowing the intervals', done, this.cover.duties.length),
    );
    if (witnesses) this.offer(witnesses);
  }

  /** Takes the narrowest whole intervals that hold these witnesses, one for each duty. */
  offer(witnesses: SparseVector[]): void {
    const { problem } = this.table;
    const widths = new Widths(problem);
    for (const witness of witnesses) widths.hold(witness);
    if (widths.roundOut().loss >= (this.narrowest?.loss ?? Infinity)) return;
    this.narrowest = new Widths(problem).set(widths);
    const more = this.#exposures.guarded.some(Boolean) ? this.#completeGuard(widths, witnesses) : [];
    if (more && widths.roundOut().loss < (this.#best?.widths.loss ?? Infinity))
      this.#best = { widths, witnesses: [...witnesses, ...more] };
  }

  /** Widens the intervals until they meet the rest of the guard, and returns the further witnesses. */
  #completeGuard(widths: Widths, witnesses: readonly SparseVector[]): SparseVector[] | undefined {
    this.report('Completing the guard', 0, 1);
    const forLevels = this.cover.widenAgainstInsiders(widths, witnesses, this.#exposures, this.#allowances);
    if (!forLevels) {
      // Suppression meets the same obstacle, and can name it.
      const pattern = this.#best
        ? undefined
        : firstPattern(this.table, this.#guard, { ...this.context, onProgress: undefined });
      if (pattern && pattern.status !== 'protected') this.#failure = pattern;
      return undefined;
    }
    const forUnits = this.#moveByUnits(widths);
    return forUnits && [...forLevels, ...forUnits];
  }

  /**
   * Suppression, with no levels and with the intervals' cells hidden for free, finds the witnesses that move cells and
   * unions by a unit. One that does not fit yet gets room to move as far as the least level of the sensitive cells in it.
   */
  #moveByUnits(widths: Widths): SparseVector[] | undefined {
    const { problem } = this.table;
    const none = new Float64Array(problem.cellCount);
    const status = problem.status.map((own, cell) =>
      own === Status.safe && widths.above[cell] + widths.below[cell] > 0 ? Status.hidden : own,
    );
    const plain = { ...problem, status, lowerLevel: none, upperLevel: none, slidingLevel: none };
    const pattern = firstPattern({ ...this.table, problem: plain }, this.#guard, {
      ...this.context,
      onProgress: () => this.report('Completing the guard', 0, 1),
    });
    if (pattern.status !== 'protected') {
      this.#failure = pattern;
      return undefined;
    }
    return pattern.witnesses.map((witness) => {
      const { indices, values } = witness;
      const [upward, downward] = [1, -1].map((sign) => mostOf(witness, sign, this.#room));
      const enough = Math.min(
        Math.max(upward, downward),
        values.reduce((most, entry) => Math.max(most, 1 / Math.abs(entry)), 0),
      );
      const signs = [1, -1].filter((sign) => (sign > 0 ? upward : downward) >= enough);
      const [sign] = signs.sort((a, b) => widths.costOf(witness, a * enough) - widths.costOf(witness, b * enough));
      const wanted = indices.reduce((least, cell, i) => {
        const level = Math.max(problem.lowerLevel[cell], problem.upperLevel[cell]);
        return problem.status[cell] === Status.sensitive ? Math.min(least, level / Math.abs(values[i])) : least;
      }, Infinity);
      const fits = widths.costOf(witness, sign * enough) === 0 || wanted === Infinity;
      const held = scaled(
        witness,
        sign * (fits ? enough : Math.max(enough, Math.min(wanted, sign > 0 ? upward : downward))),
      );
      widths.hold(held);
      return held;
    });
  }
}
