import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { ShiftCertifier } from '../../../../core/solve/shift/certifier.ts';
import { CircuitSimplex } from '../../../../core/solve/shift/circuits/circuit-simplex.ts';
import { Elimination } from '../../../../core/solve/shift/circuits/elimination.ts';
import { IndexQueue } from '../../../../core/solve/shift/circuits/index-queue.ts';
import { price, roomWithShare } from '../../../../core/solve/shift/model.ts';
import { LocalSimplex } from '../../../../core/solve/shift/simplex/simplex.ts';
import { entryAt, times } from '../../../../core/solve/sparse.ts';
import { roomOf } from '../../../../core/table/problem.ts';
import { surveys, tableOfSurvey } from '../../../support/surveys.js';
import { tableOf } from '../../../support/tables.js';

/** Both solvers on one table. `order` is that of the elimination, and the variables that are not in it are closed. */
function solversFor(problem, order, { shares, isFree } = {}) {
  const cost = problem.cost.map((amount, i) => 1 + (amount % 1000) + (i % 7));
  const model = { matrix: problem.equations, ...roomOf(problem), cost, shares };
  const [certifier, local] = [new ShiftCertifier(model), new LocalSimplex(model)];
  const close = (variable) => {
    certifier.open[variable] = 0;
    local.setOpen(variable, false);
  };
  for (const variable of cost.keys()) if (!order.includes(variable)) close(variable);
  const elimination = new Elimination(certifier.byColumn, Int32Array.from(order));
  return { model, local, close, elimination, circuits: new CircuitSimplex(model, certifier, elimination, isFree) };
}

const shuffled = (count, keys) =>
  Array.from({ length: count }, (_, i) => i).sort((a, b) => keys[a % keys.length] - keys[b % keys.length]);
const someKeys = fc.array(fc.nat(1000), { minLength: 61, maxLength: 61 });
const someMoves = fc.array(fc.tuple(fc.nat(), fc.constantFrom(0.13, 0.9, 2.3, -0.17, -0.83)), {
  minLength: 6,
  maxLength: 6,
});

function* movesOn({ value }, order, moves) {
  for (const [pick, share] of moves)
    yield [order[pick % order.length], share * (1 + value[order[pick % order.length]])];
}

const twoWay = async (codes) =>
  (
    await tableOf(['a,b,v', ...codes.map((pair) => `${[...pair]},50`)].join('\n'), {
      by: ['a', 'b'],
      value: 'v',
      rules: 'P(15)',
    })
  ).table.problem;

test('a table has as many circuits as inner cells, and each keeps every equation', async () => {
  const problem = await twoWay(['xp', 'xq', 'xr', 'yp', 'yq', 'yr']);
  const { rowCount, starts, columns, values } = solversFor(problem, [...problem.value.keys()]).elimination.circuits;
  expect(rowCount).toBe(6);
  for (let circuit = 0; circuit < rowCount; circuit++) {
    const shift = new Float64Array(problem.cellCount);
    for (let k = starts[circuit]; k < starts[circuit + 1]; k++) shift[columns[k]] = values[k];
    expect([values[starts[circuit]], Math.max(...times(problem.equations, shift).map(Math.abs))]).toEqual([1, 0]);
  }
});

