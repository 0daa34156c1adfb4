// What a run on a table and a run on records share.

import type { Report } from '../formats/report/report.ts';
import { message } from '../messages/message.ts';
import type { Message } from '../messages/wording.ts';
import type { MethodChoice } from '../methods/choice.ts';
import type { Progress } from '../protect/method.ts';
import { meetsBound } from '../solve/bound.ts';
import { Budget, type Stopped } from '../solve/budget.ts';

export { isOutOfMemory } from '../system/memory.ts';

export interface Hooks {
  readonly onProgress?: (progress: Progress) => void;
  /** Polled often. Once true, the run ends with its best safe result, if it has one. */
  readonly cancelled?: () => boolean;
  /** The result is the same for any number. */
  readonly threads?: number;
}

const PROGRESS_MILLISECONDS = 80;

export function throttled(onProgress: (progress: Progress) => void): (progress: () => Progress) => void {
  let next = 0;
  return (progress) => {
    if (performance.now() < next) return;
    next = performance.now() + PROGRESS_MILLISECONDS;
    onProgress(progress());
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

/** `cell` names the cell at which the solvers failed, if it was any one cell. */
export function whyUnfinished(stopped: Stopped, cell?: string): Message {
  if (stopped === 'cancelled') return message('run.cancelled');
  if (stopped === 'time-limit') return message('run.time-limit');
  return cell ? message('run.unsettled-cell', { cell }) : message('run.found-nothing');
}

export function budgetFor({ timeLimit, workLimit }: MethodChoice, { cancelled }: Hooks): Budget {
  return new Budget({ seconds: timeLimit, work: workLimit, cancelled });
}
