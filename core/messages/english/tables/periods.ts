// Last period's published table. The faults that begin in lower case follow a file and a line.

import { type Excerpt, listedCells } from '../../excerpt.ts';
import { counted, figure, quoted } from '../../phrases.ts';
import type { Message, Section } from '../../wording.ts';

const PLAIN_FILE = 'Give the plain CSV file that Cellward wrote for last period';

export const periods = {
  'previous.no-header': ({ file }: { file: string }) =>
    `${file} has no column "value", so it is no table with one row a cell. ${PLAIN_FILE}.`,
  'previous.too-few-fields': `the line has fewer fields than the header. ${PLAIN_FILE}.`,
  'previous.too-many-fields': `the line has more fields than the header. ${PLAIN_FILE}.`,
  'previous.not-a-number': ({ mark }: { mark: string }, { flag }) =>
    `the value is neither a number nor ${mark}. If last period had another mark for hidden cells, use that one again${flag('--hidden-mark')}, or replace it in a copy of the file.`,
  'previous.repeated-cell': ({ line }: { line: number }) =>
    `the same cell is on line ${line}. Keep one of them, or put back the column that tells them apart.`,
  'previous.other-measures': ({ file, measures }: { file: string; measures: readonly string[] }) =>
    `${file} has no figure of ${measures.map(quoted).join(' or ')}, so it cannot be last period's table. Check that this is the right file, and that the measures have kept their names.`,
  'previous.matches-nothing': ({ file, matched, listed }: { file: string; matched: number; listed: number }) =>
    `${file} has next to nothing in common with this table: ${figure(matched)} of its ${counted(listed, 'cell')}. Check that this is last period's published file, and that its columns and codes are spelt as they are now.`,
  'previous.within-needs-hiding': (_: object, { flag }) =>
    `Last period's figures can bound this period's only for a method that hides cells or gives intervals. Choose one of those, or leave the percentage out${flag('--previous-within')}.`,

  'previous.no-pattern': "This method hides no cells, so last period's table has no effect.",
  'previous.phase': ({ phase }: { phase: Message }, { say }) =>
    `${say(phase)}, with last period's hidden cells at a discount`,
  'previous.bounds': ({ within, bounded }: { within: number; bounded: number }) =>
    `Readers are taken to know that a figure which was published last period has moved by at most ${figure(within)}%. That bounds ${counted(bounded, 'cell')}. What they could infer of last period's hidden cells is not part of the proof.`,
  'previous.moved-further': ({ within, cells }: { within: number; cells: number }) =>
    `Cells that have moved by more than ${figure(within)}%, and whose bounds were widened to hold their true values: ${figure(cells)}.`,
  'previous.levels-cut': ({ cells }: { cells: Excerpt }) =>
    `Last period's figures by themselves place ${counted(cells.count, 'sensitive cell')} more closely than the protection levels allow, and no pattern can undo that. Only the room that is left is proved for ${listedCells(cells)}.`,
  'previous.newly-published': ({ within, cells }: { within: number; cells: number }) =>
    `Cells that were hidden last period and are published now: ${figure(cells)}. If figures move by at most ${figure(within)}%, readers learn last period's about as closely. Hide those that were sensitive then, if that matters.`,
} satisfies Section;
