import { SECOND } from '../../solve/budget.ts';
import { cutLoop } from '../../solve/shift/cut-loop.ts';
import type { Intervals } from './intervals.ts';
import { Master } from './master.ts';
import { Widths } from './widths.ts';

/** The work that `auto` and `benders` give to the cuts. */
const WORK = {
  auto: { fast: 0, normal: 20 * SECOND, thorough: 300 * SECOND },
  benders: { fast: 10 * SECOND, normal: 120 * SECOND, thorough: Infinity },
};
/** Beyond this many entries in the equations, the master would take longer than all the searches. */
const MOST_ENTRIES = 100_000;
/** HiGHS meets a cut only to within its tolerance, so the master's widths are judged with this share more. */
const LENIENCE = 1e-6;

/** Largest level first, each duty gets the witness that widens the intervals least. */
export function byWitnesses(run: Intervals): void {
  if (run.isOpen) run.widen(new Widths(run.table.problem));
}

export function auto(run: Intervals): void {
  byWitnesses(run);
  if (run.table.problem.equations.values.length <= MOST_ENTRIES || run.effort === 'thorough')
    cut(run, WORK.auto[run.effort]);
}

export function benders(run: Intervals): void {
  byWitnesses(run);
  cut(run, WORK.benders[run.effort]);
}

/**
 * Castro and Via, "Revisiting interval protection, a.k.a. partial cell suppression, for tabular data": the master chooses
 * widths, and each duty that they miss gives a cut. Now and then its choice is widened until it is safe.
 */
function cut(run: Intervals, work: number): void {
  const { cover, context, table } = run;
  if (work === 0 || !run.isOpen) return;
  using master = new Master(table.problem, cover.duties, context);
  const before = cover.work;
  const spent = () => cover.work - before + master.program.work;
  let repairedAt = 0;
  cutLoop(cover.subproblems, {
    choose() {
      if (!run.isOpen) return undefined;
      run.report('Closing the gap', run.lowerBound, run.narrowest?.loss ?? 1);
      const choice = master.solve();
      if (!context.budget.takeStep() || !choice) return undefined;
      if (cover.isExact) run.lowerBound = Math.max(run.lowerBound, choice.bound);
      return choice.widths;
    },
    cut(widths) {
      const partners = master.addPartners(widths);
      if (partners > 0) return partners;
      const lenient = (side: Float64Array) => side.map((width) => (width > 0 ? width * (1 + LENIENCE) + LENIENCE : 0));
      const faults = cover.faultsOf({ above: lenient(widths.above), below: lenient(widths.below) }) ?? [];
      return faults.filter(({ duty, ray }) => master.addCut(ray, Math.abs(duty.amount))).length;
    },
    goesOn(widths, cuts) {
      const isLast = cuts === 0 || spent() >= work;
      if (isLast || spent() > 2 * repairedAt + SECOND) {
        run.widen(widths.roundOut(LENIENCE / 1000));
        repairedAt = spent();
      }
      return !isLast;
    },
  });
}
