import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { audit } from '../../../core/methods/tables/index.ts';
import { auditPattern } from '../../../core/service/index.ts';
import { membersOf } from '../../../core/table/equations.ts';
import { codesAt } from '../../../core/table/layout.ts';
import { cellsWithStatus, Status } from '../../../core/table/problem.ts';
import { hasItsLevels, moves } from '../../support/reader.js';
import { hiddenIn, hiding, protect, tableOf } from '../../support/tables.js';

/** One row. Each cell is a list of amounts, or of [firm, amount]. */
function row(cells, options) {
  const records = Object.entries(cells).flatMap(([code, amounts]) =>
    amounts.map((amount, i) => [code, ...(Array.isArray(amount) ? amount : [`${code}${i}`, amount])]),
  );
  return tableOf(`a,firm,v\n${records.join('\n')}`, { value: 'v', ...options });
}
const many = (count, amount = 1) => Array(count).fill(amount);
async function judged(building, names) {
  const { table, job } = await building;
  return auditPattern(table, job, hiding(table, names));
}

test('two singletons that hide each other are exposed to each other, and get a third cell', async () => {
  const table = row({ x: [100], y: [90], z: many(9, 10), w: many(9, 20) }, { rules: 'P(15)' });
  expect(await judged(table, ['x', 'y'])).toMatchObject({
    safe: false,
    underProtected: 0,
    exposedToInsider: 2,
    insiders: [{ cell: 'a=x', insiderCells: ['a=y'] }, { cell: 'a=y' }],
  });
  expect(hiddenIn(await protect(table))).toEqual(['x', 'y', 'z']);
});

test('counts 1, 1, 7, 1 under a known 10: hiding only the three 1s gives each away', async () => {
  const table = row({ w: [1], x: [1], y: many(7), z: [1] }, { value: undefined, rules: 'FREQ(2,30)' });
  expect(await judged(table, ['w', 'x', 'z'])).toMatchObject({ safe: false, underProtected: 3 });
  expect(hiddenIn(await protect(table))).toEqual(['w', 'x', 'y', 'z']);
});

test.each(['auto', 'optimal', 'paths', 'three-phase', 'benders'])(
  'counts 15, 5, 3 with a threshold of 11: %s hides a third cell, since 5 + 3 is under it',
  async (algorithm) => {
    const table = row(
      { x: many(15), y: many(5), z: many(3) },
      { value: undefined, rules: 'FREQ(11,30)', method: { algorithm } },
    );
    expect(await judged(table, ['y', 'z'])).toMatchObject({
      underProtected: 0,
      unions: [{ total: 'a=Total', cells: ['a=y', 'a=z'] }],
    });
    expect(hiddenIn(await protect(table))).toEqual(['x', 'y', 'z']);
  },
);

test('{90, 5} and {3, 1} under (2, 80) are still dominated together', async () => {
  const table = row({ x: [90, 5], y: [3, 1], z: many(10, 20) }, { rules: 'NK(2,80)' });
  expect(await judged(table, ['x', 'y'])).toMatchObject({ safe: false, exposedUnions: 1 });
  expect(await judged(table, ['x', 'y', 'z'])).toMatchObject({ safe: true });
});

test("one firm's amounts are added first, even where no top list shows them", async () => {
  // In each cell the holding is only the fourth largest. Pooled, it has 27 of 117.
  const cell = [10, 10, 10, ['holding', 9]];
  const cells = { x: cell, y: cell, z: cell, w: many(40, 10) };
  expect(await judged(row(cells, { rules: 'NK(1,20)', contributor: 'firm' }), ['x', 'y', 'z'])).toMatchObject({
    underProtected: 0,
    exposedUnions: 1,
  });
  expect(await judged(row(cells, { rules: 'NK(1,20)' }), ['x', 'y', 'z'])).toMatchObject({ safe: true });
});

test('an insider knows every cell that is theirs alone', async () => {
  const cells = { x: [['f', 50]], y: [['f', 50]], z: [40, 40], w: many(30, 10) };
  const exposed = async (contributor) =>
    (await judged(row(cells, { rules: 'FREQ(3,10)', contributor }), ['x', 'y', 'z'])).insiders;
  expect(await exposed('firm')).toEqual([{ cell: 'a=z', insiderCells: ['a=x', 'a=y'] }]);
  expect(await exposed(undefined)).toEqual([]);
});

test('in a ready-made table, cells of count 1 on one chain of totals are one insider', async () => {
  const { table } = await tableOf('a,n,v\n11,1,50\n21,1,60\n22,7,70', {
    value: 'v',
    count: 'n',
    rules: 'FREQ(3,10)',
    variables: [{ name: 'a', hierarchy: { digits: [1, 1] } }],
  });
  expect([...table.contributions.sole]).toEqual([-1, 0, 0, -1, 1, -1]);
});

