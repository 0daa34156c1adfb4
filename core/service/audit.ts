import { Attacker } from '../audit/attacker.ts';
import { counted, listed } from '../data/errors.ts';
import type { Report } from '../formats/report/report.ts';
import type { Job } from '../job/job.ts';
import { loadHighs } from '../solve/highs.ts';
import { cellName } from '../table/layout.ts';
import { cellsWithStatus, Status } from '../table/problem.ts';
import type { Table } from '../table/table.ts';
import { checkSomethingIsAsked } from './protect.ts';
import { rangeOf, reportOn } from './reports.ts';

export interface AuditOptions {
  /** Which sensitive cells get their range worked out. A full range costs far more than a verdict. */
  readonly ranges?: 'all' | 'failing';
  readonly onProgress?: (done: number, total: number) => void;
}

/** Judges anyone's pattern. */
export async function auditPattern(
  table: Table,
  job: Job,
  hidden: Uint8Array,
  options: AuditOptions = {},
): Promise<Report> {
  checkSomethingIsAsked(table, job);
  const started = performance.now();
  const { problem, layout } = table;
  const sensitive = cellsWithStatus(problem, Status.sensitive);
  const attacker = new Attacker(problem, hidden, { highs: await loadHighs() });
  try {
    const ranges = sensitive.flatMap((cell, done) => {
      options.onProgress?.(done, sensitive.length);
      if (options.ranges === 'failing' && attacker.isProtected(cell)) return [];
      return [rangeOf(table, cell, attacker.reach(cell), attacker.isProtected(cell))];
    });
    const underProtected = ranges.filter((range) => !range.protected).length;
    const wronglyHidden = cellsWithStatus(problem, Status.fixed).filter((cell) => hidden[cell]);
    const reasons = [
      underProtected > 0 && `Under-protected: ${underProtected} of ${counted(sensitive.length, 'sensitive cell')}.`,
      wronglyHidden.length > 0 &&
        `Hidden, though they must be published: ${listed(wronglyHidden.map((cell) => `(${cellName(layout, cell)})`))}.`,
    ].filter(Boolean);
    return {
      ...reportOn(table, job, hidden, reasons.length === 0, started),
      ...(reasons.length > 0 && { reason: reasons.join(' ') }),
      underProtected,
      ranges,
    };
  } finally {
    attacker.dispose();
  }
}
