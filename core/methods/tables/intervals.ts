import { z } from 'zod';
import { PROVED_TOGETHER } from '../../audit/earlier-releases.ts';
import { auditIntervals } from '../../audit/methods/hidden-cells.ts';
import { message } from '../../messages/message.ts';
import { auto, benders, byWitnesses } from '../../protect/intervals/algorithms.ts';
import { Intervals } from '../../protect/intervals/intervals.ts';
import type { HidingStandard, IntervalClaim } from '../../rules/claim.ts';
import { type AlgorithmLabels, effort, guard, guardFor, inexactCuts } from '../options.ts';
import { type TableAlgorithm, tableMethod } from './entry.ts';

const options = z.object({
  effort,
  guard,
  ends: z.enum(['padded', 'bare']).default('padded').meta({
    title: 'Ends',
    description: 'Bare intervals are the narrowest, but their ends and midpoints often give the true value away.',
  }),
  padding: z.number().positive().max(100).optional().meta({
    title: 'Padding',
    placeholder: '0.5',
    description:
      'The share of its width by which each interval grows, on average. With more, its middle says less of the true value. By default 0.5.',
  }),
  inexactCuts,
});

function intervals(
  labels: AlgorithmLabels,
  algorithm: (run: Intervals) => void,
): TableAlgorithm<z.output<typeof options>> {
  return {
    ...labels,
    run: (table, chosen, context) =>
      Intervals.run(
        table,
        { ...chosen, guard: guardFor(table, chosen) },
        { ...context, inexactCuts: chosen.inexactCuts },
        algorithm,
      ),
  };
}

const algorithms = [
  intervals(
    {
      algorithm: 'auto',
      title: 'Automatic',
      description: 'Publishes a range in place of each value that must not be known.',
    },
    auto,
  ),
  intervals(
    { algorithm: 'witness', title: 'Cheapest witnesses', description: 'One quick pass, for tables of any size.' },
    byWitnesses,
  ),
  intervals({ algorithm: 'benders', title: 'Benders', description: "Castro and Via's exact method." }, benders),
];

export const INTERVALS = tableMethod({
  name: 'interval',
  options,
  algorithms,
  standard: (table, chosen): HidingStandard => ({ method: 'interval', guard: guardFor(table, chosen) }),
  claimOf: ({ hidden, witnesses, ranges, published }): IntervalClaim | undefined =>
    ranges && !published ? { kind: 'intervals', hidden, witnesses, ranges } : undefined,
  audit: auditIntervals,
  verdict: (guard) => ({ verdict: 'proved safe', meaning: message('guard.meaning', { guard }) }),
  earlierReleases: PROVED_TOGETHER,
  words: {
    title: 'Publish intervals',
    shortName: 'interval',
    prospect: message('interval.prospect'),
    effect: ({ sensitive, secondary }) => message('interval.effect', { sensitive, secondary }),
    secondaryStatus: message('interval.secondary-status'),
  },
  legend: {
    key: (_, { emptyMark }) => message('interval.legend', { emptyMark }),
    about: message('interval.about'),
    showsIntervals: true,
  },
});
