// Linked tables, their crossings, and earlier releases.

import { counted, figure, quoted } from '../../phrases.ts';
import type { Message, Section } from '../../wording.ts';

export interface Pair {
  columns: readonly string[];
}

export interface TwoTables {
  table: string;
  other: string;
}

/** Without a `column`, the records were found by their content. */
export interface Period {
  file: string;
  within: string;
  column: string | undefined;
  codes: readonly string[];
}

const both = (columns: readonly string[]) => columns.map(quoted).join(' and ');
const DIFFERENCES_ARE_PROTECTED = 'so the differences between their classes are protected like cells';

export const linking = {
  // The names of tables that the user did not name.
  'linking.first-table': 'the first table',
  'linking.crossing': 'the crossing of the tables',

  'linking.different-response': ({ table, other }: TwoTables) =>
    `Linked tables need the same response and weights, but ${table} differs from ${other}. Protect it by itself.`,
  'linking.different-decimals': ({ table, other }: TwoTables) =>
    `Linked tables need the same number of decimals, but ${table} differs from ${other}. Give them the same <DECIMALS>.`,
  'linking.different-values': ({ cell, table, other }: TwoTables & { cell: string }) =>
    `The cell ${cell} has one value in ${table} and another in ${other}. Correct one of them.`,
  'linking.cycle':
    'The linked tables overlap in a cycle, such as ab, bc and ac. What they tell together can be proved only from their records or their full crossing. Start from one of those.',
  'linking.crossing-failed': ({ columns, fault }: Pair & { fault: Message }, { say, flag }) =>
    `The tables classify one thing in two ways, so their crossing ${columns.map(quoted).join(' × ')} must be protected too. ${say(fault)} If no reader can know how the classes overlap, say that they are unrelated${flag('--unrelated')}.`,
  'linking.sensitive-differences': ({ count }: { count: number }) =>
    `Sensitive cells that are in no table, but follow from differences between the tables: ${figure(count)}.`,

  'linking.stated-related': ({ columns }: Pair) =>
    `${both(columns)} classify one thing, as stated, ${DIFFERENCES_ARE_PROTECTED}.`,
  'linking.seem-related': ({ columns }: Pair, { flag }) =>
    `${both(columns)} seem to classify one thing, ${DIFFERENCES_ARE_PROTECTED}. If no reader can know how they overlap, say that they are unrelated${flag(`--unrelated ${columns.join()}`)}.`,
  'linking.stated-unrelated': ({ columns }: Pair) =>
    `${both(columns)} are unrelated, as stated. A reader who knows how their classes overlap is not covered.`,
  'linking.statement-unused': ({ columns }: Pair) =>
    `What is stated of ${both(columns)} has no effect: no table has the one where another has the other.`,

  'linking.release-unusable': ({ release, fault }: { release: string; fault: Message }, { say }) =>
    `The earlier release ${quoted(release)} cannot be taken into account. ${say(fault)}`,
  'linking.release-of-other-kind':
    'One of the two is a JJ problem and the other is not, so their cells cannot be matched. Leave it out.',
  'linking.releases-unrelated': ({ releases }: { releases: readonly string[] }) =>
    `Not in the proof, because no identity ties their measures to these: ${releases.map(quoted).join(', ')}.`,
  'linking.with-editions': ({ releases }: { releases: readonly string[] }) =>
    `Protected together with what was released from other editions of these data: ${releases.map(quoted).join(', ')}. Readers are taken to know which cells were revised.`,
  'linking.period-within': ({ file, within, column, codes }: Period) =>
    `${file} is taken to hold ${column ? `the records of ${within} in which ${quoted(column)} is ${codes.map(quoted).join(' or ')}` : `some of the records of ${within}`}, so its figures are parts of that file's totals.`,
  'linking.edition-much-smaller': ({ release }: { release: string }) =>
    `The total of ${quoted(release)} is far below the present one, yet its data are taken for an earlier edition of the same period. If they are a part of this period, the sum over the parts is not in the proof. Give both files a column that tells the periods apart.`,
  'linking.with-releases': ({ releases }: { releases: readonly string[] }) =>
    `Protected together with what was released before from these data: ${releases.map(quoted).join(', ')}.`,
  'linking.releases-fall-short': ({ cells }: { cells: number }) =>
    `What was released before leaves ${counted(cells, 'sensitive cell')} with less protection than was asked. No later table can mend that, so they are held only to what they have left.`,
} satisfies Section;
