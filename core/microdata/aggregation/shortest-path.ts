import type { Groups } from '../cost.ts';
import type { SquaredError } from './squared-error.ts';

/** Hansen and Mukherjee's method for one column: the best cut of the sorted values into runs of k to 2k − 1. Without weights, no grouping is better. */
export function shortestPath({ points: { values }, weights, count }: SquaredError, k: number): Groups {
  const order = Int32Array.from(values.keys()).sort((a, b) => values[a] - values[b]);
  const least = new Float64Array(count + 1).fill(Infinity, 1);
  const from = new Int32Array(count + 1);
  for (let start = 0; start < count; start++) {
    let [whole, mean, error] = [0, 0, 0];
    for (let end = start + 1; least[start] < Infinity && end <= Math.min(count, start + 2 * k - 1); end++) {
      const weight = weights?.[order[end - 1]] ?? 1;
      const away = values[order[end - 1]] - mean;
      error += (whole * weight * away * away) / (whole + weight);
      whole += weight;
      mean += (weight * away) / whole;
      if (end - start < k || least[start] + error >= least[end]) continue;
      least[end] = least[start] + error;
      from[end] = start;
    }
  }
  const groups: Groups = [];
  for (let end = count; end > 0; end = from[end]) groups.push([...order.subarray(from[end], end)]);
  return groups;
}
