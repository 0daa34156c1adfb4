// The algorithms of microaggregation. docs/records.md defines its loss.
import { message } from '../../messages/message.ts';
import type { Algorithm, Context } from '../algorithm.ts';
import { generateColumns } from '../column-generation/generation.ts';
import { cheapestOf, costOfAll } from '../cost.ts';
import { generateColumnsByNeighbourhood, improve } from '../search/improve.ts';
import { LocalSearch } from '../search/local-search.ts';
import { Partition } from '../search/partition.ts';
import { mdav, variableMdav } from './mdav.ts';
import { shortestPath } from './shortest-path.ts';
import type { SquaredError } from './squared-error.ts';
import { COLUMN_WORK, GAMMAS, MOST_AT_ONCE, MOST_FOR_SEVERAL_STARTS } from './tuning.ts';

type Aggregation = Algorithm<SquaredError>;

function severalStarts(cost: SquaredError, context: Context) {
  const gammas = context.effort !== 'fast' && cost.count <= MOST_FOR_SEVERAL_STARTS ? GAMMAS : [];
  return [mdav(cost, context), ...gammas.map((gamma) => variableMdav(cost, gamma, context))];
}

export const fixedSize: Aggregation = { starts: (cost, context) => [mdav(cost, context)] };

export const variableSize: Aggregation = {
  starts: (cost, context) => GAMMAS.map((gamma) => variableMdav(cost, gamma, context)),
};

export const oneColumn = {
  objection: ({ points }) => (points.width > 1 ? message('grouping.shortest-path-needs-one-column') : undefined),
  starts: (cost, { k }) => [shortestPath(cost, k)],
  improve: (cost, [groups]) => ({ groups, bound: cost.weights ? undefined : costOfAll(cost, groups) }),
} satisfies Aggregation;

export const auto: Aggregation = {
  starts: (cost, context) => (cost.points.width === 1 ? oneColumn.starts : severalStarts)(cost, context),
  improve: (cost, starts, context) =>
    (cost.points.width === 1 && !cost.weights ? oneColumn.improve : improve)(cost, starts, context),
};

export const columnGeneration: Aggregation = {
  starts: severalStarts,
  improve(cost, starts, context) {
    const work = COLUMN_WORK[context.effort] * context.workFraction;
    if (cost.count <= MOST_AT_ONCE) return generateColumns(cost, starts, context, { work });
    const search = new LocalSearch(new Partition(cost, cheapestOf(cost, starts), context.k), context);
    generateColumnsByNeighbourhood(search, context, work);
    return { groups: search.partition.groups };
  },
};
