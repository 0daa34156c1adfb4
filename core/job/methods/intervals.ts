import { z } from 'zod';
import { auto, benders, byWitnesses } from '../../protect/intervals/algorithms.ts';
import { Intervals } from '../../protect/intervals/intervals.ts';
import { effort, entry, guard, guardFor, inexactCuts, type MethodEntry, type Words } from './entry.ts';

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

function intervals(words: Words, algorithm: (run: Intervals) => void): MethodEntry {
  return entry({
    name: 'interval',
    ...words,
    options,
    standard: (table, chosen) => ({ method: 'interval', guard: guardFor(table, chosen) }),
    run: (table, chosen, context) =>
      Intervals.run(
        table,
        { ...chosen, guard: guardFor(table, chosen) },
        { ...context, inexactCuts: chosen.inexactCuts },
        algorithm,
      ),
  });
}

export const INTERVALS = [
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