test('evidence for intervals alone does not pass as full', async () => {
  const method = { guard: 'intervals' };
  const insiders = await protect(row({ x: [100], y: [90], z: many(9, 10) }, { rules: 'P(15)', method }));
  expect(audit(insiders.table, insiders.claim, 'full').fault).toBe('no witness keeps a=x from an insider');
  const union = await protect(
    row({ x: many(15), y: many(5), z: many(3) }, { value: undefined, rules: 'FREQ(11,30)', method }),
  );
  expect(audit(union.table, union.claim, 'full').fault).toContain('hidden parts of a=Total');
  // Hiding a cell that no witness moves helps nobody.
  expect(audit(union.table, { ...union.claim, hidden: hiding(union.table, ['x', 'y', 'z']) }, 'full').safe).toBe(false);
});

test('when the cells that would stop an insider must be published, they are named', async () => {
  const overrides = ['z', 'Total'].map((code) => ({ cell: [code], status: 'publish' }));
  const { report, obstacles } = await protect(
    row({ x: [100], y: [90], z: many(9, 10) }, { rules: 'P(15)', overrides }),
  );
  expect(obstacles.map(({ threat }) => threat)).toEqual(['union', 'insider']);
  expect(report.reason).toMatch(/known sum that fails the rules.*\(a=Total\), \(a=z\)\. Let one of them be hidden/);
});

test('on random patterns of tables with holdings, the audit finds just what a plain reading of the records finds', async () => {
  const code = fc.constantFrom('p', 'q', 'r');
  const record = fc.tuple(code, code, fc.integer({ min: 1, max: 9 }), fc.constantFrom(1, 5, 8, 20, 90));
  const found = { insiders: 0, unions: 0 };
  await fc.assert(
    fc.property(
      fc.array(record, { minLength: 12, maxLength: 30 }),
      fc.array(fc.boolean(), { minLength: 16, maxLength: 16 }),
      async (records, chosen) => {
        const { table, job } = await tableOf(`a,b,firm,v\n${records.join('\n')}`, {
          by: ['a', 'b'],
          value: 'v',
          contributor: 'firm',
          rules: 'P(20)',
          method: { guard: 'singletons' },
        });
        const { problem, layout } = table;
        const sensitive = cellsWithStatus(problem, Status.sensitive);
        const hidden = problem.status.map((status, cell) => Number(status === Status.sensitive || chosen[cell]));
        const recordsIn = (cell) =>
          records.filter((record) =>
            codesAt(layout, layout.keys[cell]).every((code, d) => code === 'Total' || code === record[d]),
          );
        const firmsIn = (cells) => Map.groupBy(cells.flatMap(recordsIn), ([, , firm]) => firm);
        const fails = (cells) => {
          const [first, , ...others] = [...firmsIn(cells).values()]
            .map((group) => group.reduce((sum, [, , , v]) => sum + v, 0))
            .sort((a, b) => b - a);
          return 20 * first > 100 * others.reduce((sum, v) => sum + v, 0);
        };
        const owned = (firm) =>
          [...hidden.keys()].filter((cell) => [...firmsIn([cell]).keys()].join() === String(firm));
        const moving = new Set([...hidden.keys()].filter((cell) => moves(problem, hidden, [cell])));
        const insiders = sensitive.filter(
          (cell) =>
            moving.has(cell) &&
            [...new Set(records.map(([, , firm]) => firm))]
              .map(owned)
              .some((held) => held.length > 0 && !held.includes(cell) && !moves(problem, hidden, [cell], held)),
        );
        const unions = Array.from(problem.equations.rhs).filter((_, line) => {
          const [total, ...parts] = membersOf(problem.equations, line);
          const union = parts.filter((part) => sensitive.includes(part));
          if (union.length > 1 && fails(union) && !moves(problem, hidden, union)) return true;
          return !moving.has(total) && fails(parts.filter((part) => moving.has(part)));
        });
        expect(await auditPattern(table, job, hidden)).toMatchObject({
          underProtected: sensitive.filter((cell) => !hasItsLevels(problem, hidden, cell)).length,
          exposedToInsider: insiders.length,
          exposedUnions: unions.length,
        });
        found.insiders += insiders.length;
        found.unions += unions.length;
        expect((await protect({ table, job })).report.reason).toBeUndefined();
      },
    ),
    { numRuns: 40 },
  );
  expect(Math.min(found.insiders, found.unions)).toBeGreaterThan(10);
});
