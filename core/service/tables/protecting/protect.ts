// From a table to a release: protect → audit.

import { availableParallelism } from 'node:os';
import { audit, type Claim, type Release } from '../../../audit/release.ts';
import { InputError } from '../../../data/errors.ts';
import type { Report } from '../../../formats/report/report.ts';
import type { Job } from '../../../job/job.ts';
import type { MethodEntry } from '../../../job/methods/entry.ts';
import { findMethod } from '../../../job/methods/index.ts';
import { say } from '../../../messages/message.ts';
import { counted } from '../../../messages/phrases.ts';
import type { Obstacle } from '../../../protect/method.ts';
import { type MarkedTable, nameOf } from '../../../rules/marked.ts';
import { unprovable } from '../../../rules/standard.ts';
import { loadHighs } from '../../../solve/highs/runtime.ts';
import { fingerprintOfSecret } from '../../../system/secret.ts';
import { hiddenFromTheStart } from '../../../table/problem.ts';
import { againstBound, budgetFor, type Hooks, throttled, whyUnfinished } from '../../running.ts';
import { checkSomethingIsAsked } from '../building/job-checks.ts';
import { whyImpossible, whyInConflict } from './obstacle-words.ts';
import { reportOn, type Shown, withChanges, withShortCells } from './reports.ts';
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

/** More would wait for the one thread that keeps the pattern, and each holds a copy of the table. */
const MOST_THREADS = 4;

function defaultThreads(): number {
  const stated = Number(process.env.CELLWARD_THREADS);
  return Number.isInteger(stated) && stated > 0
    ? Math.min(stated, availableParallelism())
    : Math.min(MOST_THREADS, availableParallelism());
}

export async function protectTable(table: MarkedTable, job: Job, hooks: Hooks = {}): Promise<Protection> {
  checkSomethingIsAsked(table, job);
  const { name, algorithm, timeLimit: _time, workLimit: _work, ...options } = job.method;
  const method = findMethod(name, algorithm) as MethodEntry;
  const standard = method.standard(table, options);
  const objection = unprovable(table, name) ?? method.objection?.(table);
  if (objection) throw new InputError(objection);

  const started = performance.now();
  const highs = await loadHighs();
  const budget = budgetFor(job.method, hooks);
  const { secret, notes: secretNotes } = secretFor(table.secret);
  const result = method.run(table, options, {
    highs,
    secret,
    budget,
    threads: hooks.threads ?? defaultThreads(),
    onProgress: hooks.onProgress && throttled(hooks.onProgress),
  });
  const given = { hidden: hiddenFromTheStart(table.problem) };
  const report = (shown: Shown, safe: boolean) => ({
    ...reportOn(table, job, shown, safe, started),
    method: job.method,
    secretFingerprint: fingerprintOfSecret(secret),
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
  const { status: _, lowerBound: bound, objective, raisedLevels, notes = [], ...claim } = result;
  const verdict = audit(
    table,
    claim,
    claim.kind === 'rounding' && standard.method === 'round' ? { ...standard, base: claim.base } : standard,
  );
  if (!verdict.safe)
    return failure(
      `The audit refused the result: ${verdict.fault}. This is a fault in Cellward; another effort may avoid it.`,
    );

  const plain = {
    ...report(claim, true),
    ...(raisedLevels && { raisedLevels }),
    ...(objective !== undefined && { objective: Number(objective.toPrecision(12)) }),
  };
  plain.notes.push(...notes.map((note) => (typeof note === 'string' ? note : say(note))), ...secretNotes);
  const changed = verdict.changes ? withChanges(plain, table, verdict.changes, verdict.release.base) : plain;
  const done = standard.method === 'round' ? withShortCells(changed, verdict.short.length) : changed;
  if (verdict.narrowedBefore.length > 0) {
    done.notes.push(
      `By means of what was released before, a contributor can narrow ${counted(verdict.narrowedBefore.length, 'sensitive cell')} to within the protection levels. Nothing that is hidden now can prevent that.`,
    );
  }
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
