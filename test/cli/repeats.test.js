import { expect, test } from 'vitest';
import { program } from '../../cli/program.ts';
import { cellward } from '../support/cli.js';
import { scratch } from '../support/files.js';

const DATA = 'name,tax,age,sex,v\nAl,t1,30,m,17\nBo,t2,31,m,23\nCy,t3,50,f,91\nDi,t4,52,f,64';

function run(words) {
  const { folder, read } = scratch({ 'data.csv': DATA });
  const done = cellward([...words.split(' '), '--out', 'out.csv'], { cwd: folder });
  return { ...done, file: done.status === 0 && read('out.csv'), warnings: done.stderr.match(/^Warning.*/gm) ?? [] };
}

test('lists that are given twice add up', () => {
  const twice = run('anonymize data.csv --keys age --keys sex --identifiers name --identifiers tax,name -k 2');
  expect(twice).toMatchObject({
    file: run('anonymize data.csv --keys age,sex --identifiers name,tax -k 2').file,
    warnings: [],
  });
  expect(twice.file).toMatch(/^age,sex,v\n\[30\.\.31\],m/);
  expect(run('microaggregate data.csv --columns age --columns v -k 2').file).toContain('Al,t1,30.5,m,20');
});

test('any other flag keeps its last value, with a warning unless the values are the same', () => {
  const { file, warnings } = run(
    'tabulate data.csv --by sex --value v --contributor age --contributor name --cost unit --cost unit',
  );
  expect(file).toContain('Total,195');
  expect(warnings).toEqual(['Warning: --contributor is given more than once. "name" is used, and "age" is not.']);
  expect(run('anonymize data.csv --keys age -k 2 --column-weight age=2 --column-weight age=3').warnings).toEqual([
    expect.stringContaining('--column-weight age is given more than once'),
  ]);
});

test('a flag that has nothing to act on gets a warning', () => {
  expect(run('tabulate data.csv --by sex --total age=All --shadow v').warnings).toEqual([
    expect.stringContaining('age is not a dimension'),
    expect.stringContaining('--shadow has no effect'),
  ]);
});

test('every flag that takes a list of columns collects its values', () => {
  const lists = program.commands.flatMap(({ options }) => options.filter(({ flags }) => flags.includes('<a,b')));
  expect(lists.length).toBeGreaterThan(10);
  expect(lists.filter(({ parseArg }) => !parseArg).map(({ flags }) => flags)).toEqual([]);
});
