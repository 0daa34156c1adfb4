// Runs as they come back from a project. A stored result is only a claim, and is audited again before it is used.
import { Attacker } from '../../../audit/attacker.ts';
import type { Verdict } from '../../../audit/verdict.ts';
import { GUARD_MEANING, type Report } from '../../../formats/report/report.ts';
import type { Job } from '../../../job/job.ts';
import { audit, standardFor } from '../../../methods/tables/index.ts';
import type { StoredRun } from '../../../project/results.ts';
import type { Obstacle } from '../../../protect/method.ts';
import { witnessesWithin } from '../../../protect/rounding/levels.ts';
import type { ClaimParts } from '../../../rules/claim.ts';
import { exposuresOf } from '../../../rules/exposures.ts';
import { isGuard, type MarkedTable } from '../../../rules/marked.ts';
import { roundingRanges, type Standard } from '../../../rules/standard.ts';
import { cellsWithStatus, hiddenFromTheStart, narrowed, Status } from '../../../table/problem.ts';
import { withShortCells } from '../../tables/protecting/reports.ts';

export interface RunOutcome {
  readonly report: Report;
  readonly obstacles: Obstacle[];
}

export type ProvedRun = Extract<Verdict, { safe: true }> & {
  readonly run: StoredRun<RunOutcome>;
};

/** Every run has had a secret since format 3. */
export const isOfFormat2 = ({ outcome }: StoredRun<RunOutcome>): boolean => !outcome.report.secretFingerprint;

const WITHOUT_SECRET =
  'An earlier version of Cellward made this result, without a secret. A reader could replay its random choices, and an exported job does not give it again. Unless it is released already, protect the table again.';

/** A run of format 2 in today's words. Its guard "full" is today's "singletons", and its roundings have no witnesses. */
export function inTodaysWords(run: StoredRun<RunOutcome>): StoredRun<RunOutcome> {
  if (!isOfFormat2(run)) return run;
  const { report } = run.outcome;
  const guard = report.guard === 'full' ? 'singletons' : report.guard;
  const verdict = !report.safe ? 'not safe' : isGuard(guard) ? 'proved safe' : 'checked';
  const notes = report.safe ? [...report.notes, WITHOUT_SECRET] : report.notes;
  return {
    ...run,
    outcome: { ...run.outcome, report: { ...report, guard, verdict, guardMeaning: GUARD_MEANING[guard], notes } },
  };
}

/** The job's method, with the guard and the base that a run of it took. */
export function methodOfRun({ method }: Job, { guard, base }: Report): Job['method'] {
  const isOtherGuard = guard === 'singletons' && method.guard !== guard;
  return { ...method, ...(isOtherGuard && { guard }), ...(base !== undefined && { base }) };
}

/** The run's result, if it passes the audit against the table as it is now built. */
export function auditedAgain(
  table: MarkedTable,
  job: Job,
  run: StoredRun<RunOutcome>,
  stored: ClaimParts,
): ProvedRun | undefined {
  const { report } = run.outcome;
  const standard = standardFor(table, methodOfRun(job, report));
  const verdict = audit(table, stored, standard);
  const hasOtherModel = table.problem.isCounts || stored.hidden.length !== table.problem.cellCount;
  const lacksWitnesses = isOfFormat2(run) && (standard.method === 'round' || (!verdict.safe && hasOtherModel));
  if (!lacksWitnesses) return verdict.safe ? { ...verdict, run } : undefined;

  const claim = withNewWitnesses(table, stored, standard);
  const second = audit(table, claim, standard);
  if (!second.safe) return undefined;
  const told =
    standard.method === 'round' ? withShortCells({ ...report, verdict: 'proved safe' }, second.short.length) : report;
  return { ...second, run: { ...run, outcome: { ...run.outcome, report: told } } };
}

/** The model may have gained cells and bounds since a run of format 2. What that run shows may be safe all the same. */
function withNewWitnesses(table: MarkedTable, stored: ClaimParts, standard: Standard): ClaimParts {
  const { problem } = table;
  if (standard.method === 'cta') return stored;
  if (standard.method === 'round') {
    if (stored.published?.length !== problem.cellCount) return stored;
    const known = narrowed(problem, roundingRanges(table, stored.published, standard.base));
    return { ...stored, witnesses: witnessesWithin(known, {}).witnesses };
  }
  const shownCells = table.layout.keys.length;
  const hidden = hiddenFromTheStart(problem);
  hidden.set(stored.hidden.subarray(0, shownCells));
  const ends = (own: Float64Array, open: number) =>
    problem.value.map((_, cell) => (cell < shownCells ? own[cell] : open));
  const ranges = stored.ranges && {
    lower: ends(stored.ranges.lower, -Infinity),
    upper: ends(stored.ranges.upper, Infinity),
  };
  const exposures = exposuresOf(table, standard.guard);
  using attacker = new Attacker(problem, hidden, exposures, { ranges });
  for (const cell of cellsWithStatus(problem, Status.sensitive)) {
    if (!attacker.isProtected(cell)) break;
    if (exposures.guarded[cell] && !attacker.insiderAgainst(cell)) attacker.insiderNarrowing(cell);
  }
  for (const union of exposures.unions) attacker.exposedIn(union);
  return { hidden, ranges, witnesses: attacker.witnesses };
}
