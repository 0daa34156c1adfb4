// From a result to its files, for the window and the command line alike.

import { extname } from 'node:path';
import { Release } from '../../../audit/release.ts';
import { isSameName } from '../../../data/columns.ts';
import { inputError } from '../../../data/errors.ts';
import { patternLines } from '../../../formats/argus/output/apriori.ts';
import { cubeKeys } from '../../../formats/dissemination/cube.ts';
import { jsonStatText } from '../../../formats/dissemination/json-stat.ts';
import { pxLines } from '../../../formats/dissemination/px.ts';
import { sdmxColumns, sdmxLines } from '../../../formats/dissemination/sdmx.ts';
import { transmissionLines } from '../../../formats/dissemination/transmission.ts';
import { withEnding } from '../../../formats/files.ts';
import type { Output } from '../../../formats/output.ts';
import { CONFIDENTIAL_MARK, isNamedConfidential } from '../../../formats/output.ts';
import { publishedLines } from '../../../formats/published/csv.ts';
import { Figures } from '../../../formats/published/figures.ts';
import { publicReportHtml } from '../../../formats/published/page.ts';
import { withTotalsNamed } from '../../../formats/published/presented.ts';
import type { Framing } from '../../../formats/published/published.ts';
import { measuresToPublish, seriesOf } from '../../../formats/published/series.ts';
import { tableNamed, tableNamesOf, tableTitles } from '../../../formats/published/titles.ts';
import { publishedWorkbook } from '../../../formats/published/workbook.ts';
import { FILTER_DIMENSION, filterText, hasFilterDimension } from '../../../job/filter.ts';
import type { Job } from '../../../job/job.ts';
import { measureNames } from '../../../job/measures.ts';
import type { Presentation } from '../../../job/presentation.ts';
import { measureNameOf, presentationFor } from '../../../job/presentation.ts';
import { message } from '../../../messages/message.ts';
import type { Message } from '../../../messages/wording.ts';
import { leavesRanges, methodNamed } from '../../../methods/tables/index.ts';
import type { MarkedTable } from '../../../rules/marked.ts';
import { MEASURE_COLUMN } from '../../../rules/marked.ts';
import { measuresIn } from '../../../rules/measures.ts';
import type { Layout } from '../../../table/layout.ts';
import { tablesIn } from '../../../table/layout.ts';
import { findingsIn } from '../building/build.ts';

type Writer = (release: Release, presentation?: Framing) => Output['content'] | Promise<Output['content']>;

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

/** A job's presentation, with the filter that all its tables have. */
export function framingOf(job: Pick<Job, 'tables'>, presentation: Presentation = {}): Framing {
  const filter = hasFilterDimension(job) ? '' : filterText(job.tables[0].where);
  return filter ? { ...presentation, filter } : presentation;
}

export async function publicOutput(
  release: Release,
  form: PublicForm,
  path: string,
  presentation?: Framing,
): Promise<Output> {
  return { path, content: await WRITERS[form](release, presentation), confidential: false };
}

/** These can say throughout that they are previews, and `audit` reads them. The others exist to be loaded by programs. */
export const PREVIEW_FORMS = ['xlsx', 'html', 'csv'] as const satisfies PublicForm[];

export function checkPreview(form: PublicForm, path: string): void {
  if (!PREVIEW_FORMS.some((allowed) => allowed === form)) throw inputError('preview.form', { path });
  if (!isNamedConfidential(path)) throw inputError('preview.name', { path, mark: CONFIDENTIAL_MARK });
}

/** What a release would look like. Beside a later and different release, it could give cells away. */
export async function previewOutput(
  release: Release,
  form: PublicForm,
  path: string,
  presentation: Framing,
): Promise<Output> {
  checkPreview(form, path);
  return { path, content: await WRITERS[form](release, { ...presentation, isPreview: true }), confidential: true };
}

/** The confidential files that say why each hidden cell is hidden. */
export type PatternForm = 'transmission' | 'apriori';

export function checkHasPattern({ method }: Job): void {
  if (methodNamed(method.name).changedValues) throw inputError('pattern.not-hidden-cells');
}

