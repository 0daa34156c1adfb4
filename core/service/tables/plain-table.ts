// The columns that a table reads, from its job and, where that is silent, from the metadata.

import type { CodeColumn, NumberColumn } from '../../data/columns.ts';
import { InputError } from '../../data/errors.ts';
import { quoted } from '../../data/words.ts';
import { ruleText } from '../../formats/argus/rule-text.ts';
import type { ColumnInfo } from '../../formats/records/file.ts';
import type { Job, TableSpec } from '../../job/job.ts';
import { depthNeeded, type Rule } from '../../rules/rules.ts';
import type { Cost } from '../../table/from-sums.ts';
import type { Dimension } from '../../table/layout.ts';
import { tableFromCells } from '../../table/ready-made.ts';
import type { StatedStatus } from '../../table/ready-made-rows.ts';
import type { Table } from '../../table/table.ts';
import { tabulate } from '../../table/tabulate.ts';
import type { Dataset } from '../input/dataset.ts';

type Dimensions = readonly (Dimension & { readonly column: CodeColumn })[];

/** Enough for the usual rules, so that changing them needs no new tabulation. */
const LEAST_DEPTH = 3;
const BUILT_IN_COSTS = ['value', 'count', 'unit', 'distance', 'inverse', 'inverse-root'];

/** All that a job's rules ask of its tabulation. */
export function needsOf({ rules, tables: [{ conventions }] }: Job) {
  const deepest = Math.max(0, ...rules.map(depthNeeded));
  return {
    depth: Math.max(LEAST_DEPTH, deepest),
    readsLargest: deepest > 0,
    // τ-Argus's files show the number of records, whatever the rules judge.
    perRecord: conventions === 'tau-argus' || rules.some((rule) => rule.perRecord),
    requests: rules.some(({ rule }) => rule === 'request'),
  };
}

export function specOf({ file }: Dataset, job: Job): TableSpec {
  const [spec] = job.tables;
  const withRole = (role: ColumnInfo['tableRole']) =>
    file.columns.filter(({ tableRole }) => tableRole === role).map(({ name }) => name);
  const asking = file.columns.find(({ requestCodes }) => requestCodes?.length);
  return {
    ...spec,
    count: spec.count ?? withRole('count')[0],
    largest: spec.largest ?? withRole('largest'),
    status: spec.status ?? withRole('status')[0],
    lowerLevel: spec.lowerLevel ?? withRole('lowerLevel')[0],
    upperLevel: spec.upperLevel ?? withRole('upperLevel')[0],
    shadow: spec.shadow ?? withRole('shadow')[0],
    cost: spec.cost ?? withRole('cost')[0],
    request: needsOf(job).requests
      ? (spec.request ?? (asking && { column: asking.name, codes: asking.requestCodes ?? [] }))
      : undefined,
  };
}

export function holdsCells({ file }: Dataset, { input, tables: [{ count }] }: Job): boolean {
  return input.format === 'table' || count !== undefined || file.statusCodes !== undefined;
}

export function columnsRead(dataset: Dataset, job: Job): { codes: string[]; numbers: string[] } {
  const {
    value,
    shadow,
    weight,
    count,
    largest = [],
    lowerLevel,
    upperLevel,
    cost,
    contributor,
    status,
    request,
  } = specOf(dataset, job);
  const costColumn = cost === undefined || BUILT_IN_COSTS.includes(cost) ? undefined : cost;
  return {
    codes: [contributor, status, request?.column].filter((name) => name !== undefined),
    numbers: [value, shadow, weight, count, ...largest, lowerLevel, upperLevel, costColumn].filter(
      (name) => name !== undefined,
    ),
  };
}

/** Refuses rules and options that the data cannot serve. */
export function checkFit(dataset: Dataset, job: Job): void {
  const { value, contributor, weight, count, largest = [], status, request, totals } = specOf(dataset, job);
  const refuseRule = (fits: (rule: Rule) => boolean, fault: (rule: Rule) => string) => {
    const unfit = job.rules.find((rule) => !fits(rule));
    if (unfit) throw new InputError(`The rule ${ruleText(unfit)} ${fault(unfit)}`);
  };
  refuseRule(
    ({ rule }) => value !== undefined || rule === 'frequency',
    () =>
      'judges amounts, but this table counts records. Choose a column to sum (--value), or a frequency rule such as FREQ(3,30).',
  );
  if (!holdsCells(dataset, job)) {
    if (largest.length > 0 || status || totals)
      throw new InputError(
        "A ready-made table needs a column with each cell's number of contributors. Name it (--count), or say that there is none (--format table).",
      );
    refuseRule(
      ({ rule }) => rule !== 'request' || request !== undefined,
      () => 'needs the column in which contributors ask for protection. Name it with its codes (--request).',
    );
    return;
  }
  if (contributor || weight)
    throw new InputError(
      `A ready-made table has no ${contributor ? 'contributor' : 'weight'} column. Leave it out, or leave out the count.`,
    );
  if (!value && !count)
    throw new InputError('A ready-made table needs a column of values (--value) or of counts (--count). Name one.');
  refuseRule(
    (rule) => depthNeeded(rule) <= largest.length,
    (rule) =>
      `needs each cell's ${depthNeeded(rule)} largest contributions, but the table gives ${largest.length}. Name their columns (--largest), or use another rule.`,
  );
  refuseRule(
    ({ rule }) => count !== undefined || (rule !== 'frequency' && (rule !== 'zero' || largest.length > 0)),
    () =>
      "needs each cell's number of contributors, which the table does not give. Name its column (--count, or <FREQUENCY> in the metadata), or use another rule.",
  );
  refuseRule(
    ({ rule }) => rule !== 'request',
    () => 'needs the records, for a ready-made table does not say who asked for protection. Use another rule.',
  );
}

