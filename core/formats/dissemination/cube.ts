// PX and JSON-stat both list a value for every combination of codes, with the last dimension fastest.

import { inputError } from '../../data/errors.ts';
import type { Layout } from '../../table/layout.ts';

/** A round figure, not measured. It keeps a very sparse table from making a file of gigabytes. */
const MOST_POSITIONS = 50_000_000;

/**
 * Each position's key, over some dimensions and at `origin` in the others. It refuses at once a cube that is too large
 * with so many series.
 */
export function cubeKeys(
  layout: Layout,
  { dimensions, origin = 0, series }: { dimensions: readonly number[]; origin?: number; series: number },
  format: string,
): Iterable<number> {
  const sizes = dimensions.map((d) => layout.dimensions[d].hierarchy.codes.length);
  const positions = sizes.reduce((product, size) => product * size, series);
  if (positions > MOST_POSITIONS) throw inputError('dissemination.too-many-positions', { format, positions });
  function* keysFrom(place: number, key: number): Generator<number> {
    const stride = layout.strides[dimensions[place]];
    for (let node = 0; node < sizes[place]; node++) {
      if (place === dimensions.length - 1) yield key + node * stride;
      else yield* keysFrom(place + 1, key + node * stride);
    }
  }
  return keysFrom(0, origin);
}

/** A name for a dimension that a format adds, which none of the table's has. */
export function freeName(taken: readonly string[], name: string): string {
  return taken.includes(name) ? freeName(taken, `${name}_`) : name;
}
