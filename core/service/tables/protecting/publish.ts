// From a result to its files, for the window and the command line alike.

import type { Release } from '../../../audit/release.ts';
import { inputError } from '../../../data/errors.ts';
import { patternLines } from '../../../formats/argus/output/apriori.ts';
import { cubeKeys } from '../../../formats/dissemination/cube.ts';
import { jsonStatText } from '../../../formats/dissemination/json-stat.ts';
import { pxLines } from '../../../formats/dissemination/px.ts';
import { observationLines, sdmxLines } from '../../../formats/dissemination/sdmx.ts';
import { transmissionLines } from '../../../formats/dissemination/transmission.ts';
import type { Output } from '../../../formats/output.ts';
import { publishedLines } from '../../../formats/published/csv.ts';
import { Figures } from '../../../formats/published/figures.ts';
import { publicReportHtml } from '../../../formats/published/page.ts';
import { withTotalsNamed } from '../../../formats/published/presented.ts';
import { publishedWorkbook } from '../../../formats/published/workbook.ts';
import type { Job } from '../../../job/job.ts';
import type { Presentation } from '../../../job/presentation.ts';
import { message } from '../../../messages/message.ts';
import type { Message } from '../../../messages/wording.ts';
import { leavesRanges, methodNamed } from '../../../methods/tables/index.ts';
import type { MarkedTable } from '../../../rules/marked.ts';
import type { Layout } from '../../../table/layout.ts';
import { tablesIn } from '../../../table/layout.ts';
import { findingsIn } from '../building/build.ts';

type Writer = (release: Release, presentation?: Presentation) => Output['content'] | Promise<Output['content']>;

/** Each takes a release and nothing else that is confidential. But for SDMX-CSV, a form is named after its file's ending. */
const WRITERS = {
  csv: publishedLines,
  xlsx: publishedWorkbook,
  html: (release, presentation) => [publicReportHtml(release, presentation)],
  sdmx: sdmxLines,
  px: pxLines,
  jsonstat: jsonStatText,
} satisfies Record<string, Writer>;

export type PublicForm = keyof typeof WRITERS;

export const PUBLIC_FORMS = Object.keys(WRITERS) as PublicForm[];

/** How the rows of a CSV file are laid out. */
export type CsvLayout = 'plain' | 'sdmx';

/** The form that a file's ending asks for. The default is CSV. */
export function publicFormOf(path: string, layout: CsvLayout = 'plain'): PublicForm {
  const form = PUBLIC_FORMS.find((ending) => path.toLowerCase().endsWith(`.${ending}`)) ?? 'csv';
  if (layout === 'plain') return form;
  if (form !== 'csv' && form !== 'sdmx') throw inputError('sdmx.needs-csv', { path });
  return 'sdmx';
}

export async function publicOutput(
  release: Release,
  form: PublicForm,
  path: string,
  presentation?: Presentation,
): Promise<Output> {
  return { path, content: await WRITERS[form](release, presentation), confidential: false };
}

/** The confidential files that say why each hidden cell is hidden. */
export type PatternForm = 'transmission' | 'apriori';

export function checkHasPattern({ method }: Job): void {
  if (methodNamed(method.name).changedValues) throw inputError('pattern.not-hidden-cells');
}

export function patternOutput(
  table: MarkedTable,
  job: Job,
  hidden: Uint8Array,
  form: PatternForm,
  path: string,
): Output {
  checkHasPattern(job);
  const patterned = { table, hidden, findingsAt: (cell: number) => findingsIn(table, job, cell) };
  const content = form === 'apriori' ? patternLines(patterned) : transmissionLines(patterned, job.presentation);
  return { path, content, confidential: true };
}

/** Refuses a table that cannot be written in these forms, so that the user learns of it before a long run and not after. */
export function checkPresentable(
  layout: Layout,
  presentation: Presentation = {},
  forms: readonly (PublicForm | PatternForm)[],
): void {
  withTotalsNamed(layout, presentation.totalLabel);
  if (forms.includes('sdmx') || forms.includes('transmission')) observationLines(layout, presentation, []).next();
  if (forms.includes('px')) cubeKeys(layout, [...layout.dimensions.keys()], 'PX');
  if (forms.includes('jsonstat')) for (const table of tablesIn(layout)) cubeKeys(layout, table, 'JSON-stat');
}

/** A note, if what the audit checked are digits that the presentation then drops. */
export function presentationNote(release: Release, presentation: Presentation = {}): Message | false {
  const dropsDigits = new Figures(release.decimals, presentation).step > 1;
  return dropsDigits && !leavesRanges(release.guard) && message('presentation.rounded-after-check');
}
