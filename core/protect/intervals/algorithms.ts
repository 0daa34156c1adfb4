import { message } from '../../messages/message.ts';
import { cutLoop } from '../../solve/shift/cut-loop.ts';
import type { Intervals } from './intervals.ts';
import { BENDERS } from './tuning.ts';
import { WidthCuts } from './width-cuts.ts';
import { Widths } from './widths.ts';

/** The constructive heuristic: largest level first, each duty gets the witness that widens the intervals least. */
export function byWitnesses(run: Intervals): void {
  if (run.isOpen) run.widen(new Widths(run.table.problem));
}

export function auto(run: Intervals): void {
  byWitnesses(run);
  if (run.table.problem.equations.values.length <= BENDERS.mostEntries || run.effort === 'thorough')
    decompose(run, BENDERS.work.auto[run.effort]);
}

export function benders(run: Intervals): void {
  byWitnesses(run);
  decompose(run, BENDERS.work.benders[run.effort]);
}

/**
 * Benders decomposition, after Castro and Via, "Revisiting interval protection, a.k.a. partial cell suppression, for tabular
 * data". The master problem chooses widths, and each duty that they miss gives a cut. Now and then its widths are widened
 * until they are safe, so that there is an incumbent to keep if the work runs out.
 */
function decompose(run: Intervals, work: number): void {
  const { cover, context, table } = run;
  const { tolerance, repairAfter } = BENDERS;
  if (work === 0 || !run.isOpen) return;
  using cuts = new WidthCuts(table.problem, cover.moves, context);
  const before = cover.work;
  const spent = () => cover.work - before + cuts.work;
  let repairedAt = 0;
  cutLoop(cover.subproblems, {
    choose() {
      if (!run.isOpen) return undefined;
      run.report(message('hiding.closing-optimality-gap'), run.lowerBound, run.lossForLevels);
      const choice = cuts.solve();
      if (!context.budget.takeStep() || !choice) return undefined;
      if (run.areMovesNecessary) run.raiseBound(choice.bound);
      return choice.widths;
    },
    cut(widths) {
      const partners = cuts.addPartners(widths);
      if (partners > 0) return partners;
      const widened = (side: Float64Array) =>
        side.map((width) => (width > 0 ? width * (1 + tolerance) + tolerance : 0));
      const faults = cover.faultsOf({ above: widened(widths.above), below: widened(widths.below) }) ?? [];
      return faults.filter(({ move, ray }) => cuts.addCut(ray, Math.abs(move.amount))).length;
    },
    goesOn(widths, added) {
      const isLast = added === 0 || spent() >= work;
      if (isLast || spent() > repairAfter.factor * repairedAt + repairAfter.work) {
        run.widen(widths.roundOut(tolerance / 1000));
        repairedAt = spent();
      }
      return !isLast;
    },
  });
}
