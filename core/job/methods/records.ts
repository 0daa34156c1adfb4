// The methods that release records.

import { z } from 'zod';
import * as aggregation from '../../microdata/aggregation/algorithms.ts';
import { means } from '../../microdata/aggregation/means.ts';
import type { Algorithm } from '../../microdata/algorithm.ts';
import type { GroupCost } from '../../microdata/cost.ts';
import * as generalization from '../../microdata/generalization/algorithms.ts';
import { ranges } from '../../microdata/generalization/ranges.ts';
import type { RecordSet } from '../../microdata/records.ts';
import type { Treatment } from '../../microdata/treatment.ts';
import { effort, type Words } from './entry.ts';

export const RECORD_METHOD_TITLES = { microaggregate: 'Publish group means', anonymize: 'Publish ranges' };

export interface RecordMethod extends Words {
  readonly name: keyof typeof RECORD_METHOD_TITLES;
  readonly options: z.ZodObject;
  readonly steps: Algorithm<GroupCost>;
  treat(set: RecordSet, options: unknown): Treatment;
}

export const groupOptions = z.object({
  k: z.int().min(2, 'a group of one protects nobody; use 2 or more').default(3).meta({
    title: 'Group size, k',
    isBasic: true,
    placeholder: '3',
    description: 'The fewest records that may share their published keys.',
  }),
  effort,
});

const meansOptions = groupOptions.extend({
  scale: z
    .enum(['standard', 'none'])
    .default('standard')
    .meta({
      title: 'Scale',
      labels: { standard: 'Standardized', none: 'As it is' },
      description: 'Standardized, every column counts alike. Otherwise those with large numbers decide.',
    }),
  blanks: z
    .enum(['keep', 'fill'])
    .default('keep')
    .meta({
      title: 'Blanks',
      labels: { keep: 'Stay blank', fill: 'Take the mean' },
      description:
        "A blank stays blank, and is grouped only with its like (keep); or it takes its group's mean (fill).",
    }),
  decimals: z.int().min(0).max(15).optional().meta({
    title: 'Decimals',
    placeholder: 'automatic',
    description: 'The decimals of a mean. By default, six more than its column has.',
  }),
});

type Listed = [algorithm: string, title: string, description: string, steps: Algorithm<never>];

const family = (shared: Pick<RecordMethod, 'name' | 'options' | 'treat'>, entries: Listed[]): RecordMethod[] =>
  entries.map(([algorithm, title, description, steps]) => ({ ...shared, algorithm, title, description, steps }));

/** A method's first entry is its default algorithm. */
export const RECORD_METHODS: readonly RecordMethod[] = [
  ...family({ name: 'anonymize', options: groupOptions, treat: ranges }, [
    ['auto', 'Automatic', 'Each key shows the range, set or broader code that its group spans.', generalization.auto],
    ['greedy', 'Greedy Search', "Liang and Samavi's quick heuristic.", generalization.greedy],
    [
      'split-carry',
      'Split & Carry',
      "Liang and Samavi's chain of exact subproblems, for a small k.",
      generalization.splitAndCarry,
    ],
    ['optimal', 'Optimal', 'The least loss, proved. Practical for a few dozen records.', generalization.optimal],
    [
      'sorted',
      'Sorted start',
      'Runs of k in sorted order: the quickest, and it loses the most.',
      generalization.sorted,
    ],
  ]),
  ...family(
    { name: 'microaggregate', options: meansOptions, treat: (set, options) => means(set, meansOptions.parse(options)) },
    [
      ['auto', 'Automatic', "Each key shows its group's mean. The keys must be numbers.", aggregation.auto],
      ['mdav', 'MDAV', 'Groups of k around the most distant records.', aggregation.fixedSize],
      ['v-mdav', 'V-MDAV', 'The same, with groups that may grow.', aggregation.variableSize],
      [
        'column-generation',
        'Column generation',
        'With a lower bound, for up to 200 records.',
        aggregation.columnGeneration,
      ],
      ['shortest-path', 'Shortest path', 'The least loss for a single column.', aggregation.oneColumn],
    ],
  ),
];