/** One table, with one hierarchy for each dimension. */
export async function plainTable(dataset: Dataset, job: Job, dimensions: Dimensions): Promise<Table> {
  const spec = specOf(dataset, job);
  const isReadyMade = holdsCells(dataset, job);
  const numbers = async (name: string | undefined) =>
    name === undefined ? undefined : dataset.numbers(name, isReadyMade);
  const [response, judged] = [await numbers(spec.value), await numbers(spec.value && spec.shadow)];
  const { cost: named = 'value' } = spec;
  const cost: Cost = BUILT_IN_COSTS.includes(named)
    ? named === 'value' || named === 'count'
      ? named
      : ('unit' as const)
    : await dataset.numbers(named, isReadyMade);
  const shared = { dimensions, response, shadow: judged === response ? undefined : judged, cost };
  const table = isReadyMade
    ? await fromCells(dataset, job, spec, shared)
    : await fromRecords(dataset, job, spec, shared);
  const amounts = judged ?? response;
  if (!table.contributions || !amounts?.values.some((amount) => amount < 0)) return table;
  const isSigned = spec.conventions === 'tau-argus';
  const treatment = isSigned
    ? "As in τ-Argus, the rules set absolute contributions against a cell's signed total: a negative cell always fails P, and never NK."
    : 'The rules judge contributions by their absolute size.';
  const { perRecord } = table.contributions;
  return {
    ...table,
    contributions: { ...table.contributions, isSigned, perRecord: perRecord && { ...perRecord, isSigned } },
    notes: [...table.notes, `${quoted(amounts.name)} has negative values. ${treatment}`],
  };
}

interface Shared {
  readonly dimensions: Dimensions;
  readonly response: NumberColumn | undefined;
  readonly shadow: NumberColumn | undefined;
  readonly cost: Cost;
}

async function fromCells(dataset: Dataset, job: Job, spec: TableSpec, shared: Shared): Promise<Table> {
  const numbers = async (name: string | undefined) => (name === undefined ? undefined : dataset.numbers(name, true));
  const words: StatedStatus[] = ['safe', 'sensitive', 'publish', 'hide', 'empty'];
  const codes = { hide: 'M', empty: 'E', ...(dataset.file.statusCodes ?? { safe: 'S', sensitive: 'U', publish: 'P' }) };
  const meanings = new Map(
    [...Object.entries(codes), ...words.map((word) => [word, word])].map(([meaning, code]) => [
      code.toUpperCase(),
      meaning as StatedStatus,
    ]),
  );
  return tableFromCells({
    ...shared,
    file: dataset.file.name,
    count: await numbers(spec.count),
    largest: spec.value ? await Promise.all((spec.largest ?? []).map((name) => dataset.numbers(name, true))) : [],
    needsLargest: needsOf(job).readsLargest,
    status: spec.status ? { column: await dataset.codes(spec.status), meanings } : undefined,
    lowerLevel: await numbers(spec.lowerLevel),
    upperLevel: await numbers(spec.upperLevel),
    totals: spec.totals ?? 'check',
  });
}

async function fromRecords(
  dataset: Dataset,
  job: Job,
  { contributor, weight, request }: TableSpec,
  shared: Shared,
): Promise<Table> {
  const { depth, perRecord } = needsOf(job);
  const asking = request && (await dataset.codes(request.column));
  const kinds = asking?.codes.map((code) => (request?.codes.indexOf(code) ?? -1) + 1) ?? [];
  const weights = weight ? await dataset.weights(weight) : undefined;
  const tabulation = {
    ...shared,
    depth,
    weight: weights,
    recordCount: shared.dimensions[0].column.index.length,
    request: asking && Uint8Array.from(asking.index, (code) => kinds[code]),
  };
  const table = tabulate({ ...tabulation, contributor: contributor ? await dataset.codes(contributor) : undefined });
  const notes = [...table.notes];
  if (weight)
    notes.push(
      `Each record stands for as many contributors as ${quoted(weight)} says, except under a rule marked "unweighted".`,
    );
  const holding = contributor ? undefined : dataset.file.columns.find((column) => column.isContributor);
  if (holding)
    notes.push(
      `Each record counts as a contributor, though the metadata marks ${quoted(holding.name)} as the holding. To protect holdings, name it as the contributor.`,
    );
  const contributions =
    table.contributions && contributor && perRecord
      ? { ...table.contributions, perRecord: tabulate(tabulation).contributions }
      : table.contributions;
  return { ...table, contributions, notes };
}
