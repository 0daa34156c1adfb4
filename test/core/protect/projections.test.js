import { expect, test } from 'vitest';
import { measureAt } from '../../../core/rules/measures.ts';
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
])('a large table of tied measures is proved by witnesses that move few of them (%s, %s)', async (pattern, guard) => {
  const options = { by: ['a', 'b'], measures: ['costs', 'wages', 'other', 'sales'], pattern, rules: 'P(15)' };
  const { table, report, claim } = await protect(tableOf(survey(), { ...options, method: { effort: 'fast', guard } }));
  expect(report).toMatchObject({ safe: true, identities: ['costs = wages + other', 'costs ≤ sales'] });
  expect(table.ties.moving).toHaveLength(5);
  const measuresMoved = ({ indices }) =>
    new Set([...indices].flatMap((cell) => measureAt(table, cell)?.firstCell ?? [])).size;
  expect(claim.witnesses.length).toBeGreaterThan(100);
  expect(claim.witnesses.filter((witness) => measuresMoved(witness) <= 2).length).toBeGreaterThan(
    0.95 * claim.witnesses.length,
  );
});
