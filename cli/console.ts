// What the command line says. Results go to standard output, everything else to standard error.
import {
  type CellRange,
  csvField,
  mayLogLoss,
  type Progress,
  type Report,
  rivalsOf,
  verdictTitle,
} from '../core/service/index.ts';

export const Exit = { safe: 0, notSafe: 1, badInput: 2 } as const;

export const figure = (value: number, decimals = 6): string =>
  value.toLocaleString('en', { maximumFractionDigits: decimals });
const CLEAR_LINE = process.stderr.isTTY ? '\r\x1b[K' : '';
/** A log gets a line now and then; a terminal, one line that is kept fresh. */
const STATUS_MILLISECONDS = process.stderr.isTTY ? 100 : 10_000;
let nextStatus = performance.now() + STATUS_MILLISECONDS;

export function say(message: string): void {
  // Users' codes must not steer the terminal.
  process.stderr.write(`${CLEAR_LINE}${message.replace(/[^\P{Cc}\n]/gu, '\uFFFD')}\n`);
}

export function showStatus(text: string): void {
  if (performance.now() < nextStatus) return;
  nextStatus = performance.now() + STATUS_MILLISECONDS;
  process.stderr.write(process.stderr.isTTY ? `${CLEAR_LINE}${text}` : `${text}\n`);
}

export function showProgress({ title, done, total, loss }: Progress): void {
  // A loss may be one hidden cell's value, which must not reach a log.
  const soFar = process.stderr.isTTY ? `, loss ${figure(loss, loss < 100 ? 3 : 0)}` : '';
  showStatus(`${title}: ${Math.floor((100 * done) / (total || 1))}%${soFar}`);
}

export function sayNotes(report: Pick<Report, 'notes'>): void {
  for (const note of report.notes) say(`Note: ${note}`);
}

export function counts({ cells, empty, sensitive }: Report): string {
  return `${figure(cells)} cells (${figure(empty)} empty), ${figure(sensitive)} sensitive`;
}

export function sayVerdict(report: Report): void {
  sayNotes(report);
  if (!report.safe) {
    say(`Not safe. ${report.reason}`);
    return;
  }
  const effect =
    report.changed === undefined ? `${figure(report.secondary)} secondary` : `${figure(report.changed)} changed`;
  const tellsLoss = mayLogLoss(report);
  say(
    `${verdictTitle(report)} in ${report.seconds.toFixed(1)} s: ${counts(report)}, ${effect}${report.base ? ` to base ${figure(report.base)}` : ''}${report.underProtected ? `, ${figure(report.underProtected)} short of their levels` : ''}${tellsLoss ? `, loss ${figure(report.loss)}` : ''}.`,
  );
  for (const cell of report.relaxed?.slice(0, 20) ?? []) say(`  ${cell}: gave way`);
  sayBound(tellsLoss ? report : { ...report, lowerBound: null });
}

/** How good the result is, and what is proved of it. */
export function sayBound(
  report: Pick<
    Report,
    'optimal' | 'lowerBound' | 'gap' | 'guardMeaning' | 'stopped' | 'work' | 'raisedLevels' | 'base'
  >,
): void {
  if (report.optimal) say(`No ${rivalsOf(report)} loses less.`);
  else if (report.lowerBound !== null && report.gap !== null)
    say(
      `No ${rivalsOf(report)} loses less than ${figure(report.lowerBound)}, so at most ${(100 * report.gap).toFixed(1)}% of the loss could be saved.`,
    );
  say(report.guardMeaning);
  if (report.stopped !== 'done')
    say(`The run was ended early. To get this very result again, use --work-limit ${report.work}.`);
}

export function sayFaults({ guard, ranges = [], insiders = [], unions = [] }: Report): void {
  for (const range of ranges.filter((range) => !range.protected)) {
    const fault = range.lower === range.upper ? 'can be worked out exactly' : 'can be narrowed too far';
    say(`  ${range.cell}: ${guard === 'adjustment' ? 'is too near its true value' : fault}`);
  }
  for (const { cell, insiderCells, isOnlyNarrowed } of insiders) {
    const fault = isOnlyNarrowed ? 'narrowed too far by the sole or largest' : 'worked out by the sole';
    say(`  ${cell}: can be ${fault} contributor of (${insiderCells[0]})`);
  }
  for (const { total, cells } of unions)
    say(`  ${total}: gives away the sum of ${cells.map((cell) => `(${cell})`).join(', ')}`);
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
