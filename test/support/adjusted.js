import { expect } from 'vitest';
import { times } from '../../core/solve/sparse.ts';
import { cellsWithStatus, Status } from '../../core/table/problem.ts';

export const cta = (options) => ({ name: 'cta', ...options });

export function expectAdjusted({ table: { problem }, claim: { published } }) {
  expect(times(problem.equations, published).every((sum) => sum === 0)).toBe(true);
  expect(published.every(Number.isInteger)).toBe(true);
  for (const cell of cellsWithStatus(problem, Status.sensitive)) {
    const change = published[cell] - problem.value[cell];
    expect(change > 0 ? change >= problem.upperLevel[cell] : change < 0 && -change >= problem.lowerLevel[cell]).toBe(
      true,
    );
  }
}
