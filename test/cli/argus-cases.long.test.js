import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { describe, expect, test } from 'vitest';
import { buildTable, diskFiles, parseJob, parseRules, runBatch } from '../../core/service/index.ts';
import { cellsWithStatus, Status } from '../../core/table/problem.ts';
import { ARGUS_CASES, copyCase } from '../support/argus.js';
import { cellward } from '../support/cli.js';
import { scratch } from '../support/files.js';
import { hasReference, reference } from '../support/reference.js';

/** Each line's fields, with numbers as numbers, and with secondary cells taken for safe ones. */
function comparable(text) {
  const field = (raw) => (raw.startsWith('"') || Number.isNaN(Number(raw)) ? raw : Number(Number(raw).toPrecision(10)));
  return text
    .trim()
    .split(/\r?\n/)
    .map((line) => line.replace(/,11$/, ',1').replace(/,D$/, ',V').replace('; M;', '; S;').split(/[,;]/).map(field));
}

describe.skipIf(!hasReference)("τ-Argus's own cases", () => {
  test.each(ARGUS_CASES)('%s/%s gives the layout, values, sensitive cells and levels of %s', async (...known) => {
    const { folder, at } = scratch();
    const { batch, theirs } = copyCase(known, folder);
    expect(await runBatch(batch)).toBe(true);
    // With no counts, τ-Argus takes every cell for a single record, and writes 0 for its second largest.
    const lines = (text) =>
      comparable(text).map((fields) => (known[1] === 'Example4.ARB' ? fields.toSpliced(7, 1) : fields));
    expect(lines(readFileSync(at(known[2]), 'latin1'))).toEqual(lines(theirs));
  });

  test('every batch file runs from a copy of its folder', () => {
    const batches = readdirSync(reference('cases/argus'), { recursive: true }).filter((name) => /\.arb$/i.test(name));
    const others = batches.filter((name) => !ARGUS_CASES.some(([, batch]) => batch === basename(name)));
    expect(others).toHaveLength(4);
    for (const name of others) {
      const { folder, at, read } = scratch();
      cpSync(reference(`cases/argus/${dirname(name)}`), folder, { recursive: true });
      expect(cellward([at(basename(name)), at('run.log')]).status).toBe(0);
      expect(read('run.log')).toContain('The run has ended.');
      const number = /batch_ex(\d)/.exec(name)?.[1];
      if (!number) continue;
      const statuses = read(`tabout_ex${number}.txt`)
        .trim()
        .split(/\r?\n/)
        .map((line) => Number(line.split(',').at(-1)));
      const where = (wanted) => [...statuses.keys()].filter((row) => wanted.includes(statuses[row]));
      expect([where([3, 5, 9]), where([11, 12])]).toEqual([[6], [5, 11, 12]]);
    }
  });

  test.each([
    ['P(20,3)|FREQ(3,30)', { shadow: 'Var3', cost: 'Var3', conventions: 'tau-argus' }, 14, 16_847_646.84],
    // The fifteenth is size 2 in region 2: five records, all of them 0.
    ['P(20,3)|FREQ(3,30)|ZERO(20)', { shadow: 'Var3', cost: 'Var3', conventions: 'tau-argus' }, 15, 16_847_646.84],
    ['NK(2,75)', {}, 9, 16_847_646.84],
    ['NK(3,75)', {}, 12, 16_847_646.84],
    ['P(15,1)', { weight: 'Wgt' }, 0, 37_968_697.65],
  ])('the sample under %s with %j has %i sensitive cells', async (rules, options, sensitive, total) => {
    const input = {
      file: reference('cases/argus/sample/tau_testW.asc'),
      metadata: reference('cases/argus/sample/Tau_TestW.rda'),
    };
    const job = parseJob({
      input,
      tables: [{ by: ['Size', 'Region'], value: 'Var2', ...options }],
      rules: parseRules(rules),
    });
    const { problem } = await buildTable(job, diskFiles);
    expect(cellsWithStatus(problem, Status.sensitive)).toHaveLength(sensitive);
    expect(problem.value[0] / 10 ** problem.decimals).toBeCloseTo(total, 1);
  });

  test('the intermediate table of the sample keeps its statuses and levels', async () => {
    const input = {
      file: reference('cases/argus/tableinput/pp.tab'),
      metadata: reference('cases/argus/tableinput/pp.rda'),
    };
    const job = (totals) => parseJob({ input, tables: [{ by: ['Size', 'Region'], value: 'Var2', totals }] });
    await expect(buildTable(job('check'), diskFiles)).rejects.toThrow(
      /the cell .*differs from the sum of its parts by -?[1-9]/,
    );
    const { problem } = await buildTable(job('recompute'), diskFiles);
    expect(cellsWithStatus(problem, Status.sensitive).map((cell) => problem.upperLevel[cell])).toEqual([
      ...Array(8).fill(75),
      128_815,
    ]);
  });
});
