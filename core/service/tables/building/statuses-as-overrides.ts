import { fromUnits } from '../../../data/decimal.ts';
import type { Job } from '../../../job/job.ts';
import type { Override } from '../../../job/table.ts';
import type { MarkedTable } from '../../../rules/marked.ts';
import { codesAt } from '../../../table/layout.ts';
import { Status } from '../../../table/problem.ts';
import { findingsIn } from './build.ts';

const WORDS = {
  [Status.safe]: 'safe',
  [Status.sensitive]: 'sensitive',
  [Status.hidden]: 'hide',
  [Status.fixed]: 'publish',
} as const;

type StatusOverride = Override & Required<Pick<Override, 'status'>>;

/**
 * The overrides that, applied after the job's rules, reproduce the table's statuses and levels. With them, a job no
 * longer needs its a priori files or its column of statuses. Costs are left out.
 */
export function statusesAsOverrides(table: MarkedTable, job: Job): StatusOverride[] {
  const { layout, problem } = table;
  return Array.from(layout.keys).flatMap((key, cell): StatusOverride[] => {
    const status = WORDS[problem.status[cell] as keyof typeof WORDS];
    const isUnsafe = status !== 'sensitive' && findingsIn(table, job, cell).length > 0;
    if (status === 'safe' && !isUnsafe) return [];
    const codes = codesAt(layout, key);
    const [lowerLevel, upperLevel] = [problem.lowerLevel, problem.upperLevel].map((levels) =>
      fromUnits(levels[cell], problem.decimals),
    );
    if (status === 'sensitive') return [{ cell: codes, status, lowerLevel, upperLevel }];
    // Only "safe" clears a cell that the rules call sensitive.
    return [...new Set([...(isUnsafe ? ['safe' as const] : []), status])].map((step) => ({
      cell: codes,
      status: step,
    }));
  });
}
