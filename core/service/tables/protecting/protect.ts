// From a table to a release: runs the job's method, and has the audit judge its claim.

import { availableParallelism } from 'node:os';
import type { Release } from '../../../audit/release.ts';
import type { Passed } from '../../../audit/verdict.ts';
import { InputError } from '../../../data/errors.ts';
import { because, type Report } from '../../../formats/report/report.ts';
import type { Job } from '../../../job/job.ts';
import { type Message, message } from '../../../messages/message.ts';
import { withNotes } from '../../../messages/noted.ts';
import type { TableAlgorithm } from '../../../methods/tables/entry.ts';
import { audit, methodNamed, objectionTo } from '../../../methods/tables/index.ts';
import type { Obstacle } from '../../../protect/method.ts';
import type { Claim, Standard } from '../../../rules/claim.ts';
import type { MarkedTable } from '../../../rules/marked.ts';
import { loadHighs } from '../../../solve/highs/runtime.ts';
import { fingerprintOfSecret } from '../../../system/secret.ts';
import { hiddenFromTheStart } from '../../../table/problem.ts';
import { againstBound, budgetFor, type Hooks, throttled } from '../../running.ts';
import { checkSomethingIsAsked } from '../building/job-checks.ts';
import { discounted, inDiscountedCosts } from '../period/steady-pattern.ts';
import { whyNoResult } from './failures.ts';
import { lossesOf, type Shown } from './losses.ts';
import { presentationNote } from './publish.ts';
import { reportOn, withChanges, withShortCells } from './reports.ts';
import { secretFor } from './secret.ts';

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

/** More threads would only wait for the one that keeps the pattern, and each holds a copy of the table. */
const MOST_THREADS = 4;

function defaultThreads(): number {
  const stated = Number(process.env.CELLWARD_THREADS);
  return Number.isInteger(stated) && stated > 0
    ? Math.min(stated, availableParallelism())
    : Math.min(MOST_THREADS, availableParallelism());
}

export async function protectTable(table: MarkedTable, job: Job, hooks: Hooks = {}): Promise<Protection> {
  checkSomethingIsAsked(table, job);
  const { name, algorithm: algorithmName, timeLimit: _time, workLimit: _work, ...options } = job.method;
  const method = methodNamed(name);
  const algorithm = method.algorithms.find((other) => other.algorithm === algorithmName) as TableAlgorithm<unknown>;
  const asked = method.standard(table, options);
  const objection =
    method.earlierReleases.objection(table) ?? objectionTo(method, table) ?? algorithm.objection?.(table);
  if (objection) throw new InputError(objection);

  const started = performance.now();
  const highs = await loadHighs();
  const budget = budgetFor(job.method, hooks);
  const { secret, notes: secretNotes } = secretFor(table.secret);
  const { onProgress } = hooks;
  const result = algorithm.run(discounted(table), options, {
    highs,
    secret,
    budget,
    threads: hooks.threads ?? defaultThreads(),
    onProgress: onProgress && throttled(table.previous ? (now) => onProgress(inDiscountedCosts(now)) : onProgress),
  });
  const given = { hidden: hiddenFromTheStart(table.problem) };
  const report = (shown: Shown, safe: boolean) => ({
    ...reportOn(table, job, shown, safe, started),
    method: job.method,
    secretFingerprint: fingerprintOfSecret(secret),
    stopped: budget.stopped,
    work: budget.work,
  });
  const failure = (cause: Message, obstacles: Obstacle[] = []) => {
    // Without a result, there is no pattern to set against last period's.
    const { previous: _, ...unfinished } = report(given, false);
    return { report: { ...unfinished, ...because(cause) }, obstacles };
  };
  if (result.status !== 'protected')
    return failure(whyNoResult(table, result, asked, budget.stopped), 'obstacles' in result ? result.obstacles : []);

  const standard = method.standard(table, options, result);
  const verdict = audit(table, result, standard);
  if (!verdict.safe) return failure(message('audit.refused-table', { fault: verdict.cause }));

  const { release, linked, claim } = verdict;
  const { lowerBound, objective, raisedLevels, notes = [] } = result;
  const ofRun = withNotes(
    {
      ...report(claim, true),
      ...(raisedLevels && { raisedLevels }),
      ...(objective !== undefined && { objective: Number(objective.toPrecision(12)) }),
    },
    ...notes,
    ...secretNotes,
    presentationNote(release, job.presentation),
  );
  const complete = withFindings(ofRun, table, verdict, standard);
  return { report: withBound(complete, table, claim, lowerBound), release, linked, claim };
}

function withBound(report: Report, table: MarkedTable, shown: Shown, lowerBound: number | undefined): Report {
  const bounded = { ...report, ...againstBound(report.loss, lowerBound) };
  if (!report.previous || lowerBound === undefined) return bounded;
  const { gap } = againstBound(lossesOf(discounted(table), shown).loss, lowerBound);
  return { ...bounded, previous: { ...report.previous, discountedGap: gap ?? 0 } };
}

function withFindings(report: Report, table: MarkedTable, verdict: Passed, standard: Standard): Report {
  const { changes, short, narrowedBefore, fractional } = verdict;
  return withNotes(
    changes ? withShortCells(withChanges(report, table, changes, standard), short.length, standard.method) : report,
    narrowedBefore.length > 0 && message('report.narrowed-before', { cells: narrowedBefore.length }),
    fractional > 0 && message('report.fractional-proof', { cells: fractional }),
  );
}
