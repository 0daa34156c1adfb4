// How a release looks. It comes after the proof, and can only take information away.

import { z } from 'zod';
import { MOST_DECIMALS, parseNumber } from '../data/decimal.ts';
import { words } from '../messages/message.ts';
import { text } from './fields.ts';

export const USUAL_MARKS = { hiddenMark: 'x', emptyMark: '-', rangeMark: ' to ' };

const line = text.regex(/^\P{Cc}*$/u, words('presentation.not-one-line'));

const looksLikeNumber = (mark: string) => !Number.isNaN(parseNumber(mark.replace(',', '.')));

/** Readers of the files trim their fields, so a mark has no space at either end. */
const mark = line.refine((given) => given === given.trim(), words('presentation.untrimmed-mark'));

/** What SDMX allows as the name of a column. */
const sdmxId = z.string().regex(/^[A-Za-z][\w-]*$/, words('presentation.not-an-id'));

export const SDMX_FLAGS = {
  free: 'F',
  hidden: 'C',
  secondary: 'D',
  frequency: 'A',
  dominanceByOne: 'O',
  dominanceByTwo: 'T',
  concentration: 'M',
  otherSensitive: 'C',
};

export type SdmxFlag = keyof typeof SDMX_FLAGS;

const sdmxSchema = z.strictObject({
  version: z.literal([1, 2]).optional().describe('Of SDMX-CSV. By default 2'),
  dataflow: z
    .string()
    .regex(/^[\w.@$-]+:[\w@$-]+(\([\w.+-]+\))?$/, words('presentation.not-a-dataflow'))
    .optional()
    .describe("The receiver's dataflow, as in `XX:SBS(1.0)`"),
  columns: z
    .array(z.strictObject({ dimension: text, id: sdmxId }))
    .optional()
    .describe("The receiver's name for each dimension. By default its own name, in capitals"),
  constants: z
    .array(z.strictObject({ id: sdmxId, value: line }))
    .optional()
    .describe('Further columns, which have the same value in every row'),
  total: line.optional().describe('The code of a total. By default `_T`'),
  flags: z
    .array(z.strictObject({ for: z.enum(Object.keys(SDMX_FLAGS) as SdmxFlag[]), code: line }))
    .optional()
    .describe('Other codes for CONF_STATUS'),
});

const pxSchema = z.strictObject({
  matrix: line.optional().describe("The table's identifier"),
  subjectCode: line.optional(),
  subjectArea: line.optional(),
});

export const presentationSchema = z
  .strictObject({
    title: line.optional(),
    period: line.optional().describe('The time that the figures refer to'),
    source: line.optional().describe('A line under the table, written as it is given'),
    footnotes: z.array(line).optional(),
    legend: line.optional().describe("Takes the place of Cellward's English explanation of the marks and the method"),
    language: z
      .string()
      .regex(/^[a-z]{2,3}(-[A-Za-z\d]{2,8})*$/, words('presentation.not-a-language'))
      .optional()
      .describe('The code of the language, such as `de`, for the formats that state one'),
    unit: z
      .number()
      .refine((unit) => /^10{0,12}$/.test(String(unit)), words('presentation.not-a-power-of-ten'))
      .optional()
      .describe('Figures are divided by this power of ten'),
    unitLabel: line.optional().describe('What the figures are in, such as "thousand euros"'),
    decimals: z.int().min(0).max(MOST_DECIMALS).optional().describe("By default the table's own"),
    totalLabel: mark.optional().describe("Takes the place of each dimension's total code"),
    hiddenMark: mark
      .refine((given) => !looksLikeNumber(given), words('presentation.mark-is-a-number'))
      .optional()
      .describe('By default `x`'),
    emptyMark: mark
      .refine((given) => given === '0' || !looksLikeNumber(given), words('presentation.mark-is-a-number'))
      .optional()
      .describe('By default `-`. A CSV file leaves empty cells out'),
    rangeMark: mark
      .refine((given) => !/\d/.test(given), words('presentation.mark-is-a-number'))
      .optional()
      .describe("Stands between an interval's ends. By default `to`"),
    separator: z.enum([',', ';', '\t']).optional().describe('Between the fields of a CSV file'),
    decimalMark: z.enum(['.', ',']).optional().describe('With a comma, the separator is by default a semicolon'),
    sdmx: sdmxSchema.optional(),
    px: pxSchema.optional(),
  })
  .superRefine(({ hiddenMark, emptyMark, separator, decimalMark }, context) => {
    if ((hiddenMark ?? USUAL_MARKS.hiddenMark) === (emptyMark ?? USUAL_MARKS.emptyMark))
      context.addIssue({
        code: 'custom',
        path: [hiddenMark ? 'hiddenMark' : 'emptyMark'],
        message: words('presentation.same-marks'),
      });
    if (separator === ',' && decimalMark === ',')
      context.addIssue({ code: 'custom', path: ['separator'], message: words('presentation.comma-for-both') });
  });

export type Presentation = z.output<typeof presentationSchema>;

/** The presentation of one of several measures. A unit is for amounts, so counts beside them do not take it. */
export function presentationFor(
  presentation: Presentation,
  { measure, response }: { measure?: string | undefined; response?: string | undefined },
): Presentation {
  if (measure === undefined || response !== undefined) return presentation;
  const { unit: _, unitLabel: __, ...ofCounts } = presentation;
  return ofCounts;
}
