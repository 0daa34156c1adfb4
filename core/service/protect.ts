// From a table to a release: protect → audit.
import { audit, type Claim, type Release } from '../audit/release.ts';
import { counted, InputError, listed } from '../data/errors.ts';
import type { Report } from '../formats/report/report.ts';
import type { Job } from '../job/job.ts';
import { findMethod, type MethodEntry } from '../job/methods.ts';
import { Budget, type Stopped } from '../protect/budget.ts';
import type { Obstacle, Progress } from '../protect/method.ts';
import { loadHighs } from '../solve/highs.ts';
import { cellName } from '../table/layout.ts';
import { hiddenFromTheStart, Status } from '../table/problem.ts';
import { isEmptyCell, type Table } from '../table/table.ts';
import { reportOn } from './reports.ts';

export interface Hooks {
  readonly onProgress?: (progress: Progress) => void;
  /** Polled often. Once true, the run ends with its best safe result, if it has one. */
  readonly cancelled?: () => boolean;
}

export type Protection =
  | { readonly report: Report; readonly release: Release; readonly claim: Claim; readonly obstacles?: undefined }
  | {
      readonly report: Report;
      readonly release?: undefined;
      readonly claim?: undefined;
      readonly obstacles: Obstacle[];
    };

const PROGRESS_MILLISECONDS = 80;

/** With no rule and no marked cell, "safe" would mean only that nobody looked. */
export function checkSomethingIsAsked(table: Table, job: Job): void {
  if (job.rules.length > 0 || table.problem.status.includes(Status.sensitive)) return;
  const remedy = table.contributions
    ? `Add a rule (--rule), such as ${table.response ? 'P(15)' : 'FREQ(3,30)'}.`
    : 'Give its sensitive cells the status u.';
  throw new InputError(`Nothing says which cells of ${job.input.file} are sensitive. ${remedy}`);
}

export async function protectTable(table: Table, job: Job, hooks: Hooks = {}): Promise<Protection> {
  checkSomethingIsAsked(table, job);
  const { name, algorithm, timeLimit, workLimit, ...options } = job.method;
  const method = findMethod(name, algorithm) as MethodEntry;
  const objection = method.objection?.(table);
  if (objection) throw new InputError(objection);

  const started = performance.now();
  const highs = await loadHighs();
  const budget = new Budget({ seconds: timeLimit, work: workLimit, cancelled: hooks.cancelled });
  const result = method.run(table, options, {
    highs,
    budget,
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
  if (result.status === 'unfinished')
    return failure(whyUnfinished(budget.stopped, cellName(table.layout, result.cell)));
  const verdict = audit(table, result);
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
  const optimal = done.loss <= result.lowerBound * (1 + 1e-12);
  return {
    report: { ...done, optimal, lowerBound: optimal ? done.loss : Number(result.lowerBound.toPrecision(14)) },
    release: verdict.release,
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

function describeObstacle(table: Table, { cell, direction, needed, possible }: Obstacle): string {
  // A share, not an amount: a message may end up in a log.
  const share =
    possible > 0
      ? `only ${Math.max(1, Math.floor((100 * possible) / needed))}% as far ${direction} as it needs to`
      : `no distance ${direction} at all`;
  return `No pattern can protect the cell ${cellName(table.layout, cell)}: with everything hidden that may be, it can move ${share}.`;
}

function whyImpossible(table: Table, [first, ...others]: Obstacle[]): string {
  const name = (cell: number) => `(${cellName(table.layout, cell)})`;
  const blockers = first.blockers.filter((cell) => !isEmptyCell(table, cell));
  const remedy =
    blockers.length > 0
      ? `It is held by cells that must be published: ${listed(blockers.map(name), 5)}. Let one of them be hidden, or lower its protection level.`
      : 'It is held by empty cells and the public bounds. Lower its protection level, widen the bounds, or merge it with other cells.';
  const more =
    others.length > 0
      ? ` The same goes for ${listed(
          others.map(({ cell }) => name(cell)),
          5,
        )}.`
      : '';
  return `${describeObstacle(table, first)} ${remedy}${more}`;
}
