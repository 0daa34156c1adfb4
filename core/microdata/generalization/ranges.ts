import type { RecordSet } from '../records.ts';
import type { Treatment } from '../treatment.ts';
import { axisOf } from './axes.ts';
import { greedySearch } from './greedy.ts';
import { Spread } from './spread.ts';

/** Generalization: each key shows the range, the set or the node of its hierarchy that its group spans. */
export function ranges({ keys, count }: RecordSet): Treatment<Spread> {
  const axes = keys.map(axisOf);
  const cost = new Spread(
    axes,
    new Int32Array(count).map((_, record) => record),
  );
  return {
    cost,
    dividers: [],
    worst: count * keys.reduce((sum, { weight }) => sum + weight, 0),
    lossPerCost: 1,
    isExact: true,
    quick: greedySearch,
    publish(groups) {
      const columns = axes.map((axis, j) => {
        const shown = groups.map(axis.show);
        return {
          texts: shown.map(({ text }) => text),
          centres: keys[j].kind === 'number' ? Float64Array.from(shown, ({ centre }) => centre as number) : undefined,
          loss: (100 * groups.reduce((sum, members) => sum + members.length * cost.coverageOf(j, members), 0)) / count,
        };
      });
      return { columns, cost: columns.reduce((sum, { loss }, j) => sum + (keys[j].weight * loss * count) / 100, 0) };
    },
  };
}
