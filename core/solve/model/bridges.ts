// Bridges rewrite what a solver does not accept into what it does. The original variables and rows keep their numbers.
import { indicesWhere, type SparseVector } from '../sparse.ts';
import type { Block } from './block.ts';
import { ModelBuilder, type Row } from './builder.ts';
import { type ForbiddenInterval, type Model, maximumAt } from './model.ts';
import type { Point } from './outcome.ts';

/** A model without absolute values, maxima or forbidden intervals, and where its variables came from. */
export interface Bridged {
  readonly model: Model;
  /** The original variables. Where x was split into x⁺ − x⁻, its place holds x⁺. */
  readonly originals: Block;
  /** For each original variable, the number of its x⁻, or −1 if it was not split. */
  readonly negativeOf: Int32Array;
  /** One variable for each maximum. */
  readonly maxima: Block;
  /** One binary variable for each forbidden interval, which is 1 for the direction up. */
  readonly directions: Block;
}

/** With `boundsMayChange`, even a variable whose sign is known now is split, since it may later take the other. */
export function bridged(original: Model, boundsMayChange = false): Bridged {
  const { builder, originals, negativeOf } = withoutAbsolutes(original, boundsMayChange);
  const maxima = addMaxima(builder, original.maxima ?? [], negativeOf);
  const directions = addDirections(builder, original, negativeOf);
  const model = builder.build({ maxima: undefined, forbiddenIntervals: undefined });
  return { model, originals, negativeOf, maxima, directions };
}

/** From a solution of the bridged model to one of the original. */
export function recovered(bridge: Bridged, columns: Float64Array): Omit<Point, 'objective'> {
  const { originals, negativeOf, directions } = bridge;
  return {
    x: originals.of(columns).map((part, j) => (negativeOf[j] < 0 ? part : part - columns[negativeOf[j]])),
    directions: directions.of(columns).slice(),
  };
}

/** From a solution of the original model to one of the bridged. */
export function columnsOf(bridge: Bridged, original: Model, { x, directions }: Omit<Point, 'objective'>): Float64Array {
  const columns = new Float64Array(bridge.model.cost.length);
  for (const [j, negative] of bridge.negativeOf.entries()) {
    columns[j] = negative < 0 ? x[j] : Math.max(0, x[j]);
    if (negative >= 0) columns[negative] = Math.max(0, -x[j]);
  }
  bridge.maxima.write(
    columns,
    (original.maxima ?? []).map((maximum) => maximumAt(maximum, x)),
  );
  bridge.directions.write(columns, directions);
  return columns;
}

/** The bounds that the bridged model needs, so that an original variable has these. */
export function columnBounds(
  { negativeOf }: Bridged,
  variable: number,
  lower: number,
  upper: number,
): [column: number, lower: number, upper: number][] {
  if (negativeOf[variable] < 0) return [[variable, lower, upper]];
  return [
    [variable, Math.max(0, lower), Math.max(0, upper)],
    [negativeOf[variable], Math.max(0, -upper), Math.max(0, -lower)],
  ];
}

/**
 * Splits a variable that can take either sign:
 *
 *     x = x⁺ − x⁻,   |x| = x⁺ + x⁻,   x² = (x⁺)² + (x⁻)²,   x⁺, x⁻ ≥ 0
 *
 * The second and third hold because one part is 0 at an optimum. Where the sign is known, |x| is simply x or −x.
 */