/** An a priori file has no place for a measure, so each of several has its own: `pattern.hst` becomes `pattern-1-wages.hst`. */
export function patternPaths(job: Job, form: PatternForm, path: string): string[] {
  const names = measureNames(job);
  if (form === 'transmission' || names.length === 1) return [path];
  return names.map((name, i) =>
    withEnding(path, `-${i + 1}-${name.replace(/[^\p{L}\p{N}]+/gu, '_').slice(0, 40)}${extname(path)}`),
  );
}

export function patternOutputs(
  joint: MarkedTable,
  job: Job,
  hidden: Uint8Array,
  form: PatternForm,
  path: string,
): Output[] {
  checkHasPattern(job);
  const measures = measuresIn(joint).map(({ table, firstCell }) => ({
    table,
    hidden: hidden.subarray(firstCell, firstCell + joint.layout.keys.length),
    findingsAt: (cell: number) => findingsIn(table, job, cell),
  }));
  return patternPaths(job, form, path).map((ownPath, i) => ({
    path: ownPath,
    content: form === 'apriori' ? patternLines(measures[i]) : transmissionLines(measures, job.presentation),
    confidential: true,
  }));
}

/**
 * Refuses a table that cannot be written in these forms, so that the user learns of it before a long run and not after.
 * Given only a layout, it cannot check what the presentation says of measures.
 */
export function checkPresentable(
  table: MarkedTable | Layout,
  presentation: Presentation = {},
  forms: readonly (PublicForm | PatternForm)[],
): void {
  const layout = 'layout' in table ? table.layout : table;
  withTotalsNamed(layout, presentation.totalLabel);
  const series =
    'layout' in table ? seriesOf(layout, measuresToPublish(table), presentation) : seriesOf(layout, [{}], {});
  const titles = presentation.tables ? tableTitles({ layout, series, presentation }) : [];
  const title = titles.find((one, t) => titles.indexOf(one) < t);
  if (title) throw inputError('presentation.titles-alike', { title });
  if (forms.includes('sdmx') || forms.includes('transmission')) sdmxColumns({ layout, series, presentation });
  const checkCube = (dimensions: readonly number[], format: string) =>
    cubeKeys(layout, { dimensions, series: series.length }, format);
  if (forms.includes('px')) checkCube([...layout.dimensions.keys()], 'PX');
  if (forms.includes('jsonstat')) for (const dimensions of tablesIn(layout)) checkCube(dimensions, 'JSON-stat');
}

/** A note, if the presentation drops digits that the audit checked, or describes something that the release lacks. */
export function presentationNote(release: Release, presentation: Presentation = {}): Message | false {
  const dropsDigits = Release.measuresOf(release).some((one) =>
    new Figures(one.decimals, presentationFor(presentation, one)).dropsDigits(),
  );
  const names = unusedIn(presentation, release);
  const parts = [
    dropsDigits && !leavesRanges(release.guard) && message('presentation.rounded-after-check'),
    names.length > 0 && message('presentation.unused', { names }),
  ].filter((part) => part !== false);
  return parts.length > 1 ? message('sentences', { parts }) : (parts[0] ?? false);
}

/** They are no error, since a job may be run with fewer measures or other tables than it describes. */
function unusedIn({ measures = [], dimensions = [], tables = [] }: Presentation, release: Release): string[] {
  const lacking = (named: string[], present: string[]) =>
    named.filter((name) => !present.some((other) => isSameName(name, other)));
  const ofDimensions = [
    ...release.layout.dimensions.map(({ name }) => name),
    MEASURE_COLUMN,
    FILTER_DIMENSION,
    'period',
  ];
  const ofTables = tableNamesOf(release.layout);
  return [
    ...lacking(
      measures.map(({ measure }) => measure),
      Release.measuresOf(release).map(measureNameOf),
    ),
    ...lacking(
      dimensions.map(({ dimension }) => dimension),
      ofDimensions,
    ),
    ...tables.filter((entry) => tableNamed(ofTables, entry) < 0).map(({ by }) => by.join(' × ')),
  ];
}
