// The sample's publication through a correction and a second year, and its flags with each method.
import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { cellward } from '../support/cli.js';
import { scratch } from '../support/files.js';

function withSample() {
  const files = scratch();
  const run = (line) => cellward(line.split(' '), { cwd: files.folder });
  expect(run('sample .').status).toBe(0);
  const reportOf = (line) => {
    const { status, stderr } = run(`${line} --report report.json`);
    expect(status, `${line}\n${stderr}`).toBe(0);
    return { ...JSON.parse(files.read('report.json')), stderr };
  };
  return { ...files, run, reportOf };
}

test('the publication is proved, corrected from its witnesses, and repeated with fewer changes', () => {
  const { reportOf, read, at } = withSample();
  const first = reportOf('protect publication.json --out 2023.csv --proof 2023.proof');
  expect(first.measures.map(({ name }) => name)).toEqual(['costs', 'wages', 'other', 'count']);
  expect(first.stderr).toMatch(/ {2}wages: \d+ sensitive, \d+ secondary, loss [\d,]+ \([\d.]+%\)/);

  const { version: _, ...job } = JSON.parse(read('publication.json'));
  const earlier = [{ ...job, name: 'First', published: '2023.csv', proof: '2023.proof' }];
  writeFileSync(
    at('correction.json'),
    JSON.stringify({ ...job, input: { file: 'survey-2023-corrected.csv' }, earlier }),
  );
  expect(reportOf('protect correction.json --out corrected.csv').stderr).toContain('other editions of these data');
  const correction = '--data survey-2023-corrected.csv --corrects 2023.csv';
  expect(reportOf(`audit publication.json corrected.csv ${correction} --ranges failing`).safe).toBe(true);

  const next = 'publication.json --data survey-2024.csv';
  const steady = reportOf(`protect ${next} --previous corrected.csv --out 2024.csv`).previous;
  reportOf(`protect ${next} --out fresh.csv`);
  const fresh = reportOf(`audit ${next} fresh.csv --previous corrected.csv --ranges failing`).previous;
  expect(steady.changed).toBeLessThan(fresh.changed);
  expect(Math.min(steady.new, steady.vanished)).toBeGreaterThan(0);

  const bounded = `${next} --previous corrected.csv --previous-within 10`;
  expect(reportOf(`protect ${bounded} --out bounded.csv --effort fast`).previous.bounded).toBeGreaterThan(500);
  expect(reportOf(`audit ${bounded} bounded.csv --ranges failing`).safe).toBe(true);
});

const TABLE = 'survey-2023.csv --by form,size --value costs,wages --with-count --rule P(15) --rule FREQ(3,20)';

test.each(['--pattern shared', '--pattern separate', '--method interval', '--contributor industry --with-holdings'])(
  'several measures with %s pass the audit',
  (flags) => {
    const { reportOf } = withSample();
    const made = reportOf(`protect ${TABLE} ${flags} --identity wages<=costs --out out.csv`);
    expect(made.secondary).toBeGreaterThan(0);
    expect(reportOf(`audit ${TABLE} ${flags} out.csv`)).toMatchObject({ safe: true, secondary: made.secondary });
  },
);

test('several measures are adjusted together, but not rounded', () => {
  const { run } = withSample();
  expect(run(`protect ${TABLE} --method cta --pattern shared --out out.csv`)).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/--pattern shared has no effect with --method cta.* {2}count: .* others changed/s),
  });
  expect(run(`protect ${TABLE} --method round --out out.csv`)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('one measure at a time'),
  });
});

test('the JJ problem of several measures holds their identity, and can be protected', () => {
  const { run, read, reportOf } = withSample();
  const equationsOf = (measures) => {
    expect(run(`tabulate survey-2023.csv --by form,size --value ${measures} --rule P(15) --out p.jj`).status).toBe(0);
    return read('p.jj').match(/ : /g).length;
  };
  expect(equationsOf('costs') * 3).toBeLessThan(equationsOf('costs,wages,other'));
  expect(reportOf('protect p.jj --out out.csv').secondary).toBeGreaterThan(0);
});
