import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { cellAt, cellIndex, frameOf, keyOf, nodesAt } from '../../../core/table/layout.ts';

const frameOfSizes = (sizes) => frameOf(sizes.map((length) => ({ name: 'd', hierarchy: { codes: { length } } })));

test('a key gives back its nodes exactly, up to the largest table that is allowed', () => {
  // The product of these is 2⁵³ − 1.
  const sizes = [6361, 69_431, 20_394_401];
  const frame = frameOfSizes(sizes);
  const node = (size) => fc.oneof(fc.constantFrom(0, size - 1), fc.nat(size - 1));
  fc.assert(
    fc.property(fc.tuple(...sizes.map(node)), (nodes) => {
      expect(nodesAt(frame, keyOf(frame, nodes))).toEqual(nodes);
    }),
  );
});

test.each([8, 1000])('among %i positions, the index finds the cells that the search does', (size) => {
  const layout = { ...frameOfSizes([size]), keys: Float64Array.of(0, 3, 7) };
  const keys = [-1, 0, 1, 3, 7, 8, size];
  expect(keys.map(cellIndex(layout))).toEqual([-1, 0, -1, 1, 2, -1, -1]);
  expect(keys.map((key) => cellAt(layout, key))).toEqual(keys.map(cellIndex(layout)));
});
