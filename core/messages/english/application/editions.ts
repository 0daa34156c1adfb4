// Corrections, periods, templates and the settings of a source.

import { type Excerpt, listedExcerpt } from '../../excerpt.ts';
import { counted, figure, listed, quoted } from '../../phrases.ts';
import type { Message, Section, Voice } from '../../wording.ts';

type InPeriod = { isNewPeriod: boolean };
type Contents = { columns: string[]; rules: number };
type Records = {
  recordsBefore: number;
  recordsAfter: number;
  unit: string;
  came: number;
  went: number;
  revised: number;
};
type Cells = { cells: number; revised: number; newlySensitive: number; noLongerSensitive: number };

const names = (all: readonly string[]) => listed(all.map(quoted));

const contents = ({ columns, rules }: Contents) =>
  [columns.length > 0 && `the classification of ${names(columns)}`, rules > 0 && counted(rules, 'rule')]
    .filter(Boolean)
    .join(', and ') || 'nothing';

const refusals = {
  'edition.refused': (
    { file, table, fault }: { file: string; table?: string | undefined; fault: Message },
    { say }: Voice,
  ) =>
    `${file} was not taken, and the project is as it was. ${table === undefined ? '' : `${quoted(table)} cannot be made from it. `}${say(fault)}`,
  'edition.lacks-columns': ({ file, columns, table }: { file: string; columns: string[]; table: string }) =>
    `${file} was not taken, and the project is as it was. ${quoted(table)} uses ${names(columns)}, which the file lacks. Add or rename ${columns.length === 1 ? 'that column' : 'those columns'} in the file, or change what uses ${columns.length === 1 ? 'it' : 'them'} first.`,
  'edition.one-file':
    'Choose one data file, with its metadata and hierarchies if it has any. A job or a batch file is imported instead.',
  'edition.same-file': ({ file }: { file: string }) =>
    `${file} holds exactly the data that are there already. Choose the new file.`,
  'edition.not-records': ({ file }: { file: string }) =>
    `${file} is a JJ problem, which has no records, classifications or rules. Use a file of records or a ready-made table.`,
  'edition.not-json': ({ path }: { path: string }) => `${path} will hold JSON. Give it the ending .json.`,
  'edition.run-of-old-data':
    'That run was made before the data were replaced, and its decisions or earlier releases are about the old figures. Undo the replacement to go back to it, or choose its settings again.',
  'edition.has-tables': ({ dataset }: { dataset: string }) =>
    `${quoted(dataset)} has tables of its own, which would be lost. Remove them first, or keep both datasets.`,
} satisfies Section;

