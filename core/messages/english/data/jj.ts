// JJ problems. A message that begins in lower case follows the file's name and the line.

import { counted, overLimit, quoted } from '../../phrases.ts';
import type { Section } from '../../wording.ts';

const FIELD_NAMES = {
  value: 'value',
  cost: 'cost',
  lower: 'lower bound',
  upper: 'upper bound',
  lowerLevel: 'lower level',
  upperLevel: 'upper level',
  slidingLevel: 'sliding level',
};

const notANumber = (what: string) => `the ${what} is not a number. Correct it; the decimal mark is a point.`;
const endsAfter = (what: string) => `the file ends after ${what}. It is cut short: copy or write it again.`;

export const jj = {
  'jj.no-cells': ({ file }: { file: string }) => `${file} has no cells. Check that this is the right file.`,
  'jj.values-too-large': ({ file }: { file: string }) =>
    `${file} has values above 10¹⁵, which cannot be summed exactly. Give them in thousands or millions.`,
  'jj.values-rounded': ({ decimals }: { decimals: number }) =>
    `Values were rounded to ${counted(decimals, 'decimal')}: with more, totals would not be exact.`,

  'jj.no-header': 'a JJ file starts with a line "0" and then the number of cells. Check that this is one.',
  'jj.too-many-cells': ({ count, most }: { count: number; most: number }) =>
    `the file declares ${overLimit(count, 'cell', most)}. Use a smaller table.`,
  'jj.no-relation-count': ({ cells }: { cells: number }) =>
    `the number of relations should follow the ${cells} cells. Correct the number of cells at the top.`,
  'jj.ends-among-cells': ({ found, expected }: { found: number; expected: number }) =>
    endsAfter(`${found} of ${expected} cells, and no relations`),
  'jj.ends-among-relations': ({ found, expected }: { found: number; expected: number }) =>
    endsAfter(`${found} of ${expected} relations`),
  'jj.more-after-relations': ({ expected }: { expected: number }) =>
    `there is more after the ${expected} relations announced. Correct their number.`,

  'jj.wrong-field-count': ({ place, cells, found }: { place: number; cells: number; found: number }) =>
    `cell ${place} of ${cells} should have 9 fields (index, value, cost, status, two bounds, three levels), but the line has ${found}. The file may be cut short, or the number of cells wrong.`,
  'jj.cell-out-of-order': ({ expected }: { expected: number }) =>
    `cell ${expected} should come next. Cells are numbered in order, without gaps.`,
  'jj.unknown-status': ({ status }: { status: string }) =>
    `${quoted(status)} is not a status. Use s (safe), u (sensitive), m (hidden) or z (must be published).`,
  'jj.field-not-a-number': ({ field, id }: { field: keyof typeof FIELD_NAMES; id: string }) =>
    notANumber(`${FIELD_NAMES[field]} of cell ${id}`),
  'jj.value-out-of-bounds': ({ id }: { id: string }) =>
    `the value of cell ${id} lies outside its bounds. Widen them: they state what every reader knows.`,
  'jj.negative-cost': ({ id }: { id: string }) => `the cost of cell ${id} is negative. Use its absolute size.`,
  'jj.negative-level': ({ id }: { id: string }, { flag }) =>
    `a protection level of cell ${id} is negative. Use 0 or more; only adjustment${flag('--method cta')} takes less.`,

  'jj.wrong-term-count':
    'the relation does not have the terms that it announces. The file may be cut short; the form is "0 3 : 0 (-1) 1 (1) 2 (1)".',
  'jj.unknown-cell': ({ id }: { id: string }) =>
    `the relation names a cell ${quoted(id)}, which the file does not have. Correct it.`,
  'jj.coefficient-not-a-number': ({ id }: { id: string }) => notANumber(`coefficient of cell ${id}`),
  'jj.right-side-not-a-number': notANumber('right-hand side'),
  'jj.not-additive': ({ total, difference }: { total?: number | undefined; difference: number }, { flag }) =>
    `the relation${total === undefined ? '' : ` for cell ${total}`} does not add up: it is off by ${difference}. Correct the values, or compute the totals again; adjustment${flag('--method cta')} can also mend it.`,
} satisfies Section;
