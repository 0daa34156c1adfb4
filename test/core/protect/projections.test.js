import { expect, test } from 'vitest';
import { Reduction } from '../../../core/protect/suppression/problem/reduction.ts';
import { PricedSearch } from '../../../core/protect/suppression/search/priced-search.ts';
import { Workspace } from '../../../core/protect/suppression/workspace.ts';
import { measureAt } from '../../../core/rules/measures.ts';
import { Budget } from '../../../core/solve/budget.ts';
import { loadHighs } from '../../../core/solve/highs/runtime.ts';
import { randomNumbers } from '../../../core/solve/random.ts';
import { protect, tableOf } from '../../support/tables.js';

/** Large enough to be searched one measure at a time. Wages have a decimal, and sales always exceed costs. */
function survey() {
  const random = randomNumbers(5);
  const amount = () => Math.ceil(10 / (0.004 + random()));
  const records = Array.from({ length: 7000 }, () => {
    const [wages, other] = [amount() + 0.5, amount()];
    const costs = wages + other;
    return [
      Math.floor(36 * random()),
      Math.floor(32 * random()),
      wages,
      other,
      costs,
      Math.ceil(costs * (1 + random())),
    ];
  });
  return ['a,b,wages,other,costs,sales', ...records].join('\n');
}

test.each([
  ['shared', 'full'],
  ['separate', 'strict'],
])(
  'in a large table of tied measures, cells are paid for by witnesses that move few of them (%s, %s)',
  async (pattern, guard) => {
    const options = { by: ['a', 'b'], measures: ['costs', 'wages', 'other', 'sales'], pattern, rules: 'P(15)' };
    const built = await tableOf(survey(), { ...options, method: { effort: 'fast', guard } });
    const { table, report } = await protect(built);
    expect(report).toMatchObject({ safe: true, identities: ['costs = wages + other', 'costs ≤ sales'] });
    expect(table.ties.moving).toHaveLength(5);

    const context = { highs: await loadHighs(), budget: new Budget(), secret: new Uint8Array(32) };
    using workspace = new Workspace(new Reduction(table, guard), context);
    const moves = workspace.duties.levelMoves().slice(0, 200);
    const search = new PricedSearch(workspace, moves.length);
    const measuresMoved = [];
    function* countMeasures({ cell, amount }) {
      const { shift } = yield* search.search({ pinned: cell, amount });
      const firstCells = [...shift.indices].flatMap(
        (moved) => measureAt(table, workspace.reduction.original(moved))?.firstCell ?? [],
      );
      measuresMoved.push(new Set(firstCells).size);
    }
    workspace.scheduler.runOneByOne(moves.map(countMeasures));
    expect(measuresMoved).toHaveLength(200);
    expect(measuresMoved.filter((count) => count <= 2).length).toBeGreaterThan(0.95 * 200);
  },
);
