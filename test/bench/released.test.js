import { expect, test, vi } from 'vitest';
import { scratch } from '../support/files.js';
import { againstReleased, NOT_COMPARED, RELEASED_COMMIT, whyUnavailable } from './released.js';
import { ABOVE_BOUND, lossColumns } from './timing.js';

test('a checkout without the released commit is told how to get it', () => {
  expect(whyUnavailable(RELEASED_COMMIT, scratch().folder)).toMatch(/does not have the commit|not on the PATH/);
});

test('without git, a row is not compared, and the benchmark says why', ({ onTestFinished }) => {
  const log = vi.spyOn(console, 'error').mockImplementation(() => {});
  vi.stubEnv('PATH', scratch().folder);
  onTestFinished(() => {
    vi.unstubAllEnvs();
    log.mockRestore();
  });
  expect(againstReleased({ seconds: 1 }, ['protect'], 'out.csv')).toEqual(NOT_COMPARED);
  expect(log).toHaveBeenCalledWith(expect.stringContaining('git is not on the PATH'));
});

test.each([
  [{ loss: 150, lowerBound: 100 }, 50],
  [{ loss: 150, lowerBound: 150, optimal: true }, 0],
  [{ loss: 150, lowerBound: 0 }, ''],
  [{ loss: 150, lowerBound: null }, ''],
])('the report %o is "%s" percent above its bound', (report, percent) => {
  expect(lossColumns({ report })[ABOVE_BOUND]).toBe(percent);
});
