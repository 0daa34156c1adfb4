import type { Groups } from '../cost.ts';
import type { SquaredError } from './squared-error.ts';

/**
 * Hansen and Mukherjee's method for one column. It cuts the sorted values into runs of k to 2k − 1, as a shortest path
 * in which an arc is a run and its length is the run's squared error. Without weights, the result is optimal.
 */
export function shortestPath({ points: { values }, weights, count }: SquaredError, k: number): Groups {
  const order = Int32Array.from(values.keys()).sort((a, b) => values[a] - values[b]);
  const leastCost = new Float64Array(count + 1).fill(Infinity, 1);
  const predecessor = new Int32Array(count + 1);
  for (let start = 0; start < count; start++) {
    let [totalWeight, mean, error] = [0, 0, 0];
    for (let end = start + 1; leastCost[start] < Infinity && end <= Math.min(count, start + 2 * k - 1); end++) {
      const weight = weights?.[order[end - 1]] ?? 1;
      const difference = values[order[end - 1]] - mean;
      error += (totalWeight * weight * difference * difference) / (totalWeight + weight);
      totalWeight += weight;
      mean += (weight * difference) / totalWeight;
      if (end - start < k || leastCost[start] + error >= leastCost[end]) continue;
      leastCost[end] = leastCost[start] + error;
      predecessor[end] = start;
    }
  }
  const groups: Groups = [];
  for (let end = count; end > 0; end = predecessor[end]) groups.push([...order.subarray(predecessor[end], end)]);
  return groups;
}
