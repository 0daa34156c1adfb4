import { Attacker } from '../../../audit/attacker.ts';
import { type ChangeStandard, checkChanges } from '../../../audit/changes.ts';
import { InputError } from '../../../data/errors.ts';
import type { CellRange, Report } from '../../../formats/report/report.ts';
import type { Job } from '../../../job/job.ts';
import { standardFor } from '../../../job/methods/index.ts';
import { counted, listed } from '../../../messages/phrases.ts';
import { noExposures } from '../../../rules/exposures.ts';
import type { MarkedTable } from '../../../rules/marked.ts';
import { roundingRanges, unprovable } from '../../../rules/standard.ts';
import { loadHighs } from '../../../solve/highs/runtime.ts';
import { cellsWithStatus, narrowed, type Ranges, Status } from '../../../table/problem.ts';
import { ownSensitiveCells } from '../../../table/table.ts';
import { checkSomethingIsAsked } from '../building/job-checks.ts';
import { withoutLinkCells } from '../linking/joint-problem.ts';
import { adjustedRange, rangeOf, reportOn, withChanges, withShortCells } from '../protecting/reports.ts';
import type { AuditOptions } from './audit.ts';

/** Judges anyone's adjusted or rounded table. `published` has a value for each cell with a position. */
export async function auditChanged(
  table: MarkedTable,
  job: Job,
  published: Float64Array,
  faults: string[],
  options: AuditOptions = {},
): Promise<Report> {
  checkSomethingIsAsked(table, job);
  const objection = unprovable(table, job.method.name);
  if (objection) throw new InputError(objection);
  if (job.method.name === 'round' && job.method.base === undefined)
    throw new InputError('To audit a rounded table, state the base that it was rounded to (--base).');
  const started = performance.now();
  const standard = standardFor(table, job.method) as ChangeStandard;
  const own = withoutLinkCells(table);
  const found = checkChanges(own, published, standard);
  const all = [...faults, ...found.faults];
  const failing = new Set(found.underProtected);
  const ranges =
    standard.method === 'cta'
      ? ownSensitiveCells(table).map((cell) => adjustedRange(table, cell, published, !failing.has(cell)))
      : all.length > 0
        ? []
        : await rangesLeft(table, roundingRanges(table, published, standard.base), options);
  const underProtected = ranges.filter((range) => !range.protected).length;
  const shown = { hidden: new Uint8Array(published.length), published };
  const plain = reportOn(own, job, shown, all.length === 0, started);
  const report =
    standard.method === 'round'
      ? withShortCells(withChanges(plain, own, found, standard.base), underProtected)
      : withChanges(plain, own, found);
  return {
    ...report,
    ...(all.length > 0 && {
      reason: `${counted(all.length, 'fault')}: ${listed(
        all.map((fault) => `(${fault})`),
        5,
      )}.`,
    }),
    underProtected,
    ranges: ranges.filter((range) => options.ranges !== 'failing' || !range.protected),
  };
}

async function rangesLeft(table: MarkedTable, known: Ranges, options: AuditOptions): Promise<CellRange[]> {
  const problem = narrowed(table.problem, known);
  const everyCell = new Uint8Array(problem.cellCount).fill(1);
  using attacker = new Attacker(problem, everyCell, noExposures(table.problem.cellCount), {
    highs: await loadHighs(),
  });
  return cellsWithStatus(problem, Status.sensitive).flatMap((cell, done, all) => {
    options.onProgress?.(done, all.length);
    if (options.ranges === 'failing' && attacker.isProtected(cell)) return [];
    return [rangeOf(table, cell, attacker.reach(cell), attacker.isProtected(cell))];
  });
}
