// Building and editing a variable's hierarchy.

import { type Excerpt, listedExcerpt } from '../../excerpt.ts';
import { overLimit, quoted } from '../../phrases.ts';
import type { Section } from '../../wording.ts';

type CodeOf = { variable: string; code: string };

export const hierarchies = {
  'hierarchy.too-deep': ({ variable, most }: { variable: string; most: number }) =>
    `The hierarchy of ${quoted(variable)} is more than ${most} levels deep. Remove some levels.`,
  'hierarchy.too-many-levels': ({ variable, levels, most }: { variable: string; levels: number; most: number }) =>
    `The hierarchy of ${quoted(variable)} has ${overLimit(levels, 'level', most)}. Remove some.`,
  'hierarchy.code-counted-twice': ({ variable, code }: CodeOf) =>
    `The hierarchy of ${quoted(variable)} has the code ${quoted(code)} in two places. Keep one of them.`,
  'hierarchy.code-names-two-nodes': ({ variable, code }: CodeOf) =>
    `The hierarchy of ${quoted(variable)} has the code ${quoted(code)} in two places. Rename one of them.`,
  'hierarchy.code-is-total': ({ variable, code }: CodeOf) =>
    `The hierarchy of ${quoted(variable)} has a code ${quoted(code)}, which is also its total. Leave totals out of the records, or give the total another code.`,
  'hierarchy.groupings-disagree': ({ variable, code }: CodeOf) =>
    `The code ${quoted(code)} stands for different codes in two groupings of ${quoted(variable)}. Rename it in one of them.`,
  'hierarchy.wrong-code-length': ({
    variable,
    code,
    length,
    digits,
  }: CodeOf & { length: number; digits: readonly number[] }) =>
    `the code ${quoted(code)} of ${quoted(variable)} does not have the ${length} characters that its hierarchy's digits (${digits.join(', ')}) ask for. ` +
    'Correct the code (a spreadsheet may have dropped leading zeros), or the digits.',
  'hierarchy.two-parents': ({
    variable,
    code,
    column,
    parent,
    otherParent,
    otherRecord,
  }: CodeOf & { column: string; parent: string; otherParent: string; otherRecord: number }) =>
    `the code ${quoted(code)} of ${quoted(variable)} has ${quoted(column)} ${quoted(parent)} here, ` +
    `but ${quoted(otherParent)} in record ${otherRecord}. A code can have only one parent: correct one of them.`,
  'hierarchy.code-not-a-leaf': ({
    variable,
    code,
    source,
    others,
  }: CodeOf & { source: string | undefined; others: Excerpt }) =>
    `the code ${quoted(code)} of ${quoted(variable)} is not a leaf of its hierarchy${source ? `, ${source}` : ''}. Add it there, or correct the record.` +
    (others.count > 0 ? ` The same goes for ${listedExcerpt(others, quoted)}.` : ''),
  'hierarchy.variable-described-twice': ({ variable }: { variable: string }) =>
    `${quoted(variable)} is described twice. Keep one entry, with any further hierarchies as its "groupings".`,
  'hierarchy.changed-meanwhile': 'The hierarchy has changed in the meantime. Try again.',
  'hierarchy.moved-into-itself': ({ code }: { code: string }) =>
    `${quoted(code)} cannot go inside itself. Choose another place.`,
} satisfies Section;
