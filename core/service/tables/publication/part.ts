// The joint problem of a publication is a grid. Its layers are the editions of the data times the measures, and each layer
// holds tables that are linked as any tables of one column are. Equations between the layers say what else a reader knows.

import type { Files } from '../../../formats/files.ts';
import type { Input } from '../../../job/input.ts';
import type { Job } from '../../../job/job.ts';
import type { MarkedTable } from '../../../rules/marked.ts';
import type { Dataset } from '../../input/dataset.ts';
import type { Member } from '../linking/joint-problem.ts';

/** One file of a source. A JJ problem has no records, and so no dataset. */
export interface Edition {
  readonly input: Input;
  readonly dataset: Dataset | undefined;
}

/** What is summed. Two measures with the same `key` add the same amount for every record, whatever they are called. */
export interface Measure {
  readonly key: string;
  readonly name: string;
  /** Absent for the count. */
  readonly value: string | undefined;
  readonly weight: string | undefined;
}

/** A job for one measure of one edition. */
export interface Statement {
  readonly job: Job;
  readonly edition: Edition;
  readonly measure: Measure;
}

/** A member of the joint problem, with its layer. */
export interface Part extends Member, Statement {
  /** Two parts of one edition with the same shape have the same positions, with the same records in each. */
  readonly shape: string;
}

export const isInLayerOf = (one: Omit<Statement, 'job'>, other: Omit<Statement, 'job'>): boolean =>
  one.edition === other.edition && one.measure.key === other.measure.key;

/** The parts of each layer, in the order of their first parts. */
export function byLayer<Kind extends Statement>(parts: readonly Kind[]): Kind[][] {
  return [...Map.groupBy(parts, (part) => parts.findIndex((other) => isInLayerOf(part, other))).values()];
}

export interface Sources {
  readonly files: Files;
  /** The marked table of a job for one measure, without any earlier release. */
  build(job: Job, dataset: Dataset | undefined, role: 'current' | 'released' | 'implied'): Promise<MarkedTable>;
}
