import { execFileSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { expect, test } from 'vitest';
import { cellward } from '../support/cli.js';
import { scratch } from '../support/files.js';
import { crowd } from '../support/tables.js';

const PROJECT_MODULE = new URL('../../dist/core/project/project.js', import.meta.url).href;
const DATA = ['a,b,v', 'p,x,100000', ...crowd('p,y,21000', 'q,x,23000', 'q,y,25000')].join('\n');

function protecting() {
  const files = scratch({ 'data.csv': DATA, one: '1'.repeat(32), two: '2'.repeat(32), empty: '' });
  const run = (home, ...flags) => {
    const words = 'protect data.csv --by a,b --value v --rule P(15) --method interval --out out.html --report r.json';
    const done = cellward([...words.split(' '), ...flags], {
      cwd: files.folder,
      env: { ...process.env, CELLWARD_HOME: files.at(home) },
    });
    return done.status === 0
      ? { ...done, file: files.read('out.html'), report: JSON.parse(files.read('r.json')) }
      : done;
  };
  return { ...files, run };
}

test("the user's own secret is made on first use, for them alone, and a job then repeats", () => {
  const { run, at } = protecting();
  const [first, again, other] = [run('ann'), run('ann'), run('bob')];
  expect([again.file === first.file, other.file === first.file]).toEqual([true, false]);
  expect(statSync(at('ann/secret')).size).toBe(32);
  if (process.platform !== 'win32') expect(statSync(at('ann/secret')).mode & 0o777).toBe(0o600);
});

test('colleagues who share a secret get the same bytes, and only the report shows its fingerprint', () => {
  const { run } = protecting();
  const [ann, bob, other] = [
    run('ann', '--secret', 'one'),
    run('bob', '--secret', 'one'),
    run('ann', '--secret', 'two'),
  ];
  expect([bob.file === ann.file, other.file === ann.file]).toEqual([true, false]);
  expect(bob.report.secretFingerprint).toBe(ann.report.secretFingerprint);
  expect(other.report.secretFingerprint).not.toBe(ann.report.secretFingerprint);
  expect(ann.file).not.toContain(ann.report.secretFingerprint);
});

test('without a home that can be written, the run works and says that it cannot be repeated', () => {
  const { status, stderr } = protecting().run('data.csv/home');
  expect([status, stderr]).toEqual([0, expect.stringContaining('cannot be repeated')]);
});

test.each([
  ['empty', 'empty is empty, and so is no secret'],
  ['absent', 'there is no such file'],
])('a secret that is %s is bad input', (name, message) => {
  expect(protecting().run('ann', '--secret', name)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
});

test('each project has a secret of its own, and keeps it', () => {
  const { at } = scratch();
  const secretOf = (name) => {
    const script = `const { Project } = await import(${JSON.stringify(PROJECT_MODULE)});
      const project = fs.existsSync(process.argv[1]) ? Project.open(process.argv[1]) : Project.create(process.argv[1]);
      console.log(project.secret().toString('hex'));`;
    return execFileSync(process.execPath, ['--input-type=module', '-e', script, at(name)], { encoding: 'utf8' }).trim();
  };
  const [first, again, other] = ['a.cellward', 'a.cellward', 'b.cellward'].map(secretOf);
  expect([first.length, again === first, other === first]).toEqual([64, true, false]);
});
