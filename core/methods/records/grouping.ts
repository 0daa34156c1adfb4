// What the methods share that partition the records into groups of at least k.

import { z } from 'zod';
import { auditRecords } from '../../audit/records.ts';
import { largestOf } from '../../data/arrays.ts';
import { membersOfEach } from '../../data/classes.ts';
import { message, words } from '../../messages/message.ts';
import type { Algorithm } from '../../microdata/algorithm.ts';
import type { GroupsClaim } from '../../microdata/claim.ts';
import type { GroupCost } from '../../microdata/cost.ts';
import { groupRecords, whyNoGrouping } from '../../microdata/grouping.ts';
import { lossCurve } from '../../microdata/loss-curve.ts';
import type { RecordSet } from '../../microdata/records.ts';
import type { Treatment } from '../../microdata/treatment.ts';
import { type AlgorithmLabels, effort } from '../options.ts';
import type { MethodForRecords, RecordAlgorithm, RecordChoice, RecordContext, RecordResult } from './entry.ts';

export const groupOptions = z.object({
  k: z.int().min(2, words('job.group-of-one')).default(3).meta({
    title: 'Group size, k',
    isBasic: true,
    placeholder: '3',
    description: 'The fewest records that may share their published keys.',
  }),
  effort,
});

/** The library publishes these two members of the grouping algorithms. */
export interface GroupingParts {
  readonly steps: Algorithm<GroupCost>;
  treat(set: RecordSet, options: unknown): Treatment;
}

interface Grouping<Cost extends GroupCost>
  extends Pick<MethodForRecords, 'name' | 'title' | 'summary' | 'needsNumbers' | 'keysShownAs' | 'options'> {
  /** How a group is published, and what that costs. */
  treat(set: RecordSet, options: unknown): Treatment<Cost>;
  readonly algorithms: readonly (AlgorithmLabels & { readonly steps: Algorithm<Cost> })[];
  /** The report's further keys, from the total cost of the groups. */
  facts?(cost: number): object;
}

function group(
  { treat, steps }: GroupingParts,
  set: RecordSet,
  choice: RecordChoice,
  context: RecordContext,
): RecordResult {
  const { k, effort } = groupOptions.parse(choice);
  const treatment = treat(set, choice);
  const inLoss = (cost: number | undefined) => cost && cost * treatment.lossPerCost;
  const cause = whyNoGrouping(set, treatment, k);
  if (cause) return { status: 'impossible', cause };
  const found = groupRecords(set, treatment, steps, {
    ...context,
    k,
    effort,
    report: (phase, done, total, cost) => context.report(phase, done, total, inLoss(cost)),
  });
  if (!found) return { status: 'unfinished' };
  const groupOf = new Int32Array(set.count);
  for (const [group, members] of found.groups.entries()) for (const record of members) groupOf[record] = group;
  return { status: 'protected', claim: { kind: 'groups', groupOf }, lowerBound: inLoss(found.bound) };
}

export function groupingMethod<Cost extends GroupCost>({
  treat,
  facts,
  algorithms,
  ...labels
}: Grouping<Cost>): MethodForRecords<GroupsClaim> {
  return {
    ...labels,
    algorithms: algorithms.map((algorithm): RecordAlgorithm & GroupingParts => ({
      ...algorithm,
      treat,
      run: (...given) => group({ treat, steps: algorithm.steps }, ...given),
    })),
    pack: ({ groupOf }) => groupOf,
    unpack: (groupOf, records) =>
      groupOf.length === records && groupOf.every((group) => group >= 0 && group < records)
        ? { kind: 'groups', groupOf }
        : undefined,
    show(set, choice, { groupOf }) {
      const treatment = treat(set, choice);
      const { columns, cost } = treatment.publish(membersOfEach({ index: groupOf, count: 1 + largestOf(groupOf) }));
      return {
        keys: columns.map((column) => ({ ...column, index: groupOf })),
        loss: cost * treatment.lossPerCost,
        lossPercent: (100 * cost) / (treatment.worst || 1),
        facts: facts?.(cost),
      };
    },
    audit: (text, shape, choice) => auditRecords(text, { ...shape, k: groupOptions.parse(choice).k }),
    verdict: (choice, hasUntouched) => ({
      verdict: 'checked',
      meaning: message('records.k-anonymous', { k: groupOptions.parse(choice).k, hasUntouched }),
    }),
    // Laid side by side, two partitions can single records out.
    objectionToEarlier: (name) => message('records.released-already', { name }),
    lossCurve: (set, choice) => lossCurve(set, treat(set, choice), groupOptions.parse(choice).k),
  };
}
