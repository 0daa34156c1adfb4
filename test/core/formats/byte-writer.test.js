import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { ByteWriter } from '../../../core/formats/byte-writer.ts';

test('the bytes are the UTF-8 of the texts and numbers, however they are taken', () => {
  const edges = fc.constantFrom(0, -0, 9, 10, 999_999_999, 1e9, 2 ** 31 - 1, 2 ** 31, 2 ** 50, 'é'.repeat(5000));
  const field = fc.oneof(fc.string({ unit: 'binary' }), fc.string(), fc.integer(), fc.double(), edges);
  fc.assert(
    fc.property(fc.array(fc.array(field)), (pieces) => {
      const out = new ByteWriter();
      const taken = pieces.map((fields) => {
        for (const one of fields) typeof one === 'string' ? out.text(one) : out.number(one);
        return out.take();
      });
      expect(Buffer.concat(taken).toString()).toBe(pieces.flat().join(''));
    }),
  );
});
