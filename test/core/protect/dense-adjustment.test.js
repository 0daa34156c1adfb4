import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { goalOf } from '../../../core/protect/adjustment/goal.ts';
import { Splitting } from '../../../core/protect/adjustment/splitting.ts';
import { cta, expectAdjusted } from '../../support/adjusted.js';
import { boxLines } from '../../support/jj.js';
import { hasReference, reference } from '../../support/reference.js';
import { jjTable, protect } from '../../support/tables.js';

describe.skipIf(!hasReference)('a dense table', () => {
  const adjusted = (name, options, rest) =>
    protect(jjTable(readFileSync(reference(`cases/jj/csplib/${name}.jj`), 'utf8'), { method: cta(options), ...rest }));

  test.each(['unit', 'value'])('has a table after two steps, before any solve, with the cost %s', async (cost) => {
    const result = await adjusted('hier16', { workLimit: 2 }, { cost });
    expectAdjusted(result);
    expect(result.report.stopped).toBe('time-limit');
  });

  test('ends well below the loss of the greedy directions', async () => {
    const [auto, greedy] = await Promise.all(
      ['auto', 'lp'].map((algorithm) => adjusted('hier16', { algorithm }, { cost: 'unit' })),
    );
    expectAdjusted(auto);
    expect(auto.report.loss).toBeLessThan(0.95 * greedy.report.loss);
  });

  test('keeps to the one direction that is allowed', async () => {
    const { table, claim } = await adjusted('hier13', { directions: 'up', effort: 'fast' });
    const { value, upperLevel } = table.problem;
    expect(upperLevel.every((level, cell) => level === 0 || claim.published[cell] >= value[cell] + level)).toBe(true);
  });
});

test('splitting is not used on a table with fewer equations than cells', async () => {
  const { table } = await jjTable([...boxLines([14, 14, 14], 1)].join(''));
  const goal = goalOf(table.problem, { distance: 'l1', directions: 'any', fixTotals: false });
  expect(Splitting.of(goal, () => false)).toBeUndefined();
});
