// What the core answers when it cannot do what the window asks, and its notes on stored results.

import { counted, quoted } from '../../phrases.ts';
import type { Section } from '../../wording.ts';

export const requests = {
  'import.is-project': ({ path }: { path: string }) => `${path} is a project, not a data file. Open it instead.`,
  'import.project-in-browser': 'That is a project, and a browser does not tell where it is. Use File → Open project.',
  'import.unreadable': 'That could not be read. Choose a file, not a folder.',
  'import.name-used-twice': ({ name }: { name: string }) =>
    `Two of the files are named ${quoted(name)}. Rename one of them.`,
  'import.job-lacks-file': ({ job, file }: { job: string; file: string }) =>
    `${job} needs the file ${quoted(file)}. Choose or drop them together.`,
  /** Follows the batch file's name and line. */
  'import.batch-lacks-file': ({ file }: { file: string }) =>
    `it needs the file ${quoted(file)}. Choose or drop them together.`,
  'import.no-data': ({ file }: { file: string }) =>
    `${file} describes data, but holds none. Choose it together with the data file.`,
  'import.batch-links-files': ({ batch }: { batch: string }) =>
    `${batch} links tables from several files, which a project cannot do. Run it on the command line: cellward batch.`,

  'request.empty-name': 'it cannot be empty',
  'request.file-not-in-project': ({ name }: { name: string }) =>
    `The project has no file ${name}. Add it to the dataset.`,
  'request.no-code-column': 'A table needs a column of codes to classify by. Give one the role "Code".',
  'request.empty-hierarchy': 'That gives no codes. Choose another source.',
  'request.not-records': ({ dataset }: { dataset: string }) => `${dataset} is a table, not a file of records.`,
  'request.too-many-cells': 'That is more than a million cells. Select fewer.',
  'request.no-published-view':
    'There is no published view until the table is proved safe or checked. Protect it first.',
  'request.no-such-measure': ({ name, measures }: { name: string; measures: readonly string[] }) =>
    `The publication has no measure ${quoted(name)}. Choose one of ${measures.map(quoted).join(', ')}.`,
  'request.run-gone': 'That run is no longer in the project.',
  'request.table-not-protected': 'The table is not proved safe or checked as it now is. Protect it first.',
  'request.records-not-protected': 'The records are not proved safe or checked as they now are. Protect them first.',
  'request.name-not-confidential': ({ mark }: { mark: string }) =>
    `This file holds true values, so its name must contain "${mark}". Nothing was written.`,

  'stored.overrides-without-cells': ({ count }: { count: number }) =>
    `Not applied, because their cells are no longer in the table: ${counted(count, 'override')}.`,
  'stored.result-without-secret':
    'An earlier version of Cellward made this result, without a secret. A reader could replay its random choices, and an exported job does not give it again. Unless it is released already, protect the table again.',
  'stored.result-fails-audit': 'The stored result did not pass the audit. Protect again.',
  'stored.release-fails-audit':
    'This table is released, but what went out did not pass the audit this time. A second result would give the first away. If its files never left the office, withdraw the release and protect the table again.',
} satisfies Section;
