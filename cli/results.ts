// What the command line prints of a report.
import { message, words } from '../core/messages/message.ts';
import {
  type CellRange,
  csvField,
  FORMULAS,
  leavesRanges,
  mayLogLoss,
  type RecordReport,
  type Report,
  type Risk,
  rivalsMessage,
} from '../core/service/index.ts';
import { Exit, printLine, tell } from './console.ts';

/** The report lists them all. */
const MOST_RELAXED_CELLS_SHOWN = 20;

export function tellNotes({ messages }: Pick<Report, 'messages'>): void {
  for (const note of messages) tell('console.note', { note });
}

export function tellTableOutcome(report: Report): void {
  tellNotes(report);
  if (!report.safe) {
    tell('console.not-safe', { cause: report.cause });
    return;
  }
  const tellsLoss = mayLogLoss(report);
  const title = message('verdict.title', { verdict: report.verdict });
  const { measures = [], previous, lowerBound } = report;
  // The loss of several measures is a sum of scaled costs, whose decimals mean nothing.
  const isLong = measures.length > 0 && report.loss >= 1000;
  const loss = isLong ? Math.round(report.loss) : report.loss;
  tell('console.table-outcome', { ...report, title, loss: tellsLoss ? loss : undefined });
  for (const { name, sensitive, secondary, ...lost } of measures)
    tell('console.measure-outcome', {
      name,
      sensitive,
      secondary,
      changesValues: report.changed !== undefined,
      ...(tellsLoss && { lost }),
    });
  for (const cell of report.relaxed?.slice(0, MOST_RELAXED_CELLS_SHOWN) ?? []) tell('console.cell-gave-way', { cell });
  if (previous) tell('console.since-previous', previous);
  if (previous?.discountedGap !== undefined && !report.optimal)
    tell('console.discounted-gap', { gap: previous.discountedGap });
  // With that gap, the bound would tell the cost of the newly hidden cells, of which there may be only one.
  const tellsBound = tellsLoss && !previous && lowerBound !== null;
  tellBound({ ...report, lowerBound: tellsBound ? (isLong ? Math.floor(lowerBound) : lowerBound) : null });
}

export function riskLines(before: Risk, after?: Risk): string {
  const risks = after ? [before, after] : [before];
  return FORMULAS.filter(({ key }) => before[key] !== undefined)
    .map(({ key, title }) => words('console.risk', { measure: title, figures: risks.map((risk) => risk[key] ?? 0) }))
    .join('\n');
}

export function tellRecordsOutcome(report: RecordReport): void {
  tellNotes(report);
  if (!report.safe) {
    tell('console.not-safe', { cause: report.cause });
    return;
  }
  printLine(riskLines(report.before, report.after));
  tell('console.records-outcome', { ...report, title: message('verdict.title', { verdict: report.verdict }) });
  if (report.dropped.length > 0) tell('console.dropped', { columns: report.dropped });
  if (report.untouched.length > 0) tell('console.untouched', { columns: report.untouched });
  tellBound(report);
}

/** How good the result is, and what is proved of it. */
function tellBound(
  report: Pick<
    Report,
    'optimal' | 'lowerBound' | 'gap' | 'guardMeaning' | 'stopped' | 'work' | 'raisedLevels' | 'base'
  >,
): void {
  const { lowerBound, gap, work = 0 } = report;
  const rivals = rivalsMessage(report);
  if (report.optimal) tell('console.optimal', { rivals });
  else if (lowerBound !== null && gap !== null) tell('console.lower-bound', { rivals, lowerBound, gap });
  printLine(report.guardMeaning);
  if (report.stopped !== 'done') tell('console.ended-early', { work });
}

/** Ends a command that writes its file only if the audit passes it. */
export function concludeRelease({ safe }: Pick<Report, 'safe'>, file: string): void {
  tell(safe ? 'console.wrote' : 'console.did-not-write', { file });
  process.exitCode = safe ? Exit.safe : Exit.notSafe;
}

export function tellExposures({ guard, ranges = [], insiders = [], unions = [] }: Report): void {
  for (const { cell, lower, upper } of ranges.filter((range) => !range.protected)) {
    if (leavesRanges(guard)) tell('console.cell-exposed', { cell, isExact: lower === upper });
    else tell('console.cell-too-near', { cell });
  }
  for (const { cell, insiderCells, isOnlyNarrowed } of insiders)
    tell('console.cell-exposed-to-insider', { cell, insider: insiderCells[0], isExact: !isOnlyNarrowed });
  for (const union of unions) tell('console.union-exposed', union);
}

export function printRanges(ranges: readonly CellRange[]): void {
  const rows = ranges.map((range) => [
    csvField(range.cell),
    ...[range.value, range.requiredLower, range.requiredUpper, range.lower, range.upper],
    range.protected ? 'protected' : 'under-protected',
  ]);
  process.stdout.write(
    [['cell,value,required_lower,required_upper,lower,upper,verdict'], ...rows]
      .map((row) => `${row.join()}\n`)
      .join(''),
  );
}
