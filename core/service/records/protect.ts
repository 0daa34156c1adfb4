// From records to groups, and what those would lose and risk. None of it is a release: see `release.ts`.

import { largestOf } from '../../data/arrays.ts';
import { membersOfEach } from '../../data/classes.ts';
import type { RecordReport } from '../../formats/report/records.ts';
import { groupOptions } from '../../job/methods/records.ts';
import { groupSizeOf, type RecordJob, recordMethodOf } from '../../job/records.ts';
import { type Message, say } from '../../messages/message.ts';
import { groupRecords, whyTooFew } from '../../microdata/grouping.ts';
import type { RecordSet } from '../../microdata/records.ts';
import { riskOf } from '../../microdata/risk/risk.ts';
import type { Published } from '../../microdata/treatment.ts';
import { loadHighs } from '../../solve/highs/runtime.ts';
import { againstBound, budgetFor, type Hooks, throttled, whyUnfinished } from '../running.ts';
import type { LoadedRecords } from './load.ts';

export interface Grouped {
  readonly report: RecordReport;
  /** Each record's group. Only a claim, until the audit has counted the text made from it. */
  readonly groupOf?: Int32Array;
}

export function publishedFor(set: RecordSet, job: RecordJob, groupOf: Int32Array): Published {
  const count = 1 + largestOf(groupOf);
  return recordMethodOf(job)
    .treat(set, job.method)
    .publish(membersOfEach({ index: groupOf, count }));
}

export async function groupedRecords(
  { set, uses, notes }: LoadedRecords,
  job: RecordJob,
  hooks: Hooks = {},
): Promise<Grouped> {
  const started = performance.now();
  const method = recordMethodOf(job);
  const { k, effort } = groupOptions.parse(job.method);
  const treatment = method.treat(set, job.method);
  const riskOptions = { k, missingMeans: job.missingMeans };
  const before = riskOf(set, riskOptions);
  const budget = budgetFor(job.method, hooks);
  const onProgress = hooks.onProgress && throttled(hooks.onProgress);
  const report = (phase: Message, done: number, total: number, cost?: number) =>
    onProgress?.(() => ({
      phase,
      title: say(phase), // TRANSITIONAL
      done,
      total,
      sensitive: set.count,
      proved: cost === undefined ? Math.floor(done) : set.count,
      hasResult: cost !== undefined,
      loss: (cost ?? 0) * treatment.lossPerCost,
      lowerBound: 0,
    }));
  const tooFew = whyTooFew(set, treatment, k);
  const found = tooFew
    ? undefined
    : groupRecords(set, treatment, method.steps, { k, effort, budget, report, highs: await loadHighs() });
  const common = () => ({
    safe: false,
    verdict: 'not safe' as const,
    guardMeaning: meaningOf(job, uses.untouched),
    method: job.method,
    k,
    ...uses,
    records: set.count,
    groups: before.groups,
    smallestGroup: before.smallestGroup,
    loss: 0,
    lossPercent: 0,
    lossByKey: [],
    lowerBound: null,
    gap: null,
    optimal: false,
    stopped: budget.stopped,
    work: budget.work,
    seconds: Math.round(performance.now() - started) / 1000,
    notes,
    missingMeans: job.missingMeans,
    before,
  });
  if (!found) return { report: { ...common(), reason: tooFew ?? whyUnfinished(budget.stopped, undefined) } };

  const groupOf = new Int32Array(set.count);
  for (const [group, members] of found.groups.entries()) for (const record of members) groupOf[record] = group;
  const published = publishedFor(set, job, groupOf);
  const after = riskOf(set, riskOptions, { groupOf, published });
  const loss = published.cost * treatment.lossPerCost;
  const exposed = after.withoutDiversity ?? 0;
  return {
    groupOf,
    report: {
      ...common(),
      loss,
      lossPercent: (100 * published.cost) / (treatment.worst || 1),
      lossByKey: published.columns.map((column) => column.loss),
      ...(method.name === 'microaggregate' && { sse: published.cost }),
      ...againstBound(loss, found.bound && found.bound * treatment.lossPerCost),
      notes:
        exposed > 0
          ? [
              ...notes,
              `${exposed.toLocaleString('en')} records are in groups with one value of "${set.sensitive?.name}", which the groups do not hide.`,
            ]
          : notes,
      after,
    },
  };
}

function meaningOf(job: RecordJob, untouched: readonly string[]): string {
  const rest =
    untouched.length > 0
      ? ' Nothing is proved of the columns left untouched: whoever knows one of those may still find a record.'
      : '';
  return `Counted on the text itself, at least ${groupSizeOf(job)} records share each published combination of the keys and strata.${rest}`;
}
