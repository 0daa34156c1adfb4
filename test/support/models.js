// Models for the solvers' tests and benchmarks.
import { boundsFor, canGo, goalOf, withoutMaxChange } from '../../core/protect/adjustment/goal.ts';
import { modelOf } from '../../core/protect/adjustment/models.ts';
import { buildTable, diskFiles, parseJob } from '../../core/service/index.ts';
import { randomNumbers } from '../../core/solve/random.ts';
import { transpose } from '../../core/solve/sparse.ts';

/** `rows` are lists of [variable, coefficient]. */
export function sparseOf(rows, columnCount) {
  const starts = new Int32Array(rows.length + 1);
  for (const [row, { length }] of rows.entries()) starts[row + 1] = starts[row] + length;
  const terms = rows.flat();
  return {
    rowCount: rows.length,
    columnCount,
    starts,
    columns: Int32Array.from(terms, ([j]) => j),
    values: Float64Array.from(terms, ([, value]) => value),
  };
}

/** A row is [its dense coefficients, lower, upper]. By default, variables are from 0 up. */
export function denseModel({ rows = [], cost, lower = cost.map(() => 0), upper = cost.map(() => Infinity), ...rest }) {
  const numbers = Object.entries({
    cost,
    lower,
    upper,
    rowLower: rows.map((row) => row[1]),
    rowUpper: rows.map((row) => row[2]),
  });
  const terms = rows.map(([dense]) => [...dense.entries()].filter(([, value]) => value !== 0));
  return {
    matrix: sparseOf(terms, cost.length),
    ...Object.fromEntries(numbers.map(([key, value]) => [key, Float64Array.from(value)])),
    ...rest,
  };
}

/**
 * A model with a known optimum: degenerate, with free and fixed variables, ranges and dependent rows. `spread` is the orders of
 * magnitude by which its rows and columns are then scaled, and `quadraticFraction` the fraction of variables with a quadratic term.
 */
export function randomModel(seed, { size = 12, spread = 0, quadraticFraction = 0 } = {}) {
  const random = randomNumbers(seed);
  const integer = (least, most) => least + Math.floor(random() * (most - least + 1));
  const [count, rowCount] = [integer(2, 2 * size), integer(1, size)];
  const x = Array.from({ length: count }, () => integer(-3, 6));
  const dense = Array.from({ length: rowCount }, () => x.map(() => (random() < 0.1 + 3 / count ? integer(-4, 4) : 0)));
  for (let extra = integer(0, 2); extra > 0; extra--)
    dense.push(dense[0].map((value, j) => extra * value - dense[rowCount - 1][j]));
  /** Bounds around a value, and a multiplier that they allow. */
  const around = (value) => {
    const [lower, upper] = [-1, 1].map((sign) => value + sign * [0, 0, integer(1, 9), Infinity][integer(0, 3)]);
    return { lower, upper, multiplier: integer(upper === value ? -3 : 0, lower === value ? 3 : 0) };
  };
  const rows = dense.map((row) => around(row.reduce((sum, value, j) => sum + value * x[j], 0)));
  const bounds = x.map(around);
  const quadratic = x.map(() => (random() < quadraticFraction ? integer(1, 5) : 0));
  const cost = x.map((value, j) =>
    rows.reduce(
      (sum, { multiplier }, i) => sum + multiplier * dense[i][j],
      bounds[j].multiplier - quadratic[j] * value,
    ),
  );
  const factor = () => 2 ** Math.round(3.3 * spread * (random() - 0.5));
  const [across, down] = [x.map(factor), dense.map(factor)];
  const model = denseModel({
    rows: dense.map((row, i) => [
      row.map((value, j) => value * across[j] * down[i]),
      rows[i].lower * down[i],
      rows[i].upper * down[i],
    ]),
    cost: cost.map((value, j) => value * across[j]),
    lower: bounds.map(({ lower }, j) => lower / across[j]),
    upper: bounds.map(({ upper }, j) => upper / across[j]),
    quadratic: quadraticFraction > 0 ? Float64Array.from(quadratic, (value, j) => value * across[j] ** 2) : undefined,
  });
  return { model, optimum: x.reduce((sum, value, j) => sum + value * (cost[j] + (quadratic[j] * value) / 2), 0) };
}

/** The LP whose optimum is minus this one's. Each equation becomes a free variable. */
export function dualOf({ matrix, rowLower, rowUpper, lower, upper, cost }) {
  const { starts, columns, values } = matrix;
  const rowAt = (row) =>
    Array.from(columns.subarray(starts[row], starts[row + 1]), (j, k) => [j, values[starts[row] + k]]);
  const sides = [
    ...Array.from(rowLower, (low, row) => [rowAt(row), low, rowUpper[row]]),
    ...Array.from(lower, (low, j) => [[[j, 1]], low, upper[j]]),
  ].flatMap(([terms, low, high]) =>
    (low === high
      ? [[low, -Infinity, Infinity]]
      : [
          [low, 0, Infinity],
          [high, -Infinity, 0],
        ]
    )
      .filter(([side]) => Number.isFinite(side))
      .map(([side, from, to]) => ({ terms, side, from, to })),
  );
  return {
    matrix: transpose(
      sparseOf(
        sides.map(({ terms }) => terms),
        cost.length,
      ),
    ),
    rowLower: cost,
    rowUpper: cost,
    cost: Float64Array.from(sides, ({ side }) => -side),
    lower: Float64Array.from(sides, ({ from }) => from),
    upper: Float64Array.from(sides, ({ to }) => to),
  };
}

/** A JJ problem's adjustment with its sensitive cells all moving up, as a solver gets it. */
export async function directedModel(file, { cost, ...options } = {}) {
  const table = await buildTable(
    parseJob({ input: { file }, tables: [{ by: [], cost }], method: { name: 'cta' } }),
    diskFiles,
  );
  const goal = goalOf(table.problem, {
    distance: 'l2',
    directions: 'any',
    fixTotals: false,
    solver: 'ipm',
    ...options,
  });
  const directions = Uint8Array.from(goal.forbidden, (_, s) => Number(canGo(goal, s, 1)));
  return { ...modelOf(goal), ...withoutMaxChange(goal, boundsFor(goal, directions)) };
}
