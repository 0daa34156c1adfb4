import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { infeasibilityByInteriorPoint } from '../../../core/solve/interior/inexact-cut.ts';
import { randomNumbers } from '../../../core/solve/random.ts';
import { LocalSimplex } from '../../../core/solve/shift/simplex/simplex.ts';
import { roomOf } from '../../../core/table/problem.ts';
import { boxLines } from '../../support/jj.js';
import { jjTable, protect } from '../../support/tables.js';

test('an inexact cut never rules out a feasible shift, and a small duality gap certifies most infeasible ones', async () => {
  const { problem } = (await jjTable([...boxLines([4, 4, 4], 3)].join(''))).table;
  const model = { matrix: problem.equations, ...roomOf(problem), cost: problem.cost };
  const tally = { infeasible: 0, optimal: 0, certified: 0 };
  await fc.assert(
    fc.property(fc.nat(), fc.nat(problem.cellCount - 1), fc.constantFrom(-40, 40, 400), (seed, pinned, amount) => {
      fc.pre(Math.abs(amount) <= (amount < 0 ? model.below : model.above)[pinned]);
      const random = randomNumbers(seed);
      const open = Uint8Array.from(problem.value, (_, cell) => cell === pinned || random() < 0.55);
      const simplex = new LocalSimplex(model);
      for (const [cell, isOpen] of open.entries()) simplex.setOpen(cell, isOpen === 1);
      const { status } = simplex.solve(pinned, amount, 100_000);
      const certificates = [1e-1, 1e-6].map(
        (dualityGap) =>
          infeasibilityByInteriorPoint({ model, open }, pinned, amount, dualityGap, () => false).certificate,
      );
      if (status === 'optimal') expect(certificates).toEqual([undefined, undefined]);
      tally[status]++;
      tally.certified += Number(certificates[1] !== undefined);
    }),
    { numRuns: 80 },
  );
  expect(Math.min(tally.optimal, tally.infeasible)).toBeGreaterThan(5);
  expect(tally.certified).toBeGreaterThan(0.9 * tally.infeasible);
});

test.each(['suppress', 'interval'])(
  'with inexact cuts, the bound of %s stays below every safe result',
  async (name) => {
    const text = [...boxLines([5, 5, 5], 1)].join('');
    const reports = [];
    for (const inexactCuts of [false, true])
      reports.push((await protect(jjTable(text, { method: { name, inexactCuts } }))).report);
    expect(reports[1].lowerBound).toBeGreaterThan(0);
    expect(reports[1].lowerBound).toBeLessThanOrEqual(Math.min(...reports.map(({ loss }) => loss)));
  },
);
