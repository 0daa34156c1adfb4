// Carries witnesses from one problem to another by the tags of their cells. A correction leaves most of a table as it was,
// so most witnesses of the release still hold when they move the same positions in both editions.

import { proofBytes, type TaggedWitness } from '../../../formats/proof.ts';
import type { Job } from '../../../job/job.ts';
import type { MarkedTable, StartingWitness } from '../../../rules/marked.ts';
import { TOLERANCE } from '../../../solve/shift/model.ts';
import { largestSize, RowCombiner, type SparseVector, transpose } from '../../../solve/sparse.ts';
import type { Problem } from '../../../table/problem.ts';
import { joinTags } from '../../../table/tags.ts';
import { positionTags } from '../linking/joint-problem.ts';
import { measureTag } from './layers.ts';
import { keyOfMeasure } from './measures.ts';

/** Where several cells have one tag, the change of the first counts. That is the one of the present edition. */
export function tagged(witnesses: readonly SparseVector[], tags: Float64Array): TaggedWitness[] {
  return witnesses.map(({ indices, values }) => {
    const order = Array.from(indices.keys()).sort((a, b) => indices[b] - indices[a]);
    const changes = new Map(order.map((i) => [tags[indices[i]], values[i]]));
    return { tags: Float64Array.from(changes.keys()), values: Float64Array.from(changes.values()) };
  });
}

/** The contents of a proof file for a table's witnesses. */
export function proofOf(table: MarkedTable, job: Job, witnesses: readonly SparseVector[]): Uint8Array {
  const ofMeasure = measureTag({ key: keyOfMeasure({ value: table.response, weight: job.tables[0].weight }) });
  return proofBytes(tagged(witnesses, table.tags ?? positionTags(table, job).map((tag) => joinTags(tag, ofMeasure))));
}

/** The witnesses that keep every equation of a problem, when each moves all the cells that have its tags. */
export function carriedTo(
  { problem, tags }: { problem: Problem; tags: Float64Array },
  witnesses: readonly TaggedWitness[],
): StartingWitness[] {
  if (witnesses.length === 0) return [];
  const cellsWith = Map.groupBy(tags.keys(), (cell) => tags[cell]);
  const columns = new RowCombiner(transpose(problem.equations));
  const changes = new Float64Array(problem.cellCount);
  return witnesses.flatMap((witness) => {
    const moved = new Set<number>();
    for (let i = 0; i < witness.tags.length; i++) {
      if (!Number.isFinite(witness.values[i]) || witness.values[i] === 0) return [];
      for (const cell of cellsWith.get(witness.tags[i]) ?? []) {
        moved.add(cell);
        changes[cell] = witness.values[i];
      }
    }
    const indices = Int32Array.from(moved).sort();
    const shift = { indices, values: Float64Array.from(indices, (cell) => changes[cell]) };
    const residual = largestSize(columns.combine(shift).values);
    return moved.size > 0 && residual <= TOLERANCE.residual * largestSize(shift.values) ? [{ shift, residual }] : [];
  });
}
