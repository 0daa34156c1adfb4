// Files of records: their columns, and what a release of them promises.

import { type Excerpt, listedExcerpt } from '../excerpt.ts';
import { figure, quoted } from '../phrases.ts';
import type { Message, Section } from '../wording.ts';

const ROLES = {
  key: 'a key',
  stratum: 'a stratum',
  identifier: 'an identifier',
  sensitive: 'the sensitive column',
  weight: 'the weight',
};

type Role = keyof typeof ROLES;

export const records = {
  'records.is-a-table': ({ file }: { file: string }) =>
    `${file} is a table, not a file of records. Use "cellward protect".`,
  'records.none': ({ file }: { file: string }) => `${file} has no records. Check that this is the right file.`,
  'records.no-numbers': ({ file }: { file: string }, { flag }) =>
    `${file} has no column of numbers. Check its separator, or name the columns${flag('--columns')}.`,
  'records.header-of-numbers': ({ file }: { file: string }, { flag }) =>
    `The first line of ${file} holds numbers, and would be published as its header. Name the columns${flag('--names')}.`,
  'records.two-roles': ({ column, first, second }: { column: string; first: Role; second: Role }) =>
    `${quoted(column)} is named as ${ROLES[first]}, and again as ${ROLES[second]}. Keep one of them.`,
  'records.role-twice': ({ first, second, role }: { first: string; second: string; role: Role }) =>
    `Both ${quoted(first)} and ${quoted(second)} are ${ROLES[role]}. Keep one of them.`,
  'records.no-key': (_: unknown, { flag }) =>
    `No column is a key. Choose those that an intruder may know${flag('--keys')}.`,
  'records.no-key-counts': (_: unknown, { flag }) =>
    `Every key has the weight 0. Give one a weight above 0${flag('--column-weight')}.`,
  'records.key-is-no-number': ({ column }: { column: string }, { flag }) =>
    `${quoted(column)} is a category, which has no mean. Make it a stratum${flag('--strata')}, or publish ranges and sets.`,
  'records.may-be-codes': ({ fault }: { fault: Message }, { flag, say }) =>
    `${say(fault)} If the column holds codes, make it a category${flag('--categories')}.`,
  'records.outside-bounds': ({ column, lower, upper }: { column: string; lower: number; upper: number }, { flag }) =>
    `${quoted(column)} has values outside its bounds, ${lower} to ${upper}. Widen them${flag('--bounds')}.`,
  'records.identifiers-kept': ({ columns }: { columns: Excerpt }, { flag }) =>
    `These look like direct identifiers, but are not dropped: ${listedExcerpt(columns, quoted)}. If they are, mark them so${flag('--identifiers')}.`,
  'records.without-diversity': ({ records, column }: { records: number; column: string }) =>
    `${figure(records)} records are in groups with one value of "${column}", which the groups do not hide.`,
  'records.released-already': ({ name }: { name: string }) =>
    `These records were released already, grouped another way, as ${quoted(name)}. Laid side by side, the two files could single records out. Go back to that one or, if it never left the office, withdraw it under Releases.`,
  'records.k-anonymous': ({ k, hasUntouched }: { k: number; hasUntouched: boolean }) =>
    `Counted on the text itself, at least ${k} records share each published combination of the keys and strata.` +
    (hasUntouched
      ? ' Nothing is proved of the columns left untouched: whoever knows one of those may still find a record.'
      : ''),
} satisfies Section;
