// From a table to a release: protect → audit.

import { availableParallelism } from 'node:os';
import { audit, type Claim, type Release } from '../../audit/release.ts';
import { InputError } from '../../data/errors.ts';
import { counted } from '../../data/words.ts';
import type { Report } from '../../formats/report/report.ts';
import { isJjInput, type Job } from '../../job/job.ts';
import { findMethod, type MethodEntry } from '../../job/methods/index.ts';
import type { Obstacle, Progress } from '../../protect/method.ts';
import { type MarkedTable, nameOf } from '../../rules/marked.ts';
import { unprovable } from '../../rules/standard.ts';
import { meetsBound } from '../../solve/bound.ts';
import { Budget, type Stopped } from '../../solve/budget.ts';
import { loadHighs } from '../../solve/highs/runtime.ts';
import { hiddenFromTheStart, Status } from '../../table/problem.ts';
import type { Table } from '../../table/table.ts';
import { whyImpossible, whyInConflict } from './obstacle-words.ts';
import { reportOn, type Shown, withChanges } from './reports.ts';

export interface Hooks {
  readonly onProgress?: (progress: Progress) => void;
  /** Polled often. Once true, the run ends with its best safe result, if it has one. */
  readonly cancelled?: () => boolean;
  /** The result is the same for any number. */
  readonly threads?: number;
}

export type Protection =
  | {
      readonly report: Report;
      readonly release: Release;
      readonly linked: readonly Release[];
      readonly claim: Claim;
      readonly obstacles?: undefined;
    }
  | {
      readonly report: Report;
      readonly release?: undefined;
      readonly claim?: undefined;
      readonly obstacles: Obstacle[];
    };

const PROGRESS_MILLISECONDS = 80;
/** More would wait for the one thread that keeps the pattern, and each holds a copy of the table. */
const MOST_THREADS = 4;

function defaultThreads(): number {
  const stated = Number(process.env.CELLWARD_THREADS);
  return Number.isInteger(stated) && stated > 0
    ? Math.min(stated, availableParallelism())
    : Math.min(MOST_THREADS, availableParallelism());
}

/** With no rule and no statuses, "safe" would mean only that nobody looked. */
export function checkSomethingIsAsked(table: Table, job: Job): void {
  if (job.rules.length > 0 || job.apriori?.length || table.stated || table.problem.status.includes(Status.sensitive))
    return;
  const remedy = table.contributions
    ? `Add a rule (--rule), such as ${table.response ? 'P(15)' : 'FREQ(3,30)'}.`
    : `Give its sensitive cells the status u${isJjInput(job.input) ? '' : ', in a column (--status) or an a priori file (--apriori)'}.`;
  throw new InputError(`Nothing says which cells of ${job.input.file} are sensitive. ${remedy}`);
}

export async function protectTable(table: MarkedTable, job: Job, hooks: Hooks = {}): Promise<Protection> {
  checkSomethingIsAsked(table, job);
  const { name, algorithm, timeLimit, workLimit, ...options } = job.method;
  const method = findMethod(name, algorithm) as MethodEntry;
  const standard = method.standard(table, options);
  const objection = unprovable(table, name) ?? method.objection?.(table);
  if (objection) throw new InputError(objection);

  const started = performance.now();
  const highs = await loadHighs();
  const budget = new Budget({ seconds: timeLimit, work: workLimit, cancelled: hooks.cancelled });
  const result = method.run(table, options, {
    highs,
    budget,
    threads: hooks.threads ?? defaultThreads(),
    onProgress: hooks.onProgress && throttled(hooks.onProgress),
  });
  const given = { hidden: hiddenFromTheStart(table.problem) };
  const report = (shown: Shown, safe: boolean) => ({
    ...reportOn(table, job, shown, safe, started),
    method: job.method,
    stopped: budget.stopped,
    work: budget.work,
  });
  const failure = (reason: string, obstacles: Obstacle[] = []) => ({
    report: { ...report(given, false), reason },
    obstacles,
  });

  if (result.status === 'impossible') return failure(whyImpossible(table, result.obstacles), result.obstacles);
  if (result.status === 'conflict') return failure(whyInConflict(table, result, standard));
  if (result.status === 'unfinished')
    return failure(whyUnfinished(budget.stopped, result.cell === undefined ? undefined : nameOf(table, result.cell)));
  const { status: _, lowerBound: bound, objective, notes = [], ...claim } = result;
  const verdict = audit(table, claim, standard);
  if (!verdict.safe)
    return failure(
      `The audit refused the result: ${verdict.fault}. This is a fault in Cellward; another effort may avoid it.`,
    );

  const plain = {
    ...report(claim, true),
    ...(objective !== undefined && { objective: Number(objective.toPrecision(12)) }),
  };
  plain.notes.push(...notes);
  const done = verdict.changes ? withChanges(plain, table, verdict.changes, verdict.release.base) : plain;
  if (verdict.fractional > 0) {
    done.notes.push(
      `For ${counted(verdict.fractional, 'sensitive cell')}, the proof uses a table with fractions in it. A reader who reasons with whole numbers might get closer.`,
    );
  }
  return {
    report: { ...done, ...againstBound(done.loss, bound) },
    release: verdict.release,
    linked: verdict.linked,
    claim,
  };
}

export function againstBound(
  loss: number,
  bound: number | undefined,
): Partial<Pick<Report, 'optimal' | 'lowerBound' | 'gap'>> {
  if (bound === undefined) return {};
  if (meetsBound(loss, bound)) return { optimal: true, lowerBound: loss, gap: 0 };
  return { lowerBound: Number(bound.toPrecision(14)), gap: Number((1 - bound / loss).toPrecision(4)) };
}

export function throttled(onProgress: (progress: Progress) => void): (progress: () => Progress) => void {
  let next = 0;
  return (progress) => {
    if (performance.now() < next) return;
    next = performance.now() + PROGRESS_MILLISECONDS;
    onProgress(progress());
  };
}

export function whyUnfinished(stopped: Stopped, cell: string | undefined): string {
  if (stopped === 'cancelled') return 'The run was stopped before it had a safe result.';
  if (stopped === 'time-limit') return 'The limit was reached before there was a safe result. Allow more time.';
  if (!cell)
    return 'No safe result was found, though one may exist. Try more effort (--effort), or keep fewer cells as they are.';
  return `No solver could settle whether the cell ${cell} can be protected. Check it for an extreme level or cost.`;
}
