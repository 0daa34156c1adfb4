import { auto, greedy, optimal, sorted, splitAndCarry } from '../../microdata/generalization/algorithms.ts';
import { ranges } from '../../microdata/generalization/ranges.ts';
import { groupingMethod, groupOptions } from './grouping.ts';

export const RANGES = groupingMethod({
  name: 'anonymize',
  title: 'Publish ranges',
  summary: 'replace keys by ranges, sets or broader codes that at least k records share',
  needsNumbers: false,
  options: groupOptions,
  treat: ranges,
  algorithms: [
    {
      algorithm: 'auto',
      title: 'Automatic',
      description: 'Each key shows the range, set or broader code that its group spans.',
      steps: auto,
    },
    { algorithm: 'greedy', title: 'Greedy Search', description: "Liang and Samavi's quick heuristic.", steps: greedy },
    {
      algorithm: 'split-carry',
      title: 'Split & Carry',
      description: "Liang and Samavi's chain of exact subproblems, for a small k.",
      steps: splitAndCarry,
    },
    {
      algorithm: 'optimal',
      title: 'Optimal',
      description: 'The least loss, proved. Practical for a few dozen records.',
      steps: optimal,
    },
    {
      algorithm: 'sorted',
      title: 'Sorted start',
      description: 'Runs of k in sorted order: the quickest, and it loses the most.',
      steps: sorted,
    },
  ],
});
