import { z } from 'zod';
import { auto, columnGeneration, fixedSize, oneColumn, variableSize } from '../../microdata/aggregation/algorithms.ts';
import { means } from '../../microdata/aggregation/means.ts';
import { groupingMethod, groupOptions } from './grouping.ts';

const options = groupOptions.extend({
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

export const MEANS = groupingMethod({
  name: 'microaggregate',
  title: 'Publish group means',
  summary: 'replace numbers by the means of groups of at least k records',
  needsNumbers: true,
  keysShownAs: 'Means',
  options,
  treat: (set, chosen) => means(set, options.parse(chosen)),
  facts: (sse) => ({ sse }),
  algorithms: [
    {
      algorithm: 'auto',
      title: 'Automatic',
      description: "Each key shows its group's mean. The keys must be numbers.",
      steps: auto,
    },
    { algorithm: 'mdav', title: 'MDAV', description: 'Groups of k around the most distant records.', steps: fixedSize },
    { algorithm: 'v-mdav', title: 'V-MDAV', description: 'The same, with groups that may grow.', steps: variableSize },
    {
      algorithm: 'column-generation',
      title: 'Column generation',
      description: 'With a lower bound, for up to 200 records.',
      steps: columnGeneration,
    },
    {
      algorithm: 'shortest-path',
      title: 'Shortest path',
      description: 'The least loss for a single column.',
      steps: oneColumn,
    },
  ],
});
