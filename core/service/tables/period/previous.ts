// Sets a job's table against last period's published file.

import { sumOf } from '../../../data/arrays.ts';
import { inputError } from '../../../data/errors.ts';
import type { Files } from '../../../formats/files.ts';
import {
  type Positions,
  type PreviousMeasure,
  previousMeasure,
  readPreviousFile,
  type Sought,
} from '../../../formats/previous-period.ts';
import { filterText, hasFilterDimension } from '../../../job/filter.ts';
import type { Earlier, Job } from '../../../job/job.ts';
import { COUNT, namesItsMeasures } from '../../../job/measures.ts';
import { presentationFor } from '../../../job/presentation.ts';
import { message } from '../../../messages/message.ts';
import { withNotes } from '../../../messages/noted.ts';
import { methodNamed } from '../../../methods/tables/index.ts';
import { type MarkedTable, Was } from '../../../rules/marked.ts';
import { measuresIn } from '../../../rules/measures.ts';
import { boundedByPrevious, withLevelsThatFit } from './bounds.ts';

/**
 * Beside the grand total, this share of the file's rows must be cells now, or this share of the cells must be in the file.
 * With less, it is taken for the wrong file. A round figure.
 */
const LEAST_MATCHED = 0.1;

const presentationOfLast = ({ previous, presentation }: Job | Earlier) => previous?.presentation ?? presentation ?? {};

function positionsOf({ layout }: MarkedTable, job: Job | Earlier): Positions {
  const totals = [presentationOfLast(job).totalLabel, ...job.variables.map(({ total }) => total)];
  return {
    layout,
    filter: hasFilterDimension(job) ? '' : filterText(job.tables[0].where),
    totals: totals.filter((total) => total !== undefined),
  };
}

function sought({ measure, response, problem }: MarkedTable, job: Job | Earlier, isFirst: boolean): Sought {
  const name = measure ?? response ?? COUNT;
  const named = { measure: namesItsMeasures(job) ? name : undefined, response };
  return { name, isFirst, decimals: problem.decimals, presentation: presentationFor(presentationOfLast(job), named) };
}

function checkMatch(file: string, measures: readonly PreviousMeasure[]): void {
  const found = measures.filter(({ listed }) => listed > 0);
  const listed = sumOf(found.map(({ listed }) => listed));
  const matched = sumOf(found.map(({ matched }) => matched));
  const fewer = Math.min(listed, found.length * measures[0].was.length);
  if (matched === 0 || matched - found.length < LEAST_MATCHED * (fewer - found.length))
    throw inputError('previous.matches-nothing', { file, matched, listed });
}

/** A finished joint table with what the job's `previous` says of its cells. */
export async function withPrevious(joint: MarkedTable, job: Job, files: Files): Promise<MarkedTable> {
  const wereBounded = job.earlier?.some(({ previous }) => previous?.within !== undefined) === true;
  if (!job.previous) return wereBounded ? withLevelsThatFit(joint).table : joint;
  const { published, within } = job.previous;
  if (methodNamed(job.method.name).changedValues) {
    if (within !== undefined) throw inputError('previous.within-needs-hiding', {});
    return withNotes(joint, message('previous.no-pattern'));
  }
  const file = await readPreviousFile(files, published);
  const measures = measuresIn(joint);
  const names = measures.map(({ table }, i) => sought(table, job, i === 0));
  const read = names.map((measure) => previousMeasure(file, positionsOf(joint, job), measure));
  if (read.every(({ listed }) => listed === 0))
    throw inputError('previous.other-measures', { file: published, measures: names.map(({ name }) => name) });
  checkMatch(published, read);

  const was = new Uint8Array(joint.problem.cellCount);
  const isCheap = new Uint8Array(joint.problem.cellCount);
  // A measure that is new follows the others. At its full costs, it would outweigh them in a shared pattern.
  const inAny = read[0].was.map((_, cell) => Number(read.some((other) => other.was[cell] === Was.hidden)));
  for (const [i, { firstCell }] of measures.entries()) {
    was.set(read[i].was, firstCell);
    isCheap.set(read[i].listed > 0 ? read[i].was.map((state) => Number(state === Was.hidden)) : inAny, firstCell);
  }
  const previous = { was, isCheap, vanished: sumOf(read.map(({ listed, matched }) => listed - matched)) };
  if (within === undefined) return { ...(wereBounded ? withLevelsThatFit(joint).table : joint), previous };

  const shown = measures.map(({ firstCell }, i) => ({ firstCell, shown: read[i].shown }));
  const { problem, bounded, movedFurther } = boundedByPrevious(joint.problem, shown, within);
  const noted = withNotes(
    { ...joint, problem },
    message('previous.bounds', { within, bounded }),
    movedFurther > 0 && message('previous.moved-further', { within, cells: movedFurther }),
  );
  const { table, levelsCut } = withLevelsThatFit(noted);
  return { ...table, previous: { ...previous, bounds: { within, bounded, movedFurther, levelsCut } } };
}

/** One measure of an earlier release, with the bounds that its own last period gave it. */
export async function withBoundsOfRelease(
  table: MarkedTable,
  release: Earlier,
  isFirst: boolean,
  files: Files,
): Promise<MarkedTable> {
  if (release.previous?.within === undefined) return table;
  const { published, within } = release.previous;
  const file = await readPreviousFile(files, published);
  const { shown } = previousMeasure(file, positionsOf(table, release), sought(table, release, isFirst));
  return { ...table, problem: boundedByPrevious(table.problem, [{ firstCell: 0, shown }], within).problem };
}
