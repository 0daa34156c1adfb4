// Random small tables, made the way a user's are: from records.
import * as fc from 'fast-check';
import { tableOf } from './tables.js';

const NAMES = ['a', 'b', 'c', 'd'];

/** Two to four dimensions of two-digit codes, some hierarchical, with amounts of very different sizes. */
export const surveys = fc
  .array(
    fc.record({ groups: fc.integer({ min: 1, max: 3 }), leaves: fc.integer({ min: 2, max: 3 }), nested: fc.boolean() }),
    { minLength: 2, maxLength: 4 },
  )
  .map((dimensions) =>
    dimensions.map((dimension) => ({ ...dimension, groups: Math.min(dimension.groups, 5 - dimensions.length) })),
  )
  .chain((dimensions) => {
    const code = ({ groups, leaves }) =>
      fc
        .tuple(fc.integer({ min: 1, max: groups }), fc.integer({ min: 1, max: leaves }))
        .map((digits) => digits.join(''));
    const amount = fc
      .tuple(fc.integer({ min: 0, max: 999 }), fc.constantFrom(0, 0, 0, 0, 1, 2, -2, 5))
      .map(([digits, power]) => `${digits}e${power}`);
    const records = fc.array(fc.tuple(...dimensions.map(code), amount), { minLength: 8, maxLength: 160, size: 'max' });
    return fc.record({ dimensions: fc.constant(dimensions), records });
  });

export function tableOfSurvey({ dimensions, records }, options = {}) {
  const by = NAMES.slice(0, dimensions.length);
  const text = [[...by, 'v'], ...records].map((row) => row.join()).join('\n');
  const variables = by.filter((_, d) => dimensions[d].nested).map((name) => ({ name, hierarchy: { digits: [1, 1] } }));
  return tableOf(text, { by, value: 'v', rules: 'P(20)', variables, ...options });
}
