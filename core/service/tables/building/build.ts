// From a job to its table with the sensitive cells marked.

import { InputError, inputError } from '../../../data/errors.ts';
import type { Files } from '../../../formats/files.ts';
import { isJjInput } from '../../../job/input.ts';
import type { Job } from '../../../job/job.ts';
import { jobsByMeasure } from '../../../job/measures.ts';
import { message } from '../../../messages/message.ts';
import { withNotes } from '../../../messages/noted.ts';
import { methodNamed } from '../../../methods/tables/index.ts';
import { distanceCosts, INVERSE_POWERS, inverseCosts, USUAL_DISTANCES, withLambda } from '../../../rules/costs.ts';
import { groupDisclosureNote } from '../../../rules/group-disclosure.ts';
import { findingsAt, markSensitive } from '../../../rules/mark.ts';
import type { MarkedTable } from '../../../rules/marked.ts';
import type { Finding } from '../../../rules/rules.ts';
import type { Table } from '../../../table/table.ts';
import { type Dataset, datasetOpener } from '../../input/dataset.ts';
import { notesOnRelations } from '../linking/related-classifications.ts';
import { readSecret } from '../protecting/secret.ts';
import { checkMeasures } from '../publication/measures.ts';
import type { Sources } from '../publication/part.ts';
import { publicationOf, standsAlone } from '../publication/publication.ts';
import { readOverrides } from './overrides.ts';
import { markingOf } from './spec.ts';
import { tabulateJob } from './tabulation.ts';

export async function buildTable(job: Job, files: Files, dataset = datasetOpener(files, job)): Promise<MarkedTable> {
  return completeTable(await tabulateJob(job, files, dataset), job, files, dataset);
}

/** Applies a job's rules, overrides and costs to the tabulation of its first measure, and adds the rest of its publication. */
export async function completeTable(
  plain: Table,
  job: Job,
  files: Files,
  open: () => Promise<Dataset>,
): Promise<MarkedTable> {
  const first = await markedTable(plain, jobsByMeasure(job)[0], files, open);
  const secret = job.secret === undefined ? undefined : await readSecret(files, job.secret);
  if (standsAlone(first, job)) {
    checkMeasures(job, first, undefined);
    return { ...withNotes(first, ...notesOnRelations([], job)), secret };
  }
  const build: Sources['build'] = async (part, dataset, role) => {
    const ofPart = async () => dataset as Dataset;
    // An earlier release is rebuilt as it was made. It is too late to refuse it for an undeclared total.
    const purpose = { seeksTotals: role === 'current', isUnpublished: role === 'implied' };
    const key = JSON.stringify([part.variables, part.tables, part.rules, purpose]);
    return markedTable(
      await keptTabulation(dataset, key, () => tabulateJob(part, files, ofPart, purpose)),
      part,
      files,
      ofPart,
    );
  };
  const dataset = isJjInput(job.input) ? undefined : await open();
  return { ...(await publicationOf(first, job, dataset, { files, build })), secret };
}

/** The window builds a table again after every edit, so the latest tabulations of each file are kept. */
const tabulations = new WeakMap<Dataset, Map<string, Table>>();
const MOST_KEPT = 24;

async function keptTabulation(
  dataset: Dataset | undefined,
  key: string,
  tabulate: () => Promise<Table>,
): Promise<Table> {
  if (!dataset) return tabulate();
  const kept = tabulations.get(dataset) ?? new Map<string, Table>();
  const table = kept.get(key) ?? (await tabulate());
  kept.delete(key);
  tabulations.set(dataset, new Map([...kept.set(key, table)].slice(-MOST_KEPT)));
  return table;
}

/** The tables of one measure, without any earlier release. */
async function markedTable(
  plain: Table,
  job: Job,
  files: Files,
  dataset: () => Promise<Dataset>,
): Promise<MarkedTable> {
  if (isJjInput(job.input) && job.rules.length > 0)
    throw inputError('building.jj-with-rules', { file: job.input.file });
  const { changedValues } = methodNamed(job.method.name);
  if (plain.flawMessage && !changedValues?.takesNonAdditiveInput) throw new InputError(plain.flawMessage);
  const [{ cost, lambda = 1, prior, totals }] = job.tables;
  const { overrides, notes } = await readOverrides(plain, job, files);
  let table = markSensitive(prior ? knownToWithin(plain, prior) : plain, markingOf(job), overrides);
  const unsearched = (job.tables[0].coincidence ?? []).map((column) => message('undeclared.not-sought', { column }));
  table = withNotes(table, ...unsearched, ...notes(), groupDisclosureNote(table));
  const costs =
    cost === 'distance'
      ? distanceCosts(table, distancesOf(table, job, await dataset()))
      : INVERSE_POWERS.has(cost) && inverseCosts(table, INVERSE_POWERS.get(cost) as number);
  if (costs) {
    for (const [cell, stated] of table.statedCosts) costs[cell] = stated;
    table = { ...table, problem: { ...table.problem, cost: costs } };
  }
  if (totals === 'keep' && changedValues?.addsUp) table = madeAdditive(table);
  if (lambda !== 1) table = withLambda(table, lambda);
  const stated = overrides.filter(({ lowerLevel }) => lowerLevel !== undefined).map(({ cell }) => cell);
  return { ...table, statedLevels: new Set(stated) };
}

/** Where a ready-made table's totals were kept though they differ from their parts, asks the method to remove the differences. */
function madeAdditive(table: MarkedTable): MarkedTable {
  const { problem } = table;
  if (!problem.equations.rhs.some(Boolean)) return table;
  const equations = { ...problem.equations, rhs: new Float64Array(problem.equations.rowCount) };
  return withNotes({ ...table, problem: { ...problem, equations } }, message('building.made-additive'));
}

/**
 * Narrows the a priori bounds for readers who know each cell to within `percent` of its value. A cell of 0 keeps its
 * bounds, since any percentage of 0 would leave it no room at all.
 */
function knownToWithin(table: Table, percent: number): Table {
  const { value, lower, upper } = table.problem;
  const margin = (cell: number) =>
    value[cell] === 0 ? Infinity : Math.max(1, (Math.abs(value[cell]) * percent) / 100);
  return {
    ...table,
    problem: {
      ...table.problem,
      lower: lower.map((bound, cell) => Math.max(bound, value[cell] - margin(cell))),
      upper: upper.map((bound, cell) => Math.min(bound, value[cell] + margin(cell))),
    },
  };
}

function distancesOf({ layout }: Table, job: Job, dataset: Dataset): (readonly number[])[] {
  return layout.dimensions.map(
    ({ name }) =>
      dataset.variable(name, job.variables)?.distance ?? dataset.described(name).distance ?? USUAL_DISTANCES,
  );
}

/** The job's rules that a cell fails. A measure that is marked already knows which of them judge it. */
export function findingsIn(table: Table & Partial<Pick<MarkedTable, 'rules'>>, job: Job, cell: number): Finding[] {
  return findingsAt(table, { ...markingOf(job), rules: table.rules ?? job.rules }, cell);
}
