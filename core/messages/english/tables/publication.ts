// Several measures, their identities, filters and corrections.

import { type Excerpt, listedCells, listedExcerpt } from '../../excerpt.ts';
import { counted, quoted } from '../../phrases.ts';
import type { Message, Section } from '../../wording.ts';

const names = (list: readonly string[]) => list.map(quoted).join(', ');

export const publication = {
  'measures.name-taken': ({ name }: { name: string }) =>
    `Two measures would both be called ${quoted(name)}. Rename that column in the data, or leave one of them out.`,
  'measures.override-of-other': ({ number, measures }: { number: number; measures: readonly string[] }) =>
    `Override ${number} names a measure that the job does not have. Its measures are ${names(measures)}.`,
  'measures.method-takes-one':
    'This method takes one measure at a time, because its options are in the units of one. Choose another method, or a single measure.',
  'measures.holdings-with-changed-values':
    'The number of holdings can stand only beside hidden cells or intervals, where the other figures are true. Leave it out, or choose another method.',
  'measures.holdings-are-records': (_: object, { flag }) =>
    `No contributor has more than one record, so the number of holdings is just the count, which must be protected. Publish the count instead${flag('--with-count')}, or name the column of the holdings${flag('--contributor')}.`,
  'measures.ready-made-describes-one':
    "A ready-made table's statuses, levels and largest contributions describe one amount, so they cannot serve several measures. Start from the records, or protect one amount.",
  'measures.other-empty-cells': ({ file }: { file: string }) =>
    `${file} has a cell that is empty in one measure and not in another. Write 0 in place of the blank.`,
  // The name of a table that nobody publishes.
  'measures.implied-table': 'what follows from the published tables',
  'measures.implied-table-failed': (
    { measure, file, fault }: { measure: string; file: string; fault: Message },
    { say },
  ) => `${quoted(measure)} of ${file} is tied to what is published, so the proof needs its table too. ${say(fault)}`,

  'measures.identities': ({ identities }: { identities: readonly string[] }) =>
    `In every record, ${identities.join('; ')}. Readers are taken to know that.`,
  'measures.implied': ({ measures, sensitive }: { measures: readonly string[]; sensitive: number }) =>
    `Not published here, but protected too, because readers could work them out: ${counted(sensitive, 'sensitive cell')} of ${names(measures)}.`,
  'measures.identities-idle': 'The stated identities have no effect: none of them has two of the published measures.',
  'measures.count-without-rule':
    'No rule judges the count, so no count is sensitive by itself. Add a frequency rule if small counts must be protected.',
  'measures.holdings-unprotected':
    'The number of holdings is shown wherever every measure is published. It is not protected itself: readers may be able to work it out for a hidden cell.',

  'identity.malformed': ({ text }: { text: string }) =>
    `${quoted(text)} is no identity. Write one like costs=wages+other, or like wages<=costs.`,
  'identity.unknown-name': ({ text, name, names }: { text: string; name: string; names: Excerpt }) =>
    `The identity ${quoted(text)} names ${quoted(name)}, which is no column. It can name ${listedExcerpt(names, quoted)}.`,
  'identity.broken': ({ text }: { text: string }) =>
    `This record breaks the identity ${quoted(text)} by more than rounding explains. Correct the record or the identity.`,

  'filter.no-records': ({ file, filter }: { file: string; filter: string }) =>
    `No record of ${file} passes the filter ${quoted(filter)}. Check the spelling of its codes.`,
  'filter.unused-codes': ({ column, codes }: { column: string; codes: readonly string[] }) =>
    `The filter names codes of ${quoted(column)} that no record has: ${names(codes)}.`,
  'filter.differs-in-ready-made':
    'The tables of a ready-made file must all have the same filter. Start from the records, or make the column a dimension.',
  'filter.dimension-taken': ({ name }: { name: string }) =>
    `Tables with different filters are told apart by a column ${quoted(name)}, but a dimension has that name. Rename that column in the data.`,
  // The names in a crossing of tables with different filters.
  'filter.classification': ({ filters }: { filters: readonly string[] }) => `filter (${filters.join('; ')})`,
  'filter.records-of': ({ file }: { file: string }) => `also in ${file}`,
  'filter.other-records': '(other records)',
  'filter.other-codes': '(other codes)',

  'proof.unreadable': ({ file }: { file: string }, { flag }) =>
    `${file} is damaged, or is no file of witnesses${flag('--proof')}. Leave it out: it only saves time.`,
  'editions.differences': ({ cells }: { cells: Excerpt }) =>
    `${counted(cells.count, 'figure')} that readers see or may work out can be set against an earlier edition's, from which they differ by one contributor who came or went. The difference is that contributor's own figure, and the proof does not cover it. Hide them if that matters: ${listedCells(cells)}.`,
} satisfies Section;
