import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { WitnessCheck } from '../../../../core/audit/witness-check.ts';
import { Walk } from '../../../../core/solve/shift/walk.ts';
import { transpose } from '../../../../core/solve/sparse.ts';
import { roomOf } from '../../../../core/table/problem.ts';
import { surveys, tableOfSurvey } from '../../../support/surveys.js';
import { byCell, tableOf } from '../../../support/tables.js';

const walkOn = (problem, cost) =>
  new Walk({ matrix: problem.equations, ...roomOf(problem), cost }, transpose(problem.equations));

test('whatever a walk finds is a sound witness of open cells, and it leaves nothing behind for the next', async () => {
  let found = 0;
  await fc.assert(
    fc.property(surveys, fc.integer({ min: -50, max: 50 }), async (survey, amount) => {
      fc.pre(amount !== 0);
      const { problem } = (await tableOfSurvey(survey)).table;
      const open = problem.status.map((_, cell) => Number(cell % 7 !== 3));
      const walk = walkOn(
        problem,
        problem.cost.map((cost) => cost + 1),
      );
      for (const cell of [...open.keys()].slice(-10)) {
        const { shift } = walk.solve(cell, amount, open, { work: 20_000, enough: 0.5 });
        if (!shift) continue;
        found++;
        expect(new WitnessCheck(problem, open).admit(shift)).toBeTypeOf('object');
        expect(shift.values[shift.indices.indexOf(cell)]).toBe(amount);
      }
    }),
  );
  expect(found).toBeGreaterThan(100);
});

test('it finds the one cheap cube in a table of 30 × 20 × 5', async () => {
  const codes = (count) => Array.from({ length: count }, (_, i) => i);
  const records = codes(30).flatMap((a) => codes(20).flatMap((b) => codes(5).map((c) => [a, b, c, 9])));
  const { table } = await tableOf(`a,b,c,v\n${records.join('\n')}`, { by: ['a', 'b', 'c'], value: 'v' });
  const names = Object.keys(byCell(table));
  const corners = names.filter((name) => /^(2|27)\|(5|16)\|(0|3)$/.test(name));
  const cost = Float64Array.from(names, (name) => (corners.includes(name) ? 1 : 100));
  const { shift } = walkOn(table.problem, cost).solve(
    names.indexOf(corners[0]),
    4,
    new Uint8Array(names.length).fill(1),
    { work: 20_000, enough: 10 },
  );
  expect(Array.from(shift.indices, (cell) => names[cell])).toEqual(corners);
});
