// Notes on what may make a table count its respondents wrongly.

import { BLANK_CODE, type CodeColumn } from '../../../data/columns.ts';
import { BLANKS } from '../../../formats/records/file.ts';
import { type Message, message } from '../../../messages/message.ts';
import type { MarkedTable } from '../../../rules/marked.ts';
import { depthNeeded } from '../../../rules/rules.ts';
import { Status } from '../../../table/problem.ts';

/** How a spreadsheet writes a long number, once it has dropped most of its digits. */
const SHORTENED_NUMBER = /^\d(?:[.,]\d+)?E\+\d\d$/i;

export function notesOnIds({ name, codes, index, firstLine }: CodeColumn): Message[] {
  const noteOn = (code: 'respondents.blank-ids' | 'respondents.shortened-ids', isFaulty: (id: string) => boolean) => {
    const faulty = codes.map(isFaulty);
    if (!faulty.includes(true)) return [];
    const records = index.reduce((count, id) => count + Number(faulty[id]), 0);
    return [message(code, { column: name, records, line: firstLine[faulty.indexOf(true)] })];
  };
  return [
    ...noteOn('respondents.blank-ids', (id) => id === BLANK_CODE || BLANKS.has(id)),
    ...noteOn('respondents.shortened-ids', (id) => SHORTENED_NUMBER.test(id)),
  ];
}

/** With weights, a cell can pass the rules and yet be one respondent's answer times a weight that readers may know. */
export function fewRespondentsNote(
  { contributions, rules, problem }: MarkedTable,
  hidden: Uint8Array,
): Message | undefined {
  if (!contributions?.weightSum || rules.length === 0) return undefined;
  const stated = rules.flatMap((rule) => (rule.rule === 'frequency' ? [rule.minimum] : []));
  // A dominance rule has a minimum too: with fewer contributors than this, a cell always fails it.
  const minimum = Math.max(...(stated.length > 0 ? stated : rules.map((rule) => depthNeeded(rule) + 1)));
  const few = contributions.count.filter(
    (count, cell) =>
      count < minimum &&
      !hidden[cell] &&
      problem.status[cell] !== Status.sensitive &&
      contributions.targetSize?.[cell] !== -1,
  ).length;
  return few > 0 ? message('respondents.too-few', { minimum, cells: few }) : undefined;
}
