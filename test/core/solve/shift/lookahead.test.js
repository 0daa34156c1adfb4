import { expect, test } from 'vitest';
import { evenCosts } from '../../../../core/solve/shift/model.ts';
import { Lookahead } from '../../../../core/solve/shift/pool/lookahead.ts';
import { ShiftSearch } from '../../../../core/solve/shift/search.ts';
import { THREADS } from '../../../../core/solve/shift/tuning.ts';
import { WorkCounter } from '../../../../core/solve/shift/work-counter.ts';
import { tableOf } from '../../../support/tables.js';

/** Tries to move each cell of a 12 × 12 table, twice over. A failure gives more room to the cells of its certificate. */
async function widen(threads) {
  const records = Array.from({ length: 144 }, (_, i) => `a${i % 12},b${Math.floor(i / 12)},${50 + i}`);
  const { problem } = (await tableOf(['a,b,v', ...records].join('\n'), { by: ['a', 'b'], value: 'v' })).table;
  const room = () => problem.value.map((_, cell) => cell % 3);
  const model = { matrix: problem.equations, above: room(), below: room(), cost: evenCosts(problem.cellCount) };
  const work = new WorkCounter();
  work.add(100 * THREADS.afterWork);
  using search = new ShiftSearch(model, {});
  using lookahead = new Lookahead(search, {}, threads, work);
  const outcomes = [];
  for (const amount of [2, -3]) {
    lookahead.begin({
      length: problem.cellCount,
      queryAt: (pinned) => (pinned % 7 === 0 ? undefined : { pinned, amount, pivots: 300 }),
    });
    for (let place = 0; place < problem.cellCount; place++) {
      const { status, shift, ray } = lookahead.outcomeAt(place) ?? {};
      outcomes.push({ status, shift, ray });
      for (const cell of ray?.indices ?? []) model.above[cell] = model.below[cell] = 4;
      lookahead.roomChanged(ray?.indices ?? []);
    }
  }
  return { outcomes, work: search.work + lookahead.pooledWork, isPooled: lookahead.pooledWork > 0 };
}

test('a loop that changes the room as it goes gets the same answers, and counts the same work, with any number of threads', async () => {
  const alone = await widen(1);
  expect(new Set(alone.outcomes.map(({ status }) => status))).toEqual(new Set([undefined, 'optimal', 'infeasible']));
  expect(await widen(3)).toEqual({ ...alone, isPooled: true });
});
