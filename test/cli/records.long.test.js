import { existsSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { cellward } from '../support/cli.js';
import { scratch } from '../support/files.js';
import { ADULT, classesIn, csvOf, EIA_COLUMNS, normalRecords, rowsOf } from '../support/records.js';
import { hasReference, reference } from '../support/reference.js';

/** `data` is a file's text, or its path. */
function run(command, data, args) {
  const isText = data.includes('\n');
  const { at, read, folder } = scratch(isText ? { 'data.csv': data } : {});
  const out = command === 'risk' ? [] : ['--out', 'out.csv'];
  const { status, stderr } = cellward(
    [command, isText ? 'data.csv' : data, ...args.split(' ').filter(Boolean), ...out, '--report', 'r.json'],
    { cwd: folder },
  );
  const text = existsSync(at('out.csv')) ? read('out.csv') : undefined;
  return {
    status,
    stderr,
    text,
    rows: text && rowsOf(text).slice(1),
    report: existsSync(at('r.json')) && JSON.parse(read('r.json')),
  };
}

test('identifiers are dropped, and the order and the other columns are kept and named', () => {
  const { text, report } = run(
    'microaggregate',
    'name,pay,note\nAnn,10,007\nBo,100,=1+1\nCy,11,"a,b"\nDi,102,\n',
    '--columns pay --identifiers name -k 2',
  );
  expect(text).toBe(`pay,note\n10.5,007\n101,'=1+1\n10.5,"a,b"\n101,\n`);
  expect(report).toMatchObject({
    safe: true,
    records: 4,
    groups: 2,
    smallestGroup: 2,
    dropped: ['name'],
    untouched: ['note'],
  });
});

test('a column that looks like an identifier is pointed out', () => {
  expect(run('anonymize', 'id,a\n1,x\n2,x\n3,x\n', '--keys a').stderr).toContain(
    'look like direct identifiers, but are not dropped: "id"',
  );
});

test('a row of totals is pointed out', () => {
  expect(run('microaggregate', 'a\n1\n2\n4\n7\n', '').stderr).toContain('a row of totals');
});

test('strata are never mixed, and means are weighted', () => {
  const data = 's,x,w\na,1,3\nb,1,1\na,9,1\nb,9,1\n';
  expect(run('microaggregate', data, '--strata s --weight w -k 2').text).toBe('s,x,w\na,3,3\nb,5,1\na,3,1\nb,5,1\n');
  expect(run('microaggregate', data, '--strata s')).toMatchObject({
    status: 1,
    text: undefined,
    stderr: expect.stringContaining('The stratum s "a" has only 2 records'),
  });
});

describe.each([
  ['microaggregate', '--columns'],
  ['anonymize', '--keys'],
])('%s', (command, flag) => {
  test('leaves constant columns and duplicates as they are', () => {
    const data = 'a,b\n5,1\n5,2\n5,1\n5,2\n5,1\n5,2\n';
    expect(run(command, data, `${flag} a,b`)).toMatchObject({ text: data, report: { loss: 0, optimal: true } });
    expect(run(command, data, `${flag} a`)).toMatchObject({ text: data, report: { loss: 0, groups: 1 } });
  });

  test('writes nothing for fewer than k records', () => {
    const { status, text, stderr } = run(command, 'a\n1\n2\n', `${flag} a`);
    expect([status, text]).toEqual([1, undefined]);
    expect(stderr).toContain('only 2 records, and a group needs 3');
  });

  test('names the line with text among numbers', () => {
    const { status, stderr } = run(command, 'a\n1\n2\nmany\n4\n', `${flag} a`);
    expect(status).toBe(2);
    expect(stderr).toMatch(/line 4: .*"many"/);
  });

  test('takes 65 keys', () => {
    const names = Array.from({ length: 65 }, (_, j) => `k${j}`);
    const { rows, report } = run(command, csvOf(names, normalRecords(10, 65, 1)), `${flag} ${names}`);
    expect(Math.min(...classesIn(rows).map(({ length }) => length))).toBeGreaterThanOrEqual(3);
    expect(report.before.uniques).toBe(10);
  });

  test('refuses a k of 1', () => {
    expect(run(command, 'a\n1\n2\n', `${flag} a -k 1`)).toMatchObject({ status: 2, text: undefined });
  });
});

test('a blank number is never a zero', () => {
  const data = 'a,b\n1,\n2,10\n3,20\n';
  expect(run('microaggregate', data, '').stderr).toMatch(
    /Record 1 is one of only 1 with blanks in just "b".*--blanks fill/,
  );
  expect(run('microaggregate', data, '--blanks fill').rows[0]).toEqual(['2', '15']);
  expect(run('microaggregate', `${data}4,30\n5,\n6,NA\n`, '').rows.slice(0, 2)).toEqual([
    ['4', ''],
    ['3', '20'],
  ]);
  expect(classesIn(run('anonymize', data, '--keys a,b').rows)).toEqual([[0, 1, 2]]);
});

test.each(['category', 'any'])('the output is k-anonymous whether a missing key is %s or not', (meaning) => {
  const { rows } = run(
    'anonymize',
    's,n\nSingle,1\nMarried,2\nMarried,3\nSingle,4\nWidow,5\n,6\n',
    `--keys s -k 2 --missing-means ${meaning}`,
  );
  expect(classesIn(rows, [0]).map(({ length }) => length)).toEqual([2, 2, 2]);
});

describe.skipIf(!hasReference)('on public files', () => {
  const file = (name) => reference(`cases/microdata/${name}`);

  test.each([
    ['census.csv', '', [5.692, 9.088, 14.156]],
    ['tarragona.csv', '', [16.933, 22.462, 33.193]],
    ['eia.csv', `--columns ${EIA_COLUMNS}`, [0.483, 1.667, 3.84]],
  ])("MDAV on %s loses what sdcMicro's does", (name, columns, losses) => {
    const lossFor = (k) => run('microaggregate', file(name), `--algorithm mdav -k ${k} ${columns}`).report.loss;
    expect([3, 5, 10].map((k) => Number(lossFor(k).toFixed(3)))).toEqual(losses);
  });

  test('the Adult file becomes 5-anonymous on eight keys', () => {
    const { rows, report } = run(
      'anonymize',
      file('adult.data'),
      `--names ${ADULT.names} --keys ${ADULT.keys} -k 5 --effort fast`,
    );
    const classes = classesIn(
      rows,
      ADULT.keys.split(',').map((key) => ADULT.names.split(',').indexOf(key)),
    );
    expect([rows.length, classes.length, classes.every(({ length }) => length >= 5)]).toEqual([
      32_561,
      report.groups,
      true,
    ]);
  });

  test('the risk of a weighted sample is measured', () => {
    const { report } = run('risk', file('francdat.csv'), '--keys Key1,Key2,Key3,Key4 --weight w');
    expect(report).toMatchObject({
      records: 8,
      groups: 6,
      uniques: 4,
      largestRisk: expect.closeTo(Math.log(5) / 4, 10),
    });
  });
});