function withoutAbsolutes(model: Model, boundsMayChange: boolean) {
  const { absolute, maxima = [], lower, upper, cost, quadratic, integer } = model;
  const negativeOf = new Int32Array(cost.length).fill(-1);
  if (!absolute && maxima.length === 0) {
    const [builder, originals] = ModelBuilder.from('originals', model);
    return { builder, originals, negativeOf };
  }
  const isSplit = new Uint8Array(cost.length);
  for (let j = 0; j < cost.length; j++)
    if (boundsMayChange || (absolute?.[j] && lower[j] < 0 && upper[j] > 0)) isSplit[j] = 1;
  for (const { indices } of maxima) for (const j of indices) isSplit[j] = 1;
  const clipped = (bound: number, j: number) => (isSplit[j] ? Math.max(0, bound) : bound);
  const sign = (j: number) => (!isSplit[j] && lower[j] < 0 ? -1 : 1);
  const [builder, originals] = ModelBuilder.from('originals', {
    ...model,
    lower: lower.map(clipped),
    upper: upper.map(clipped),
    cost: cost.map((linear, j) => linear + sign(j) * (absolute?.[j] ?? 0)),
    absolute: undefined,
  });
  const split = indicesWhere(cost.length, (j) => isSplit[j]);
  const negatives = builder.addCopies('negative parts', split, -1, {
    lower: (i) => Math.max(0, -upper[split[i]]),
    upper: (i) => Math.max(0, -lower[split[i]]),
    cost: (i) => (absolute?.[split[i]] ?? 0) - cost[split[i]],
    quadratic: quadratic && ((i) => quadratic[split[i]]),
    integer: integer && ((i) => integer[split[i]]),
  });
  for (let i = 0; i < split.length; i++) negativeOf[split[i]] = negatives.at(i);
  return { builder, originals, negativeOf };
}

/** Each maximum becomes a variable t of cost 1, with a row weight·(x⁺ + x⁻) ≤ t for each variable that it ranges over. */
function addMaxima(builder: ModelBuilder, maxima: readonly SparseVector[], negativeOf: Int32Array): Block {
  const block = builder.addVariables('maxima', maxima.length, { lower: 0, upper: Infinity, cost: 1 });
  const rows = maxima.flatMap(({ indices, values }, m) =>
    Array.from(indices, (j, i) => ({
      variables: [j, negativeOf[j], block.at(m)],
      coefficients: [values[i], values[i], -1],
      upper: 0,
    })),
  );
  builder.addRows('below the maxima', rows);
  return block;
}

/**
 * Each forbidden interval gets a binary variable y, as in Castro, "Extending controlled tabular adjustment for
 * non-additive tabular data with negative protection levels". The variable's bounds are the big M, and must be finite.
 */
function addDirections(builder: ModelBuilder, original: Model, negativeOf: Int32Array): Block {
  const { forbiddenIntervals = [], lower, upper } = original;
  const count = forbiddenIntervals.length;
  const block = builder.addVariables('directions', count, { lower: 0, upper: 1, integer: count > 0 ? 1 : undefined });
  const rows = forbiddenIntervals.flatMap((interval, i) => {
    const { variable: j, from, to } = interval;
    const rowsFor = negativeOf[j] >= 0 && from <= 0 && to >= 0 ? tightRows : generalRows;
    return rowsFor({ ...interval, lower: lower[j], upper: upper[j], negative: negativeOf[j], y: block.at(i) });
  });
  builder.addRows('outside the forbidden intervals', rows);
  return block;
}

/** A forbidden interval, its variable's bounds, and the numbers of x⁻ (or −1) and of the binary variable. */
type Disjunction = ForbiddenInterval & Readonly<Record<'lower' | 'upper' | 'negative' | 'y', number>>;

/**
 * Where the variable is split and the interval holds 0, each part has its bounds, which gives the tighter relaxation:
 *
 *     to·y ≤ x⁺ ≤ upper·y,   −from·(1 − y) ≤ x⁻ ≤ −lower·(1 − y)
 */
function tightRows({ variable, from, to, lower, upper, negative, y }: Disjunction): Row[] {
  const [mostUp, mostDown] = [Math.max(0, upper), Math.max(0, -lower)];
  return [
    { variables: [variable, y], coefficients: [1, -to], lower: 0 },
    { variables: [variable, y], coefficients: [1, -mostUp], upper: 0 },
    { variables: [negative, y], coefficients: [1, -from], lower: -from },
    { variables: [negative, y], coefficients: [1, mostDown], upper: mostDown },
  ];
}

/** to·y + lower·(1 − y) ≤ x ≤ upper·y + from·(1 − y) */
function generalRows({ variable, from, to, lower, upper, negative, y }: Disjunction): Row[] {
  const variables = negative < 0 ? [variable, y] : [variable, negative, y];
  const signs = negative < 0 ? [1] : [1, -1];
  return [
    { variables, coefficients: [...signs, lower - to], lower },
    { variables, coefficients: [...signs, from - upper], upper: from },
  ];
}
