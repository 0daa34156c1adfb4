import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { BIN, cellward } from '../support/cli.js';
import { scratch } from '../support/files.js';
import { ROOT } from '../support/reference.js';
import { hasWine, windowsNode } from './wine.js';

describe.runIf(hasWine)("with Windows' Node", () => {
  test('the tests of files and projects pass', () => {
    const { stdout, stderr } = windowsNode(['--test-reporter=tap', join(import.meta.dirname, 'habits.js')], {
      cwd: scratch().folder,
    });
    expect(stdout + stderr).toMatch(/# pass [1-9]\d*\s+# fail 0\s+# cancelled 0/);
  });

  test.each(['suppress', 'interval', 'cta', 'round'])('%s gives the bytes that it gives on Linux', (method) => {
    const { at } = scratch();
    const args = ['protect', join(ROOT, 'assets/sample/job.json'), '--method', method, '--effort', 'fast', '--out'];
    expect(cellward([...args, at('windows.csv')]).status).toBe(0);
    spawnSync(process.execPath, [BIN, ...args, at('linux.csv')]);
    expect(readFileSync(at('windows.csv')).equals(readFileSync(at('linux.csv')))).toBe(true);
  });
});
