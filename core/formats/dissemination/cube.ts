// PX and JSON-stat both list a value for every combination of codes, with the last dimension fastest.

import { inputError } from '../../data/errors.ts';
import type { Layout } from '../../table/layout.ts';

/** A round figure, not measured. It keeps a very sparse table from making a file of gigabytes. */
const MOST_POSITIONS = 50_000_000;

/** Each position's key, over some dimensions and at the total of the others. It refuses at once a cube that is too large. */
export function cubeKeys(layout: Layout, dimensions: readonly number[], format: string): Iterable<number> {
  const sizes = dimensions.map((d) => layout.dimensions[d].hierarchy.codes.length);
  const positions = sizes.reduce((product, size) => product * size, 1);
  if (positions > MOST_POSITIONS) throw inputError('dissemination.too-many-positions', { format, positions });
  function* keysFrom(place: number, key: number): Generator<number> {
    const stride = layout.strides[dimensions[place]];
    for (let node = 0; node < sizes[place]; node++) {
      if (place === dimensions.length - 1) yield key + node * stride;
      else yield* keysFrom(place + 1, key + node * stride);
    }
  }
  return keysFrom(0, 0);
}