test('the circuits make a move exactly when the local simplex does, and otherwise give a certificate', async () => {
  const tally = { optimal: 0, infeasible: 0, mended: 0 };
  await fc.assert(
    fc.property(surveys, someKeys, someMoves, fc.boolean(), async (survey, keys, moves, isFractional) => {
      const { problem } = (await tableOfSurvey(survey)).table;
      const order = shuffled(problem.cellCount, keys).slice(0, Math.ceil(0.9 * problem.cellCount));
      const shares = problem.value.map((_, i) => (isFractional && i % 3 === 0 ? 0.55 : 1));
      const { model, local, circuits, close } = solversFor(problem, order, { shares });
      function agreed(pinned, amount, terms) {
        const found = circuits.solve(pinned, amount, 1000, terms);
        const outcome = found === 'blocked' ? circuits.certificate(pinned, amount) : found;
        expect(outcome.status).toBe(local.solve(pinned, amount, 100_000).status);
        tally[outcome.status]++;
        for (const [i, cell] of outcome.shift?.indices.entries() ?? []) {
          const room = (outcome.shift.values[i] > 0 ? model.above : model.below)[cell];
          const most = cell === pinned ? room : roomWithShare(room, shares[cell], Math.abs(amount));
          expect(Math.abs(outcome.shift.values[i])).toBeLessThanOrEqual(most + 1e-9 * Math.abs(amount));
        }
        return outcome.shift;
      }
      for (const [pinned, amount] of movesOn(problem, order, moves)) {
        const start = agreed(pinned, amount);
        const lost = start?.indices.findLast((cell) => cell !== pinned);
        if (lost === undefined) continue;
        close(lost);
        const mended = agreed(pinned, amount, { start });
        if (mended) expect([entryAt(mended, lost), ++tally.mended > 0]).toEqual([0, true]);
      }
    }),
    { numRuns: 120 },
  );
  expect(Math.min(...Object.values(tally))).toBeGreaterThan(50);
});

test('where every variable has a price, the circuits reach the optimum of the local simplex', async () => {
  let compared = 0;
  await fc.assert(
    fc.property(surveys, someKeys, someMoves, async (survey, keys, moves) => {
      const { problem } = (await tableOfSurvey(survey)).table;
      const order = shuffled(problem.cellCount, keys);
      const { model, local, circuits } = solversFor(problem, order, { isFree: new Uint8Array(problem.cellCount) });
      for (const [pinned, amount] of movesOn(problem, order, moves)) {
        const [ours, theirs] = [circuits.solve(pinned, amount, 5000), local.solve(pinned, amount, 100_000)];
        expect(ours.status === 'optimal').toBe(theirs.status === 'optimal');
        if (!theirs.shift) continue;
        const [cost, expected] = [ours, theirs].map(({ shift: { indices, values } }) =>
          indices.reduce((sum, cell, i) => {
            const share = (values[i] > 0 ? model.above : model.below)[cell] / Math.abs(amount);
            return sum + (cell === pinned ? 0 : price(model.cost[cell], share) * Math.abs(values[i] / amount));
          }, 0),
        );
        expect(Math.abs(cost - expected)).toBeLessThanOrEqual(1e-5 * Math.max(1, expected));
        compared++;
      }
    }),
    { numRuns: 120 },
  );
  expect(compared).toBeGreaterThan(200);
});

test('a shift leaves out the cells that it had better avoid, where it can', async () => {
  const problem = await twoWay(['xp', 'xq', 'xr', 'yp', 'yq', 'yr', 'zp', 'zq', 'zr']);
  const inner = [...problem.value.keys()].filter((cell) => problem.value[cell] === 50);
  const { circuits } = solversFor(problem, inner);
  const avoided = circuits.solve(inner[8], 1, 100).shift.indices.filter((cell) => cell !== inner[8]);
  expect(avoided).toHaveLength(3);
  const { shift } = circuits.solve(inner[8], 1, 100, { avoided });
  expect(shift.indices.filter((cell) => avoided.includes(cell))).toHaveLength(0);
});

test('a queue gives up its numbers in order, from either end', async () => {
  await fc.assert(
    fc.property(fc.array(fc.nat(4999)), (numbers) => {
      const queue = new IndexQueue(5000);
      const ascending = [...new Set(numbers)].sort((a, b) => a - b);
      for (const [take, expected] of [
        ['takeLeast', ascending],
        ['takeGreatest', ascending.toReversed()],
      ]) {
        for (const number of numbers) queue.add(number);
        expect([...expected, -1].map(() => queue[take]())).toEqual([...expected, -1]);
      }
    }),
  );
});
