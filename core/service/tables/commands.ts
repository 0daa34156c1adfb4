import { inputError } from '../../data/errors.ts';
import { ruleText } from '../../formats/argus/rule-text.ts';
import { confidentialLines } from '../../formats/confidential-csv.ts';
import { diskFiles } from '../../formats/files.ts';
import { jjLines } from '../../formats/jj/write.ts';
import { writeOutputs } from '../../formats/output.ts';
import { Figures } from '../../formats/published/figures.ts';
import { readChanged, readPattern } from '../../formats/published/read.ts';
import { internalReportHtml } from '../../formats/report/internal.ts';
import type { Report } from '../../formats/report/report.ts';
import { isJjInput } from '../../job/input.ts';
import type { Job } from '../../job/job.ts';
import { withNotes } from '../../messages/noted.ts';
import { methodNamed } from '../../methods/tables/index.ts';
import type { MarkedTable } from '../../rules/marked.ts';
import { hiddenFromTheStart } from '../../table/problem.ts';
import { checkEnding, type Paths, reportOutputs, withOutputsChecked } from '../command-files.ts';
import type { Hooks } from '../running.ts';
import { type AuditOptions, auditPattern } from './auditing/audit.ts';
import { auditChanged } from './auditing/audit-changed.ts';
import { buildTable, findingsIn } from './building/build.ts';
import { protectTable } from './protecting/protect.ts';
import type { CsvLayout, PatternForm } from './protecting/publish.ts';
import { checkHasPattern, checkPresentable, patternOutput, publicFormOf, publicOutput } from './protecting/publish.ts';
import { reportOn } from './protecting/reports.ts';
import { proofOf } from './publication/carried-witnesses.ts';

const prepare = (job: Job, outputs: (string | undefined)[], otherInputs: (string | undefined)[]) =>
  withOutputsChecked(outputs, [job.input.file, ...otherInputs], (files) => buildTable(job, files));

export function confidentialCsv(table: MarkedTable, job: Job): Iterable<string> {
  return confidentialLines(table, (cell, measure) => findingsIn(measure, job, cell).map(({ rule }) => ruleText(rule)));
}

/** Writes the table with its true values, as CSV or as a JJ problem. */
export async function runTabulate(job: Job, paths: Omit<Paths, 'report'> & { out: string }): Promise<Report> {
  const started = performance.now();
  checkEnding(paths.out, ['.csv', '.jj'], 'table');
  const table = await prepare(job, [paths.out], [paths.job]);
  const report = reportOn(table, job, { hidden: hiddenFromTheStart(table.problem) }, false, started);
  await writeOutputs([
    {
      path: paths.out,
      content: /\.jj$/i.test(paths.out) ? jjLines(table) : confidentialCsv(table, job),
      confidential: true,
    },
  ]);
  return report;
}

export interface ProtectPaths extends Paths, Partial<Record<PatternForm, string | undefined>> {
  readonly out: string;
  readonly layout?: CsvLayout | undefined;
  /** Where to write the witnesses, from which a correction can start. The file is confidential. */
  readonly proof?: string | undefined;
}

/** Writes the published table if, and only if, the audit proves it safe. */
export async function runProtect(job: Job, paths: ProtectPaths, hooks?: Hooks): Promise<Report> {
  checkEnding(paths.report, ['.json', '.html'], 'report');
  if (/\.(jj|json|xls)$/i.test(paths.out))
    checkEnding(paths.out, ['.csv', '.xlsx', '.html', '.px', '.jsonstat'], 'published-table');
  const form = publicFormOf(paths.out, paths.layout);
  const patterns = (['transmission', 'apriori'] as const).flatMap((form) =>
    paths[form] === undefined ? [] : [{ form, path: paths[form] }],
  );
  if (patterns.length > 0) checkHasPattern(job);
  const table = await prepare(
    job,
    [paths.out, paths.report, paths.proof, ...patterns.map(({ path }) => path)],
    [paths.job],
  );
  checkPresentable(table.layout, job.presentation, [form, ...patterns.map((pattern) => pattern.form)]);
  const { report, release, claim } = await protectTable(table, job, hooks);
  const results = release
    ? [
        ...patterns.map(({ form, path }) => patternOutput(table, job, claim.hidden, form, path)),
        ...(paths.proof
          ? [{ path: paths.proof, content: proofOf(table, job, claim.witnesses), confidential: true }]
          : []),
        await publicOutput(release, form, paths.out, job.presentation),
      ]
    : [];
  await writeOutputs([...reportOutputs(report, paths.report, internalReportHtml), ...results]);
  return report;
}

/** Judges a published file or, without one, the pattern that a JJ problem or a ready-made table marks. */
export async function runAudit(
  job: Job,
  paths: Paths & { published?: string | undefined },
  options?: AuditOptions,
): Promise<Report> {
  checkEnding(paths.report, ['.json', '.html'], 'report');
  const table = await prepare(job, [paths.report], [paths.job, paths.published]);
  const report = await judge(table, job, paths.published, options);
  await writeOutputs(reportOutputs(report, paths.report, internalReportHtml));
  return report;
}

async function judge(table: MarkedTable, job: Job, path: string | undefined, options?: AuditOptions): Promise<Report> {
  const { changedValues, legend } = methodNamed(job.method.name);
  if (!path) {
    // An input can mark which cells are hidden, but it has no place for changed values or intervals.
    const { file } = job.input;
    if (changedValues || legend.showsIntervals) throw inputError('audit.only-true-values', { file });
    if (!isJjInput(job.input) && !table.stated) throw inputError('audit.no-pattern', { file });
    return auditPattern(table, job, hiddenFromTheStart(table.problem), options);
  }
  // A rounding's figures stay exact in any unit that its base allows. An adjustment's need every digit.
  const dropsDigits = new Figures(table.problem.decimals, job.presentation).step > 1;
  if (dropsDigits && changedValues && !changedValues.readerRanges)
    throw inputError('presentation.cannot-check-rounded');
  const file = [diskFiles, path, table, job.presentation] as const;
  if (changedValues) return auditChanged(table, job, changedValues, await readChanged(...file), options);
  const { notes, ...shown } = await readPattern(...file);
  return withNotes(await auditPattern(table, job, shown, options), ...notes);
}
