// The command line against outside cases, and before the outside judge.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { cellward } from '../support/cli.js';
import { scratch } from '../support/files.js';
import { generate, hasReference, judge, judgeInsiders, reference } from '../support/reference.js';

const rows = (text) =>
  text
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(',').map((field) => field.replaceAll('"', '').trim()));

describe.skipIf(!hasReference)('with the reference folder', () => {
  test("τ-Argus's sample gives its values and its 9 sensitive cells, for less loss", () => {
    const { at, read } = scratch();
    const sample = (name) => reference(`cases/argus/sample/${name}`);
    const table = [
      sample('tau_testW.asc'),
      '--metadata',
      sample('Tau_TestW.rda'),
      '--by',
      'Size,Region',
      '--value',
      'Var2',
      '--rule',
      'P(15,1)',
    ];
    const theirs = rows(readFileSync(sample('Simple2D.txt'), 'utf8'));

    expect(cellward(['tabulate', ...table, '--out', at('all.csv')]).status).toBe(0);
    const ours = rows(read('all.csv')).slice(1);
    expect(
      ours.map(([size, region, value, , status]) => [
        size,
        region,
        status === 'empty' ? '-' : value,
        status === 'sensitive',
      ]),
    ).toEqual(theirs.map(([size, region, value, status]) => [size, region, value, status === '3']));
    expect(
      ours
        .filter((row) => row[4] === 'sensitive')
        .map((row) => row[6])
        .sort(),
    ).toEqual([...Array(7).fill('0.75'), '1288.15', '0.75'].sort());

    expect(cellward(['protect', ...table, '--out', at('out.csv'), '--report', at('r.json')]).status).toBe(0);
    expect(JSON.parse(read('r.json'))).toMatchObject({ cells: 162, sensitive: 9 });
    expect(JSON.parse(read('r.json')).loss).toBeLessThanOrEqual(2_524_351);
    const published = new Map(rows(read('out.csv')).map(([size, region, value]) => [`${size}|${region}`, value]));
    for (const [size, region, value, status] of theirs.filter((row) => row[2] !== '-')) {
      expect(status === '3' ? ['x'] : ['x', value]).toContain(published.get(`${size}|${region}`));
    }
  });

  test("τ-Argus's published pattern for DEP_ACTIVITE leaves 8 cells under-protected", () => {
    const { status, stdout, stderr } = cellward(['audit', reference('cases/jj/DEP_ACTIVITE_jjformat.JJ')]);
    expect(status).toBe(1);
    expect(stderr.match(/(?<=id=)\d+/g).map(Number)).toEqual([17657, 17837, 17882, 17927, 25569, 25929, 25974, 26019]);
    expect(rows(stdout)).toHaveLength(1 + 1057);
  });

  // The last figure is the prototype's loss on seed 1, for the same steps.
  test.each(
    [
      ['tiny-2d', 1, 'normal'],
      ['tiny-2d', 2, 'normal'],
      ['tiny-2d', 3, 'fast'],
      ['small-2d', 1, 'fast', 282_153],
      ['small-2d', 1, 'normal', 264_300],
      ['small-2d', 2, 'normal'],
      ['small-3d', 1, 'fast', 3_012_709],
      ['small-3d', 2, 'fast'],
    ].map(([shape, seed, effort, prototype = Infinity]) => [shape, seed, effort, prototype]),
  )(
    'the judge finds %s, seed %i, effort %s safe, from the problem and from the records',
    (shape, seed, effort, prototype) => {
      const { folder, at, read } = scratch();
      const table = generate(shape, seed, folder);
      for (const input of [table.jj, [...table.data, '--guard', 'intervals']]) {
        expect(
          cellward(['protect', ...input, '--effort', effort, '--out', at('out.csv'), '--report', at('r.json')]).status,
        ).toBe(0);
        const { cells, sensitive, secondary, loss } = JSON.parse(read('r.json'));
        expect(judge(table.at('problem.jj'), at('out.csv'), '--cells', table.at('cells.csv'))).toMatchObject({
          safe: true,
          cells,
          sensitive,
          secondary,
          loss,
        });
        expect(loss).toBeLessThanOrEqual(1.02 * prototype);
      }
    },
  );

  const FULL = ['--insiders', '--unions', '15'];

  test.each([
    ['small-2d', 3, 'auto'],
    ['small-3d', 3, 'auto'],
    ['tiny-2d', 4, 'paths'],
    ['tiny-2d', 5, 'three-phase'],
    ['tiny-2d', 6, 'benders'],
    ['small-2d', 4, 'optimal'],
  ])('the judge finds no insider and no union in %s, seed %i, by %s', (shape, seed, algorithm) => {
    const { folder, at } = scratch();
    const table = generate(shape, seed, folder);
    expect(cellward(['protect', ...table.data, '--algorithm', algorithm, '--out', at('out.csv')]).status).toBe(0);
    expect(judge(table.at('problem.jj'), at('out.csv'), '--cells', table.at('cells.csv'), ...FULL)).toMatchObject({
      safe: true,
      exposedToInsider: 0,
      exposedUnions: 0,
    });
    const sample = ['--cells', table.at('cells.csv'), '--sample', '60'];
    expect(judgeInsiders(table.at('problem.jj'), at('out.csv'), ...sample)).toMatchObject({ safe: true, narrowed: 0 });
  });

  test('our audit and the judge find the same insiders, and we no fewer unions, in a pattern made for intervals', () => {
    const { folder, at, read } = scratch();
    const table = generate('small-2d', 1, folder);
    cellward([
      'protect',
      ...table.data,
      '--guard',
      'intervals',
      '--algorithm',
      'optimal',
      '--out',
      at('out.csv'),
      '--report',
      at('r.json'),
    ]);
    expect(JSON.parse(read('r.json'))).toMatchObject({ loss: 255_500, optimal: true });
    const { status, stderr } = cellward([
      'audit',
      table.data[0],
      at('out.csv'),
      ...table.data.slice(1),
      '--report',
      at('r.json'),
    ]);
    expect([status, stderr]).toEqual([1, expect.stringMatching(/by the sole contributor of.*gives away the sum of/s)]);
    const { exposedToInsider, exposedUnions } = judge(
      table.at('problem.jj'),
      at('out.csv'),
      '--cells',
      table.at('cells.csv'),
      ...FULL,
    );
    expect(Math.min(exposedToInsider, exposedUnions)).toBeGreaterThan(0);
    const ours = JSON.parse(read('r.json'));
    expect([ours.underProtected, ours.insiders.filter((one) => !one.isOnlyNarrowed).length]).toEqual([
      0,
      exposedToInsider,
    ]);
    expect(ours.exposedToInsider).toBeGreaterThan(exposedToInsider);
    // We also count a known sum of sensitive cells beside other cells that move, which the judge does not look for.
    expect(ours.exposedUnions).toBeGreaterThanOrEqual(exposedUnions);
    expect(ours.exposedUnions).toBeLessThan(1.2 * exposedUnions);
  });

  test('our audit and the judge count the same under-protected cells in a spoilt pattern', () => {
    const { folder, at, read } = scratch();
    const table = generate('small-2d', 5, folder);
    const cells = rows(readFileSync(table.at('problem.jj'), 'utf8').replaceAll(' ', ',')).filter((row) =>
      /^[suz]$/.test(row[3]),
    );
    const spoilt = scratch({
      'p.csv': `id,value\n${cells.map(([id, value, , status]) => `${id},${status === 'u' || (status === 's' && id % 9 === 0) ? 'x' : value}`).join('\n')}`,
    }).at('p.csv');
    expect(cellward(['audit', ...table.jj, spoilt, '--report', at('r.json')]).status).toBe(1);
    expect(JSON.parse(read('r.json')).underProtected).toBe(judge(table.at('problem.jj'), spoilt).underProtected);
  });
});
