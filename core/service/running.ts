// What a run on a table and a run on records share.

import type { Report } from '../formats/report/report.ts';
import type { MethodChoice } from '../job/methods/choice.ts';
import type { Progress } from '../protect/method.ts';
import { meetsBound } from '../solve/bound.ts';
import { Budget, type Stopped } from '../solve/budget.ts';

export { isOutOfMemory, OUT_OF_MEMORY } from '../system/memory.ts';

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

export function whyUnfinished(stopped: Stopped, cell: string | undefined): string {
  if (stopped === 'cancelled') return 'The run was stopped before it had a safe result.';
  if (stopped === 'time-limit') return 'The limit was reached before there was a safe result. Allow more time.';
  if (!cell)
    return 'No safe result was found, though one may exist. Try more effort (--effort), or keep fewer cells as they are.';
  return `No solver could settle whether the cell ${cell} can be protected. Check it for an extreme level or cost.`;
}

export function budgetFor({ timeLimit, workLimit }: MethodChoice, { cancelled }: Hooks): Budget {
  return new Budget({ seconds: timeLimit, work: workLimit, cancelled });
}
