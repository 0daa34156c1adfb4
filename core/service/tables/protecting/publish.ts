import type { Release } from '../../../audit/release.ts';
import type { Output } from '../../../formats/output.ts';
import { publishedLines } from '../../../formats/published/csv.ts';
import { publicReportHtml } from '../../../formats/published/page.ts';
import { publishedWorkbook } from '../../../formats/published/workbook.ts';

export type PublicForm = 'csv' | 'xlsx' | 'html';

/** The form that a file's ending asks for. The default is CSV. */
export function publicFormOf(path: string): PublicForm {
  return /\.xlsx$/i.test(path) ? 'xlsx' : /\.html$/i.test(path) ? 'html' : 'csv';
}

/** The one way from a release to a file, for the app and the command line alike. */
export async function publicOutput(release: Release, form: PublicForm, path: string): Promise<Output> {
  const content =
    form === 'xlsx'
      ? await publishedWorkbook(release)
      : form === 'html'
        ? [publicReportHtml(release)]
        : publishedLines(release);
  return { path, content, confidential: false };
}
