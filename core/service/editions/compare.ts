// Carries a source's publications over to another edition of its data, and says what that changes.

import { InputError } from '../../data/errors.ts';
import type { Files } from '../../formats/files.ts';
import type { Input } from '../../job/input.ts';
import type { Job } from '../../job/job.ts';
import type { MarkedTable } from '../../rules/marked.ts';
import type { Dataset } from '../input/dataset.ts';
import { aprioriDecisions, carriedDecisions, type DecisionChanges, revisionOfDecisions } from './carried-decisions.ts';
import { type CellChanges, cellChanges, tablesByRules } from './cell-changes.ts';
import { type NewCodes, type Placement, withNewCodes } from './new-codes.ts';
import { type CodeChanges, codeChanges, type RecordChanges, recordChanges } from './record-changes.ts';

export interface OpenEdition {
  readonly input: Input;
  readonly files: Files;
  /** Absent for an old edition that cannot be read. */
  readonly dataset: Dataset | undefined;
}

export interface Transition {
  readonly before: OpenEdition;
  readonly after: OpenEdition & { readonly dataset: Dataset };
  readonly isNewPeriod: boolean;
  readonly placements: readonly Placement[];
}

export interface CarriedJob {
  /** For the new edition. Its `earlier` and `previous` are still the old job's. */
  readonly job: Job;
  /** Its tables as the rules alone mark them. Absent if they can be built from neither edition. */
  readonly table: MarkedTable | undefined;
  /** Absent if the tables could not be built from the old edition. */
  readonly cells: CellChanges | undefined;
  readonly decisions: DecisionChanges;
  readonly newCodes: readonly NewCodes[];
}

export interface EditionChanges {
  readonly records: RecordChanges | undefined;
  readonly codes: readonly CodeChanges[];
}

function unlessInputError(error: unknown): undefined {
  if (!(error instanceof InputError)) throw error;
}

/** It refuses a new edition from which the job's tables cannot be built, unless they could not be built before either. */
export async function carriedJob(
  old: Job,
  { before, after, isNewPeriod, placements }: Transition,
): Promise<CarriedJob> {
  const oldTable = before.dataset && (await tablesByRules(old, before.files, before.dataset).catch(unlessInputError));
  async function rebuilt() {
    const moved = { ...old, input: after.input };
    const { variables, newCodes } = await withNewCodes(after.dataset, moved, placements);
    return { variables, newCodes, table: await tablesByRules({ ...moved, variables }, after.files, after.dataset) };
  }
  const {
    variables = old.variables,
    newCodes = [],
    table,
  } = (await (oldTable ? rebuilt() : rebuilt().catch(unlessInputError))) ?? {};
  const changes = oldTable && table && cellChanges(oldTable, table);
  const named = oldTable ?? table;
  const { decisions: overrides, ...decisions } = carriedDecisions(
    [...(named ? await aprioriDecisions(named, old, before.files) : []), ...old.overrides],
    isNewPeriod,
    changes && table ? revisionOfDecisions(table, old, changes.isRevised) : () => true,
  );
  const job = { ...old, input: after.input, variables, overrides, ...(named && { apriori: undefined }) };
  if (!changes) return { job, table, cells: undefined, decisions, newCodes };
  const { isRevised: _, ...cells } = changes;
  return { job, table, cells, decisions, newCodes };
}

/** What cannot be read in the old edition cannot be compared. A correction may be there to mend just that. */
export async function editionChanges(jobs: readonly Job[], { before, after }: Transition): Promise<EditionChanges> {
  if (!before.dataset) return { records: undefined, codes: [] };
  const editions = [before.dataset, after.dataset] as const;
  return {
    records: await recordChanges(editions, jobs).catch(unlessInputError),
    codes: (await codeChanges(editions, jobs).catch(unlessInputError)) ?? [],
  };
}
