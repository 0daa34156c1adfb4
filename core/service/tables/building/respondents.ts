// Notes on what may make a table count its respondents wrongly.
import { BLANK_CODE, type CodeColumn } from '../../../data/columns.ts';
import { BLANKS } from '../../../formats/records/file.ts';
import { counted, quoted } from '../../../messages/phrases.ts';
import type { MarkedTable } from '../../../rules/marked.ts';
import { depthNeeded } from '../../../rules/rules.ts';
import { Status } from '../../../table/problem.ts';

/** How a spreadsheet writes a long number, once it has dropped most of its digits. */
const SHORTENED_NUMBER = /^\d(?:[.,]\d+)?E\+\d\d$/i;

export function notesOnIds({ name, codes, index, firstLine }: CodeColumn): string[] {
  const about = (isFaulty: (code: string) => boolean, note: (records: string, line: number) => string) => {
    const faulty = codes.map(isFaulty);
    if (!faulty.includes(true)) return [];
    const records = index.reduce((count, code) => count + Number(faulty[code]), 0);
    return [note(counted(records, 'record'), firstLine[faulty.indexOf(true)])];
  };
  return [
    ...about(
      (code) => code === BLANK_CODE || BLANKS.has(code),
      (records, line) =>
        `The contributor in ${quoted(name)} is blank or unknown in ${records}, first on line ${line}. Blank records count as one more contributor. If any belongs to a contributor who is named elsewhere, a sensitive cell may pass as safe: fill them in.`,
    ),
    ...about(
      (code) => SHORTENED_NUMBER.test(code),
      (records, line) =>
        `The contributor in ${quoted(name)} is written like 1.2E+17 in ${records}, first on line ${line}. A spreadsheet has dropped its digits, so different contributors may count as one. Export that column as text.`,
    ),
  ];
}

/** With weights, a cell can pass the rules and yet be one respondent's answer times a weight that readers may know. */
export function notesOnFewRespondents({ contributions, rules, problem }: MarkedTable, hidden: Uint8Array): string[] {
  if (!contributions?.weightSum || rules.length === 0) return [];
  const stated = rules.flatMap((rule) => (rule.rule === 'frequency' ? [rule.minimum] : []));
  // A dominance rule has a minimum too: with fewer contributors than this, a cell always fails it.
  const minimum = Math.max(...(stated.length > 0 ? stated : rules.map((rule) => depthNeeded(rule) + 1)));
  const few = contributions.count.filter(
    (count, cell) => count < minimum && !hidden[cell] && problem.status[cell] !== Status.sensitive,
  ).length;
  if (few === 0) return [];
  return [
    `Published cells that rest on fewer than ${minimum} respondents: ${few.toLocaleString('en')}. They pass the rules by their weights alone, and whoever knows a weight can work out the answer. To protect them, add a frequency rule that is unweighted, such as FREQ(${minimum},30):unweighted.`,
  ];
}
