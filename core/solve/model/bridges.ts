// Rewrites what a solver does not accept into what it does. Variables and rows keep their numbers; new ones follow.
import { indicesWhere } from '../sparse.ts';
import { extended, joined, type Model, type NewRow, withCopies } from './model.ts';

/** A model without absolute values, maxima or gaps. */
export interface Bridged {
  readonly model: Model;
  /** For each original variable that became x⁺ − x⁻, the number of x⁻; otherwise −1. It is x⁺ itself. */
  readonly negativeOf: Int32Array;
  /** The first gap's switch, which is 1 on its upper side; the others follow. */
  readonly firstSwitch: number;
}

/** With `isRebound`, bounds may change later, so even a variable whose sign is known now is split. */
export function bridged(original: Model, isRebound = false): Bridged {
  const { model, negativeOf } = withoutAbsolutes(original, isRebound);
  const linear = withoutMaxima(model, negativeOf);
  return { model: withoutGaps(linear, original, negativeOf), negativeOf, firstSwitch: linear.cost.length };
}

export function recovered({ negativeOf }: Bridged, x: Float64Array): Float64Array {
  return x.slice(0, negativeOf.length).map((part, j) => (negativeOf[j] < 0 ? part : part - x[negativeOf[j]]));
}

/** The bounds of x⁺ and x⁻. */
export function splitBounds(lower: number, upper: number): [number, number, number, number] {
  return [Math.max(0, lower), Math.max(0, upper), Math.max(0, -upper), Math.max(0, -lower)];
}

function withoutAbsolutes(model: Model, isRebound: boolean): Pick<Bridged, 'model' | 'negativeOf'> {
  const { absolute, maxima = [], lower, upper, cost, quadratic, integer } = model;
  const negativeOf = new Int32Array(cost.length).fill(-1);
  if (!absolute && maxima.length === 0) return { model, negativeOf };
  const isInMaximum = new Uint8Array(cost.length);
  for (const { indices } of maxima) for (const j of indices) isInMaximum[j] = 1;
  const isSplit = (j: number) => isInMaximum[j] || isRebound || (absolute?.[j] && lower[j] < 0 && upper[j] > 0);
  const split = indicesWhere(cost.length, isSplit);
  const each = (figure: (j: number) => number) => Float64Array.from(split, figure);
  for (const [i, j] of split.entries()) negativeOf[j] = cost.length + i;
  const clipped = (bound: number, j: number) => (negativeOf[j] < 0 ? bound : Math.max(0, bound));
  const sign = (j: number) => (negativeOf[j] < 0 && lower[j] < 0 ? -1 : 1);
  return {
    negativeOf,
    model: {
      ...model,
      absolute: undefined,
      matrix: withCopies(model.matrix, split, -1),
      lower: joined(
        lower.map(clipped),
        each((j) => Math.max(0, -upper[j])),
      ),
      upper: joined(
        upper.map(clipped),
        each((j) => Math.max(0, -lower[j])),
      ),
      cost: joined(
        cost.map((own, j) => own + sign(j) * (absolute?.[j] ?? 0)),
        each((j) => (absolute?.[j] ?? 0) - cost[j]),
      ),
      // At an optimum one part is 0, so the square of the difference is the sum of the squares.
      quadratic:
        quadratic &&
        joined(
          quadratic,
          each((j) => quadratic[j]),
        ),
      integer:
        integer &&
        joined(
          integer,
          each((j) => integer[j]),
        ),
    },
  };
}

function withoutMaxima(model: Model, negativeOf: Int32Array): Model {
  const { maxima } = model;
  if (!maxima?.length) return model;
  const rows = maxima.flatMap(({ indices, values }, m) =>
    Array.from(
      indices,
      (j, i): NewRow => ({
        terms: [
          [j, values[i]],
          [negativeOf[j], values[i]],
          [model.cost.length + m, -1],
        ],
        upper: 0,
      }),
    ),
  );
  return extended(
    { ...model, maxima: undefined },
    maxima.map(() => ({ lower: 0, upper: Infinity, cost: 1 })),
    rows,
  );
}

/**
 * Castro, "Extending controlled tabular adjustment for non-additive tabular data with negative protection levels": the
 * tighter rows where a gap holds 0, and the general ones elsewhere. The variable's bounds are the big M, and must be finite.
 */
function withoutGaps(model: Model, { lower, upper }: Model, negativeOf: Int32Array): Model {
  const { forbiddenIntervals } = model;
  if (!forbiddenIntervals?.length) return model;
  const rows = forbiddenIntervals.flatMap(({ variable: j, from, to }, g): NewRow[] => {
    const [y, negative] = [model.cost.length + g, negativeOf[j]];
    if (negative >= 0 && from <= 0 && to >= 0) {
      return [
        {
          terms: [
            [j, 1],
            [y, -to],
          ],
          lower: 0,
        },
        {
          terms: [
            [j, 1],
            [y, -Math.max(0, upper[j])],
          ],
          upper: 0,
        },
        {
          terms: [
            [negative, 1],
            [y, -from],
          ],
          lower: -from,
        },
        {
          terms: [
            [negative, 1],
            [y, Math.max(0, -lower[j])],
          ],
          upper: Math.max(0, -lower[j]),
        },
      ];
    }
    const x: NewRow['terms'] =
      negative < 0
        ? [[j, 1]]
        : [
            [j, 1],
            [negative, -1],
          ];
    return [
      { terms: [...x, [y, lower[j] - to]], lower: lower[j] },
      { terms: [...x, [y, from - upper[j]]], upper: from },
    ];
  });
  return extended(
    { ...model, forbiddenIntervals: undefined },
    forbiddenIntervals.map(() => ({ lower: 0, upper: 1, isInteger: true })),
    rows,
  );
}
