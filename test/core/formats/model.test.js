import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { readMps } from '../../../core/formats/model/read-mps.ts';
import { mathOptLines, mpsLines } from '../../../core/formats/model/write.ts';
import { loadHighs } from '../../../core/solve/highs/runtime.ts';
import { solveModel } from '../../../core/solve/model/solvers.ts';
import { memoryFiles } from '../../support/files.js';
import { denseModel, randomModel } from '../../support/models.js';

const highs = await loadHighs();
const read = (text) => readMps(memoryFiles({ 'm.mps': text }), 'm.mps');
const FREE = `NAME demo
OBJSENSE MAX
ROWS
 N gain
 L cap
 E mix
 G floor
COLUMNS
 a gain 2 cap 1
 a mix 1
 m 'MARKER' 'INTORG'
 b gain 1.5D0 floor 1
 m 'MARKER' 'INTEND'
 c mix -1
RHS
 rhs cap 8 gain -3
 rhs mix 4
RANGES
 r cap 5 mix -2
BOUNDS
 UP b b 7
 UP b c -1
ENDATA
`;

test('senses, ranges, markers and bounds are read as the format has them', async () => {
  const { model, ...names } = await read(FREE);
  expect(names).toEqual({ variables: ['a', 'b', 'c'], rows: ['cap', 'mix', 'floor'], sense: -1 });
  expect(['rowLower', 'rowUpper', 'lower', 'upper', 'cost', 'integer'].map((key) => [...model[key]])).toEqual([
    ...[
      [3, 2, 0],
      [8, 4, Infinity],
      [0, 0, -Infinity],
      [Infinity, 7, -1],
      [-2, -1.5, 0],
      [0, 1, 0],
    ],
  ]);
  expect(model.offset).toBe(-3);
});

test('in fixed columns, names may have spaces', async () => {
  const lines = [
    'ROWS',
    ' N  the cost',
    ' G  row one',
    'COLUMNS',
    '    my x      the cost  3              row one   2',
  ];
  const { variables, rows, model } = await read([...lines, 'ENDATA'].join('\r\n'));
  expect([variables, rows, [...model.cost], [...model.matrix.values]]).toEqual([['my x'], ['row one'], [3], [2]]);
});

test.each([
  [' a mix 1', ' a nix 1', /line 10: there is no row "nix"\. Add it/],
  [' a mix 1', ' a mix one', /line 10: "one" is not a number/],
  [' a mix 1', ' a cap 1', /line 10: "a" is in the same row twice/],
  [' G floor', ' G cap', /line 7: the row "cap" is named twice/],
  ['ENDATA', 'QUADOBJ\n a b 1\nENDATA', /line 24: only squares/],
  ['ENDATA', 'QUADOBJ\n a a 1\nENDATA', /not convex/],
  ['ENDATA', 'SOS\nENDATA', /line 23: the section SOS is not supported/],
  ['ENDATA', '', /ends without ENDATA/],
])('%j changed to %j is refused by its place', async (from, to, message) => {
  await expect(read(FREE.replace(from, to))).rejects.toThrow(message);
});

test('a written model reads back with the same optimum, whatever its labels', async () => {
  await fc.assert(
    fc.asyncProperty(fc.nat(), fc.constantFrom(0, 0.5), async (seed, quadraticFraction) => {
      const { model, optimum } = randomModel(seed, { quadraticFraction });
      const text = [...mpsLines({ ...model, offset: 5 }, () => 'Zürich, "x"\n')].join('');
      expect(solveModel((await read(text)).model, 'ipm', { highs }).point.objective).toBeCloseTo(optimum + 5, 3);
      expect(text).toMatch(/^\* CONFIDENTIAL[ -~\n]*$/);
    }),
    { numRuns: 30 },
  );
});

test('MathOptFormat has each function in its set', () => {
  const parts = { rows: [[[1, -2], 1, 4]], cost: [3, 0], lower: [-Infinity, 0], upper: [Infinity, 6] };
  const model = denseModel({ ...parts, quadratic: Float64Array.of(0, 2), integer: Uint8Array.of(0, 1) });
  const file = JSON.parse([...mathOptLines(model, () => undefined)].join(''));
  expect(file).toMatchObject({ version: { major: 1 }, variables: [{ name: 'x0' }, { name: 'x1' }] });
  expect(file.description).toContain('CONFIDENTIAL');
  expect(file.objective.function).toMatchObject({
    affine_terms: [{ coefficient: 3, variable: 'x0' }],
    quadratic_terms: [{ coefficient: 2, variable_1: 'x1', variable_2: 'x1' }],
  });
  expect(file.constraints.map((constraint) => [constraint.function.type, constraint.set])).toEqual([
    ['ScalarAffineFunction', { type: 'Interval', lower: 1, upper: 4 }],
    ['Variable', { type: 'Interval', lower: 0, upper: 6 }],
    ['Variable', { type: 'Integer' }],
  ]);
});