const review = {
  'edition.resemblance': ({ resembles }: { resembles: boolean }, { flag }: Voice) =>
    resembles
      ? `The files share many records, so what was released from one must bind the other${flag('--corrects')}.`
      : `The files share few records, as two periods do${flag('--previous')}.`,
  'edition.records': ({ recordsBefore, recordsAfter, unit, came, went, revised, isNewPeriod }: Records & InPeriod) =>
    `The new file has ${counted(recordsAfter, 'record')}, and the old one had ${figure(recordsBefore)}. Of the ${unit}s, ${figure(came)} came${isNewPeriod ? ' and' : ','} ${figure(went)} went${isNewPeriod ? '' : `, and ${figure(revised)} ${revised === 1 ? 'was' : 'were'} revised`}.`,
  'edition.records-not-compared':
    'The records cannot be compared, because the old file cannot be read in the same way.',
  'edition.codes': ({ column, added, vanished }: { column: string; added: Excerpt; vanished: Excerpt }) =>
    [
      added.count > 0 && `New in ${quoted(column)}: ${listedExcerpt(added, quoted)}.`,
      vanished.count > 0 && `Vanished from ${quoted(column)}: ${listedExcerpt(vanished, quoted)}.`,
    ]
      .filter(Boolean)
      .join(' '),
  'edition.same-codes': 'No code is new in the tables, and none has vanished.',
  'edition.code-unplaced': ({ column, code, parent }: { column: string; code: string; parent: string }) =>
    `The hierarchy of ${quoted(column)} lacks ${quoted(code)}. Add it before you protect; here it is counted under ${quoted(parent)}.`,
  'edition.cells': ({ cells, revised, newlySensitive, noLongerSensitive, isNewPeriod }: Cells & InPeriod) =>
    `${counted(cells, 'cell')}: ${isNewPeriod ? '' : `${figure(revised)} revised, `}${figure(newlySensitive)} newly sensitive, ${figure(noLongerSensitive)} no longer sensitive.`,
  'edition.cells-not-compared': ({ isBuilt }: { isBuilt: boolean }) =>
    isBuilt
      ? 'It could not be built from the old file, and can be built from this one.'
      : 'It can be built from neither file. Its Table step says why.',
  'edition.decisions-kept': ({ count }: { count: number }) => `${counted(count, 'decision')} on cells will be kept.`,
  'edition.safe-dropped': ({ count, isNewPeriod }: { count: number } & InPeriod) =>
    `${counted(count, 'cell')} that you declared safe will be judged by the rules again, since ${isNewPeriod ? 'the figures are new' : 'that was decided on the old figures'}.`,
  'edition.safe-to-check': ({ count }: { count: number }) =>
    `The job declares ${counted(count, 'cell')} safe whose figures have changed. Remove or confirm those decisions.`,
  'edition.levels-dropped': ({ count }: { count: number }) =>
    `The protection levels that you stated for ${counted(count, 'cell')} will be dropped, since they are last period's amounts.`,
  'edition.levels-to-check': ({ count }: { count: number }) =>
    `You stated protection levels for ${counted(count, 'revised cell')}. Check that they still fit.`,
  'edition.pattern': ({ from }: { from: 'release' | 'result' | 'none' }) =>
    from === 'none'
      ? 'It has no earlier pattern to keep.'
      : `Its pattern will stay close to that of last period's ${from}.`,
  'edition.will-bind': ({ releases }: { releases: string[] }) =>
    `${names(releases)} went out from this source. The new tables will be proved together with ${releases.length === 1 ? 'that release' : 'those releases'}.`,
  'edition.period-resembles':
    'This file shares many records with the last one. If it corrects that file, cancel and use Replace the data. If it adds to it, as a year does to a quarter, the earlier releases must bind it.',
  'edition.resembles': ({ file, releases }: { file: string; releases: string[] }) =>
    `This file shares many records with ${file}, from which ${names(releases)} went out. Unless you say that it is other data, its tables are proved together with what was released.`,
  'edition.declared-other': ({ file, releases }: { file: string; releases: string[] }) =>
    `You said that this file is other data than ${file}, although they share many records. No proof covers its tables together with ${names(releases)}.`,
  'edition.data-lost': ({ releases }: { releases: string[] }) =>
    `This table resembles ${names(releases)}, whose data are no longer in the project. If this file corrects those data, the tables may give each other away, and no proof covers that. Import the old file again, and Cellward will compare the two.`,
  'edition.replaced': ({ file }: { file: string }) => `The data are now those of ${file}. Protect the tables again.`,
} satisfies Section;

const templates = {
  'template.not-a-template': 'this is not a template that Cellward saved; a template begins with "template": 1',
  'template.names-a-file': 'a template names no other file; write the hierarchy out as a tree',
  'template.empty': 'There is no classification and no rule to save yet. Give a table its hierarchies or rules first.',
  'template.saved': ({ path, ...held }: { path: string } & Contents) =>
    `Wrote ${path}, with ${contents(held)}. It holds the codes of those hierarchies and the rules' parameters, so keep it within the office.`,
  'template.applied': ({ tables, ...held }: { tables: number } & Contents) =>
    `Applied ${contents(held)} to ${tables > 0 ? `${counted(tables, 'table')} and to ` : ''}every new table of this source.`,
  'template.columns-lacking': ({ file, columns }: { file: string; columns: string[] }) =>
    `${file} has no column ${names(columns)}, so that part of the template is not used.`,
} satisfies Section;

export const editions = {
  ...refusals,
  ...review,
  ...templates,
  'undo.replace-data': 'replace the data',
  'undo.next-period': 'add the next period',
  'undo.relate-data': 'say whether two files are other data',
  'undo.change-previous': 'change the use of last period',
  'undo.apply-template': 'apply a template',
} satisfies Section;
