// How the cells of a publication differ between two editions. Only the rules judge them here, and no decision.

import type { Files } from '../../formats/files.ts';
import type { Job } from '../../job/job.ts';
import type { MarkedTable } from '../../rules/marked.ts';
import { measuresIn } from '../../rules/measures.ts';
import { Status } from '../../table/problem.ts';
import { contributionsTo } from '../../table/table.ts';
import { hashOfNumber, tagsOfCells } from '../../table/tags.ts';
import type { Dataset } from '../input/dataset.ts';
import { buildTable } from '../tables/building/build.ts';

export interface CellChanges {
  /** The cells that are not empty in the new edition, in all the measures. */
  readonly cells: number;
  /** Those whose value or contributions differ, and those that came or went. */
  readonly revised: number;
  readonly newlySensitive: number;
  readonly noLongerSensitive: number;
}

/** Whether a cell of the new edition's layout, in the measure of this number, differs from what it was. */
export type RevisionTest = (cell: number, measure: number) => boolean;

/** A job's own tables, without anything that was decided or released. */
export function tablesByRules(job: Job, files: Files, dataset: Dataset): Promise<MarkedTable> {
  const { earlier: _, previous: _previous, secret: _secret, apriori: _apriori, ...own } = job;
  return buildTable({ ...own, overrides: [] }, files, async () => dataset);
}

/** A hash of all that the rules see of a cell, whatever the number of decimals in its edition. */
function contentOf({ problem, contributions }: MarkedTable, cell: number): number {
  const seen = contributions && contributionsTo(problem, contributions, cell);
  const sizes = seen ? [seen.totalSize, ...seen.largest, ...(seen.requested ?? []), seen.targetSize ?? 0] : [];
  const amounts = [problem.value[cell], ...sizes].map((units) => (units === -1 ? -1 : units / 10 ** problem.decimals));
  return amounts.reduce((hash, amount) => hashOfNumber(amount + 0, hash), seen?.count ?? 0);
}

export function cellChanges(before: MarkedTable, after: MarkedTable): CellChanges & { isRevised: RevisionTest } {
  const oldCells = new Map(Array.from(tagsOfCells(before.layout), (tag, cell) => [tag, cell]));
  const oldCellOf = Array.from(tagsOfCells(after.layout), (tag) => oldCells.get(tag));
  const [old, now] = [before, after].map((joint) => measuresIn(joint).map(({ table }) => table));
  const isRevised: RevisionTest = (cell, measure) => {
    const oldCell = oldCellOf[cell];
    return oldCell === undefined || contentOf(old[measure], oldCell) !== contentOf(now[measure], cell);
  };
  const isSensitive = ({ problem }: MarkedTable, cell: number | undefined) =>
    cell !== undefined && problem.status[cell] === Status.sensitive;
  const gone = oldCells.size - oldCellOf.filter((cell) => cell !== undefined).length;
  const changes = {
    cells: now.length * oldCellOf.length,
    revised: now.length * gone,
    newlySensitive: 0,
    noLongerSensitive: 0,
  };
  for (const measure of now.keys()) {
    for (const [cell, oldCell] of oldCellOf.entries()) {
      const [was, is] = [isSensitive(old[measure], oldCell), isSensitive(now[measure], cell)];
      if (isRevised(cell, measure)) changes.revised++;
      if (is !== was) changes[is ? 'newlySensitive' : 'noLongerSensitive']++;
    }
  }
  return { ...changes, isRevised };
}
