import { existsSync, statSync } from 'node:fs';
import { expect, test } from 'vitest';
import { cellward, hasFileModes } from '../support/cli.js';
import { scratch } from '../support/files.js';
import { boxLines } from '../support/jj.js';

const BOX = { 'p.jj': [...boxLines([8, 9], 2)].join('') };
const SMALL = 'ROWS\n N z\n G need\nCOLUMNS\n =x z 2 need 1\nRHS\n r need 3\nBOUNDS\n UP b =x 9\nENDATA\n';

test.each([
  [['--method', 'cta'], 'auto'],
  [['--method', 'cta', '--distance', 'linf', '--directions', 'up'], 'ipm'],
  [['--method', 'cta', '--distance', 'mixed', '--directions', 'up'], 'admm'],
])('the model of %j, solved by %s, has the objective that protect reports', (flags, algorithm) => {
  const { at, read } = scratch(BOX);
  expect(cellward(['model', at('p.jj'), ...flags, '--out', at('m.mps')]).stderr).toContain('confidential');
  if (hasFileModes) expect(statSync(at('m.mps')).mode & 0o777).toBe(0o600);
  cellward(['protect', at('p.jj'), ...flags, '--out', at('out.csv'), '--report', at('r.json')]);
  const { status, stdout } = cellward(['solve', at('m.mps'), '--algorithm', algorithm]);
  expect([status, JSON.parse(stdout).objective]).toEqual([0, expect.closeTo(JSON.parse(read('r.json')).objective, 3)]);
});

test('solve writes the values, and names a conflict', () => {
  const { at, read } = scratch({ 'a.mps': SMALL, 'b.mps': SMALL.replace('=x 9', '=x 1') });
  const solve = (...args) => JSON.parse(cellward(['solve', ...args]).stdout);
  expect(solve(at('a.mps'), '--out', at('x.csv'))).toMatchObject({ status: 'optimal', objective: 6 });
  expect(read('x.csv')).toBe("variable,value\n'=x,3\n");
  expect(solve(at('b.mps'), '--algorithm', 'ipm')).toMatchObject({
    status: 'infeasible',
    conflict: { rows: ['need'], variables: ['=x'] },
  });
});

test('what has no model, or no solver, is refused with a way out', () => {
  const { at } = scratch(BOX);
  const refusal = (...args) => {
    const { status, stderr } = cellward(args);
    return `${status} ${stderr}`;
  };
  expect(refusal('model', at('p.jj'), '--out', at('m.mps'))).toMatch(/^2 .*Adjustment and rounding have one/);
  expect(refusal('model', at('p.jj'), '--method', 'cta', '--out', at('m.lp'))).toMatch(/^2 .*\.mps/);
  expect([at('m.mps'), at('m.lp')].filter(existsSync)).toEqual([]);
  cellward(['model', at('p.jj'), '--method', 'round', '--out', at('m.mps')]);
  expect(refusal('solve', at('m.mps'), '--algorithm', 'ipm')).toMatch(/^2 .*integer variables.*Use "highs"/);
});
