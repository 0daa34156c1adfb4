// How a release looks. It comes after the proof, and can only take information away.

import { z } from 'zod';
import { isSameName } from '../data/columns.ts';
import { MOST_DECIMALS, parseNumber } from '../data/decimal.ts';
import { words } from '../messages/message.ts';
import { text } from './fields.ts';

export const USUAL_MARKS = { hiddenMark: 'x', emptyMark: '-', rangeMark: ' to ', undefinedMark: ':' };

const line = text.regex(/^\P{Cc}*$/u, words('presentation.not-one-line'));

const looksLikeNumber = (mark: string) => !Number.isNaN(parseNumber(mark.replace(',', '.')));

/** Readers of the files trim their fields, so a mark has no space at either end. */
const mark = line.refine((given) => given === given.trim(), words('presentation.untrimmed-mark'));

const markOfNoFigure = mark.refine((given) => !looksLikeNumber(given), words('presentation.mark-is-a-number'));

/** Spreadsheets allow 31 characters in a sheet's name, and a table's number needs some of them. */
const sheetName = mark.regex(/^[^[\]:*?/\\']{1,26}$/, words('presentation.not-a-sheet-name'));

const unit = z.number().refine((given) => /^10{0,12}$/.test(String(given)), words('presentation.not-a-power-of-ten'));
const decimals = z.int().min(0).max(MOST_DECIMALS);

/** What one measure, or one derived figure, may have for itself. */
const ownLook = {
  label: line.optional().describe('Its heading. By default its name'),
  unit: unit.optional(),
  unitLabel: line.optional(),
  decimals: decimals.optional(),
};

const derivedSchema = z
  .strictObject({
    kind: z.enum(['mean', 'share', 'ratio']),
    of: text.describe('The measure that is divided'),
    per: text.optional().describe('The measure that divides it. For a mean, by default `count` or else `holdings`'),
    along: text.optional().describe('A share is of the total of this dimension'),
    percent: z.boolean().optional().describe('A ratio is given in percent, as a share always is'),
    name: mark.optional().describe('Its name in the column `measure`'),
    ...ownLook,
  })
  .superRefine(({ kind, per, along }, context) => {
    const refuse = (key: string, message: string) => context.addIssue({ code: 'custom', path: [key], message });
    if (kind === 'ratio' && !per) refuse('per', words('presentation.ratio-needs-divisor'));
    if ((kind === 'share') !== Boolean(along) || (along && per))
      refuse('along', words('presentation.share-needs-dimension'));
  });

export type Derived = z.output<typeof derivedSchema>;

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
  codes: z
    .array(z.strictObject({ for: text, code: line }))
    .optional()
    .describe("The receiver's code for a measure or a filter. By default its own name, in capitals"),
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
    unit: unit.optional().describe('Figures are divided by this power of ten'),
    unitLabel: line.optional().describe('What the figures are in, such as "thousand euros"'),
    decimals: decimals.optional().describe("By default the table's own"),
    measures: z
      .array(z.strictObject({ measure: text, ...ownLook }))
      .optional()
      .describe('The label, the unit and the decimals of single measures'),
    derived: z.array(derivedSchema).optional().describe('Means, shares and ratios of the figures as published'),
    dimensions: z
      .array(z.strictObject({ dimension: text, label: line }))
      .optional()
      .describe('Headings for dimensions, among which `measure` and `filter` count'),
    tables: z
      .array(
        z.strictObject({
          by: z.array(text).describe("The table's dimensions"),
          filter: text
            .optional()
            .describe('Its code in the column `filter`, if that is needed to tell it from another'),
          title: line,
        }),
      )
      .optional()
      .describe('The titles of single tables'),
    contentsLabel: sheetName.optional().describe("The name of a workbook's contents sheet"),
    tableLabel: sheetName.optional().describe("The word before a table's number in a workbook"),
    totalLabel: mark.optional().describe("Takes the place of each dimension's total code"),
    hiddenMark: markOfNoFigure.optional().describe('By default `x`'),
    undefinedMark: markOfNoFigure.optional().describe('For a division by zero. By default `:`'),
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
  .superRefine(({ hiddenMark, emptyMark, undefinedMark, derived, separator, decimalMark }, context) => {
    const [hidden, empty] = [hiddenMark ?? USUAL_MARKS.hiddenMark, emptyMark ?? USUAL_MARKS.emptyMark];
    if (derived?.length && [hidden, empty].includes(undefinedMark ?? USUAL_MARKS.undefinedMark))
      context.addIssue({ code: 'custom', path: ['undefinedMark'], message: words('presentation.same-undefined-mark') });
    if (hidden === empty)
      context.addIssue({
        code: 'custom',
        path: [hiddenMark ? 'hiddenMark' : 'emptyMark'],
        message: words('presentation.same-marks'),
      });
    if (separator === ',' && decimalMark === ',')
      context.addIssue({ code: 'custom', path: ['separator'], message: words('presentation.comma-for-both') });
  });

export type Presentation = z.output<typeof presentationSchema>;

/** A table or a release of one measure. It has a `measure` if it is one of several, and no `response` if it counts. */
export interface Measured {
  readonly measure?: string | undefined;
  readonly response?: string | undefined;
}

export const measureNameOf = ({ measure, response }: Measured): string => measure ?? response ?? 'count';

export const ownLookOf = ({ measures }: Presentation, name: string) =>
  measures?.findLast(({ measure }) => isSameName(measure, name));

/** `mostDecimals` limits the table's own decimals, and never adds zeros to them. */
export type MeasurePresentation = Presentation & { readonly mostDecimals?: number | undefined };

/**
 * The presentation of one measure. A unit is for amounts, so counts beside them do not take it. A measure that has a unit
 * of its own does not take the common unit's label either, which would then be wrong.
 */
export function presentationFor(presentation: Presentation, measured: Measured): MeasurePresentation {
  const own = ownLookOf(presentation, measureNameOf(measured));
  const { unit, unitLabel, decimals, ...rest } = presentation;
  const isCountBeside = measured.measure !== undefined && measured.response === undefined;
  if (!own && !isCountBeside) return presentation;
  if (isCountBeside)
    return { ...rest, unit: own?.unit, unitLabel: own?.unitLabel, decimals: own?.decimals, mostDecimals: decimals };
  const hasCommonUnit = (own?.unit ?? unit ?? 1) === (unit ?? 1);
  return {
    ...rest,
    unit: own?.unit ?? unit,
    unitLabel: own?.unitLabel ?? (hasCommonUnit ? unitLabel : undefined),
    decimals: own?.decimals ?? decimals,
  };
}

/** A derived figure's name in the column `measure`. */
export function derivedName({ name, kind, of, per, along }: Omit<Derived, 'label'>): string {
  return name ?? (along ? `${of}_share_${along}` : kind === 'mean' && !per ? `${of}_mean` : `${of}_per_${per}`);
}

export const dimensionLabel = ({ dimensions }: Presentation, name: string): string =>
  dimensions?.findLast(({ dimension }) => isSameName(dimension, name))?.label ?? name;
