import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { readColumns } from '../../../core/formats/records/columns.ts';
import { openDelimited } from '../../../core/formats/records/delimited.ts';

/** The columns of a text, or the error's message. Read once in place, and once with a string for every field. */
async function readBothWays(text, separator = ',') {
  const files = {
    async *read() {
      yield Buffer.from(text);
    },
  };
  const file = await openDelimited(files, { file: 'data.csv', separator });
  const columnsOf = (source) => readColumns(source, [0, 1], [2]).catch((error) => error.message);
  return [await columnsOf(file), await columnsOf({ ...file, read: (onRecord) => file.read(onRecord) })];
}

test('fields that are read in place give the same columns, and the same errors', async () => {
  const code = fc.constantFrom('a', 'ab', 'a ', ' a', '', ' ', '1', '01', 'ü', 'u\u0308', 'aü', '\u00a0');
  const number = fc.constantFrom(
    '0',
    '007',
    '12',
    ' 3',
    '-4',
    '1.50',
    '',
    'NA',
    '999999999999999',
    '12345678901234567',
  );
  const row = fc.oneof(
    { weight: 30, arbitrary: fc.tuple(code, code, number) },
    fc.constantFrom([''], ['', '', ''], ['a', 'b', '1', ''], ['a', 'b', '1', 'x'], ['a', 'b'], ['a', 'b', 'x']),
  );
  await fc.assert(
    fc.asyncProperty(fc.array(row, { maxLength: 30 }), fc.constantFrom(',', ';', '\t'), async (rows, separator) => {
      const lines = [['title'], ['x', 'y', 'v'], ...rows].map((fields) => `${fields.join(separator)}\n`);
      const [inPlace, asStrings] = await readBothWays(lines.join(''), separator);
      expect(inPlace).toEqual(asStrings);
    }),
  );
});

test('a column with more codes than can be remembered keeps them all apart', async () => {
  const ids = Array.from({ length: 20_000 }, (_, i) => `firm ${i}`);
  const [{ codes }] = await readBothWays(`id,y,v\n${[...ids, ...ids].map((id) => `${id},a,1\n`).join('')}`);
  expect(codes.get(0).codes).toEqual(ids);
  expect([...codes.get(0).index]).toEqual([...ids.keys(), ...ids.keys()]);
});
