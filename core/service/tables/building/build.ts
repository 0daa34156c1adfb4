// From a job to its table with the sensitive cells marked.

import { shiftPoint } from '../../../data/decimal.ts';
import { InputError, inputError } from '../../../data/errors.ts';
import { readApriori } from '../../../formats/argus/apriori.ts';
import type { Files } from '../../../formats/files.ts';
import { isJjInput } from '../../../job/input.ts';
import type { Job } from '../../../job/job.ts';
import { message } from '../../../messages/message.ts';
import { withNotes } from '../../../messages/noted.ts';
import { distanceCosts, INVERSE_POWERS, inverseCosts, USUAL_DISTANCES, withLambda } from '../../../rules/costs.ts';
import { groupDisclosureNote } from '../../../rules/group-disclosure.ts';
import { type Decision, findingsAt, markSensitive } from '../../../rules/mark.ts';
import type { MarkedTable } from '../../../rules/marked.ts';
import type { Finding } from '../../../rules/rules.ts';
import { changesValues } from '../../../rules/standard.ts';
import { cellFinder } from '../../../table/layout.ts';
import type { CellOverride, Table } from '../../../table/table.ts';
import { type Dataset, datasetOpener } from '../../input/dataset.ts';
import { withEarlier } from '../linking/earlier-releases.ts';
import { readSecret } from '../protecting/secret.ts';
import { withReachableLevels } from './reachable-levels.ts';
import { markingOf } from './spec.ts';
import { tabulateJob } from './tabulation.ts';

export async function buildTable(job: Job, files: Files, dataset = datasetOpener(files, job)): Promise<MarkedTable> {
  return completeTable(await tabulateJob(job, files, dataset), job, files, dataset);
}

/** Applies a job's rules, decisions, costs and earlier releases to its tabulation. */
export async function completeTable(
  plain: Table,
  job: Job,
  files: Files,
  dataset: () => Promise<Dataset>,
): Promise<MarkedTable> {
  // TRANSITIONAL: the project adds a note in words alone.
  const unworded = plain.notes.slice(plain.messages.length).map((text) => message('verbatim', { text }));
  const { table, stated } = await markedTable(withNotes(plain, ...unworded), job, files, dataset);
  // What is out already is taken as it was made, even if its codes hid a total.
  const build = async (earlier: Job) =>
    (await markedTable(await tabulateJob(earlier, files, dataset, { seeksTotals: false }), earlier, files, dataset))
      .table;
  const joint = await withEarlier(table, job, { files, dataset, build });
  const secret = job.secret === undefined ? undefined : await readSecret(files, job.secret);
  return { ...withReachableLevels(joint, stated), statedLevels: stated, secret };
}

/** A job's own tables, and the cells whose levels the user stated. */
async function markedTable(
  plain: Table,
  job: Job,
  files: Files,
  dataset: () => Promise<Dataset>,
): Promise<{ table: MarkedTable; stated: Set<number> }> {
  if (isJjInput(job.input) && job.rules.length > 0)
    throw inputError('building.jj-with-rules', { file: job.input.file });
  if (plain.flawMessage && job.method.name !== 'cta') throw new InputError(plain.flawMessage);
  const [{ cost, lambda = 1, prior, totals }] = job.tables;
  const skipped: InputError[] = [];
  const notes = (job.tables[0].coincidence ?? []).map((column) => message('undeclared.not-sought', { column }));
  const decisions: Decision[] = [];
  for (const source of job.apriori ?? []) {
    const onFault = (error: InputError) => {
      if (!source.ignoreErrors) throw error;
      skipped.push(error);
    };
    const read = await readApriori(files, source, plain, onFault);
    if (read.length === 0) notes.push(message('building.apriori-changes-nothing', { file: source.file }));
    for (const decision of read) decisions.push(decision);
  }
  decisions.push(...overridesIn(plain, job));

  let table = markSensitive(prior ? knownToWithin(plain, prior) : plain, markingOf(job), decisions);
  if (skipped.length > 0)
    notes.push(message('building.apriori-lines-skipped', { count: skipped.length, first: skipped[0].fault }));
  table = withNotes(table, ...notes, groupDisclosureNote(table));
  const costs =
    cost === 'distance'
      ? distanceCosts(table, distancesOf(table, job, await dataset()))
      : INVERSE_POWERS.has(cost) && inverseCosts(table, INVERSE_POWERS.get(cost) as number);
  if (costs) {
    for (const [cell, stated] of table.statedCosts) costs[cell] = stated;
    table = { ...table, problem: { ...table.problem, cost: costs } };
  }
  if (totals === 'keep' && changesValues(job.method.name)) table = madeAdditive(table);
  if (lambda !== 1) table = withLambda(table, lambda);
  return {
    table,
    stated: new Set(decisions.filter(({ lowerLevel }) => lowerLevel !== undefined).map(({ cell }) => cell)),
  };
}

/** A method that changes values is asked to remove the differences that a ready-made table's totals were kept with. */
function madeAdditive(table: MarkedTable): MarkedTable {
  const { problem } = table;
  if (!problem.equations.rhs.some(Boolean)) return table;
  const equations = { ...problem.equations, rhs: new Float64Array(problem.equations.rowCount) };
  return withNotes({ ...table, problem: { ...problem, equations } }, message('building.made-additive'));
}

/** A cell of 0 keeps its bounds: a percentage of nothing would leave it no room at all. */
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

function overridesIn(table: Table, job: Job): CellOverride[] {
  const find = cellFinder(table.layout);
  const inUnits = (amount?: number) => (amount === undefined ? undefined : shiftPoint(amount, table.problem.decimals));
  return job.overrides.map((override, i) => {
    const cell = find(override);
    if (cell < 0) {
      const dimensions = table.layout.dimensions.map(({ name }) => name);
      throw inputError('building.override-without-cell', { number: i + 1, codes: override.cell, dimensions });
    }
    return { ...override, cell, lowerLevel: inUnits(override.lowerLevel), upperLevel: inUnits(override.upperLevel) };
  });
}

export function findingsIn(table: Table, job: Job, cell: number): Finding[] {
  return findingsAt(table, markingOf(job), cell);
}
