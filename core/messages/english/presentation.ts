// How a release looks, and the formats in which offices disseminate it.

import { figure, quoted } from '../phrases.ts';
import type { Section } from '../wording.ts';

export const presentation = {
  'presentation.not-one-line': 'give one line of text, without tabs',
  'presentation.untrimmed-mark': 'leave out the spaces at its ends',
  'presentation.mark-is-a-number': 'readers would take this mark for a figure, so use letters or signs',
  'presentation.same-marks': 'hidden and empty cells need different marks',
  'presentation.same-undefined-mark': 'a division by zero needs another mark than hidden and empty cells have',
  'presentation.not-a-sheet-name': "use at most 26 characters, and none of [ ] : * ? / \\ '",
  'presentation.ratio-needs-divisor': 'name the measure that divides the other, as in "wages/costs"',
  'presentation.share-needs-dimension':
    'a share, and only a share, is of the total of a dimension, as in "wages/region"',
  'presentation.comma-for-both': 'with a decimal comma, separate the fields by semicolons or tabs',
  'presentation.not-a-power-of-ten': 'use 1, 10, 100, 1000 or a further power of ten',
  'presentation.not-a-language': 'use a code such as "de" or "pt-BR"',
  'presentation.not-an-id': 'use a letter, and then letters, digits, "_" or "-"',
  'presentation.not-a-dataflow': 'write the agency, the name and the version, as in "XX:SBS(1.0)"',

  'presentation.total-is-a-code': ({ dimension, total }: { dimension: string; total: string }) =>
    `${quoted(dimension)} has a code ${quoted(total)} already, so its total cannot be written like that. Choose another name for totals.`,
  'presentation.series-twice': ({ name }: { name: string }) =>
    `Two measures or derived figures are called ${quoted(name)}. Give one of them another name or label.`,
  'presentation.titles-alike': ({ title }: { title: string }) =>
    `Two tables have the title ${quoted(title)}, so readers could not tell them apart. Give one of them another.`,
  'presentation.unused': ({ names }: { names: string[] }) =>
    `The presentation describes ${names.map(quoted).join(', ')}, which this release does not have. Check the spelling.`,
  'presentation.cannot-check-rounded': (_: unknown, { flag }) =>
    `Adjusted values can be checked only with all their digits. Audit a file that was written without a unit or fewer decimals${flag('--unit, --decimals')}.`,
  'presentation.rounded-after-check':
    "The audit checked the changed values with all their digits. Rounded to the unit and the decimals that are published, a sensitive cell's figure may lie nearer to its true value.",

  'presentation.in-units-of': ({ unit }: { unit: number }) => `in units of ${figure(unit)}`,
  'presentation.rounded': 'Figures are rounded, so a total may differ from the sum of its parts.',
  'presentation.count': 'Number',

  'derived.label': ({ of, per, along }: { of: string; per: string | undefined; along: string | undefined }) =>
    along ? `${of}, share by ${along}` : per ? `${of} / ${per}` : `${of}, mean`,
  'derived.legend': ({ mark }: { mark: string }) =>
    `Means, shares and ratios come from the figures as shown, and ${quoted(mark)} marks a division by zero.`,
  'derived.mean-needs-count': ({ measure }: { measure: string }, { flag }) =>
    `A mean of ${quoted(measure)} would reveal a count that is not published. Publish the count or the holdings too${flag('--with-count, --with-holdings')}.`,
  'derived.unknown-measure': ({ name, measure, measures }: { name: string; measure: string; measures: string[] }) =>
    `${quoted(name)} is derived from ${quoted(measure)}, which is not published. Make that a measure, or use one of ${measures.map(quoted).join(', ')}.`,
  'derived.unknown-dimension': ({ dimension, dimensions }: { dimension: string; dimensions: string[] }) =>
    `A share is of a dimension's total, and there is none of ${quoted(dimension)}. ${dimensions.length > 0 ? `Use one of ${dimensions.map(quoted).join(', ')}.` : 'Leave the share out.'}`,

  'dissemination.too-many-positions': ({ format, positions }: { format: string; positions: number }) =>
    `A ${format} file lists every combination of codes, and here are ${figure(positions)}. Export the table as CSV or SDMX-CSV, which leave empty cells out.`,
  'sdmx.unknown-dimension': ({ dimension }: { dimension: string }) =>
    `An SDMX column is named for ${quoted(dimension)}, which is not a dimension of this table. Correct it, or remove it.`,
  'sdmx.column-twice': ({ id }: { id: string }, { flag }) =>
    `The SDMX file would have two columns ${quoted(id)}. Give one of them another name${flag('--sdmx-column')}.`,
  'sdmx.code-twice': ({ name, code }: { name: string; code: string }, { flag }) =>
    `In the SDMX file, ${quoted(name)} would share the code ${quoted(code)} with another. Give it a code of its own${flag('--sdmx-code')}.`,
  'sdmx.needs-csv': ({ path }: { path: string }) => `SDMX-CSV is a CSV file, and ${path} is not. End its name in .csv.`,
  'pattern.not-hidden-cells': (_: unknown, { flag }) =>
    `A transmission file and an a priori file say which cells are hidden, and this method hides none. Use another method${flag('--method')}, or leave that file out.`,
} satisfies Section;
