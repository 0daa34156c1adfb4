// From a table to a release: protect → audit.
import { availableParallelism } from 'node:os';
import { audit, type Claim, type Release } from '../audit/release.ts';
import { counted, InputError } from '../data/errors.ts';
import type { Report } from '../formats/report/report.ts';
import { isJjInput, type Job } from '../job/job.ts';
import { findMethod, guardFor, type MethodEntry } from '../job/methods.ts';
import { Budget, type Stopped } from '../protect/budget.ts';
import type { Obstacle, Progress } from '../protect/method.ts';
import { type MarkedTable, nameOf } from '../rules/marked.ts';
import { loadHighs } from '../solve/highs.ts';
import { hiddenFromTheStart, Status } from '../table/problem.ts';
import type { Table } from '../table/table.ts';
import { whyImpossible } from './obstacle-words.ts';
import { reportOn } from './reports.ts';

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
  const guard = guardFor(table, options);
  const objection = method.objection?.(table);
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
  const given = hiddenFromTheStart(table.problem);
  const report = (hidden: Uint8Array, safe: boolean) => ({
    ...reportOn(table, job, hidden, safe, started),
    method: job.method,
    stopped: budget.stopped,
    work: budget.work,
  });
  const failure = (reason: string, obstacles: Obstacle[] = []) => ({
    report: { ...report(given, false), reason },
    obstacles,
  });

  if (result.status === 'impossible') return failure(whyImpossible(table, result.obstacles), result.obstacles);
  if (result.status === 'unfinished') return failure(whyUnfinished(budget.stopped, nameOf(table, result.cell)));
  const verdict = audit(table, result, guard);
  if (!verdict.safe)
    return failure(
      `The audit refused the result: ${verdict.fault}. This is a fault in Cellward; another effort may avoid it.`,
    );

  const done = report(result.hidden, true);
  if (verdict.fractional > 0) {
    done.notes.push(
      `For ${counted(verdict.fractional, 'sensitive cell')}, the proof uses a table with fractions in it. A reader who reasons with whole numbers might get closer.`,
    );
  }
  const optimal = done.loss <= result.lowerBound * (1 + 1e-9);
  const lowerBound = optimal ? done.loss : Number(result.lowerBound.toPrecision(14));
  return {
    report: { ...done, optimal, lowerBound, gap: optimal ? 0 : Number((1 - lowerBound / done.loss).toPrecision(4)) },
    release: verdict.release,
    linked: verdict.linked,
    claim: { hidden: result.hidden, witnesses: result.witnesses },
  };
}

function throttled(onProgress: (progress: Progress) => void): (progress: () => Progress) => void {
  let next = 0;
  return (progress) => {
    if (performance.now() < next) return;
    next = performance.now() + PROGRESS_MILLISECONDS;
    onProgress(progress());
  };
}

function whyUnfinished(stopped: Stopped, cell: string): string {
  if (stopped === 'cancelled') return 'The run was stopped before it had a safe result.';
  if (stopped === 'time-limit') return 'The limit was reached before there was a safe result. Allow more time.';
  return `No solver could settle whether the cell ${cell} can be protected. Check it for an extreme level or cost.`;
}
