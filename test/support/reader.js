// A slow, plain reader of tiny published tables, for checking ours. It shares no search and no pooling with them.
import { loadHighs } from '../../core/solve/highs/runtime.ts';

const highs = await loadHighs();

/** How far a weighted sum of cells can rise while the hidden cells, but for those `held`, move within their bounds. */
function mostRise({ value, lower, upper, equations }, hidden, weights, held = []) {
  const free = [...hidden.keys()].filter((cell) => hidden[cell] && !held.includes(cell));
  const sum = (terms) =>
    [
      '0 none',
      ...terms
        .filter(([cell]) => free.includes(cell))
        .map(([cell, weight]) => `${weight < 0 ? '-' : '+'} ${Math.abs(weight)} z${cell}`),
    ].join(' ');
  const rows = Array.from(equations.rhs, (_, row) => {
    const span = [equations.starts[row], equations.starts[row + 1]];
    const terms = Array.from(equations.columns.subarray(...span), (cell, i) => [cell, equations.values[span[0] + i]]);
    return `${sum(terms)} = 0`;
  });
  const bounds = free.map((cell) => `${lower[cell] - value[cell]} <= z${cell} <= ${upper[cell] - value[cell]}`);
  return highs.solve(
    ['Maximize', sum(weights), 'Subject To', ...rows, 'Bounds', 'none = 0', ...bounds, 'End'].join('\n'),
  ).ObjectiveValue;
}

/** Whether the sum of some cells can move by a unit. */
export function moves(problem, hidden, cells, held) {
  return [1, -1].some(
    (sign) =>
      mostRise(
        problem,
        hidden,
        cells.map((cell) => [cell, sign]),
        held,
      ) >
      1 - 1e-7,
  );
}

export function hasItsLevels(problem, hidden, cell) {
  const [up, down] = [1, -1].map((sign) => mostRise(problem, hidden, [[cell, sign]]) + 1e-7);
  return (
    up >= problem.upperLevel[cell] &&
    down >= problem.lowerLevel[cell] &&
    up + down >= problem.slidingLevel[cell] &&
    Math.max(up, down) >= 1
  );
}
