// A total that is taken for a category is counted twice, and gives away what is hidden beneath it. So where the figures
// suggest one, nothing is proved until the user has said what it is.

import { classesOf } from '../../../data/classes.ts';
import { BLANK_CODE, type CodeColumn, isSameName, type NumberColumn } from '../../../data/columns.ts';
import { InputError } from '../../../data/errors.ts';
import type { TreeNode } from '../../../data/hierarchy.ts';
import type { Job } from '../../../job/job.ts';
import { counted, listed, quoted } from '../../../messages/phrases.ts';
import { columnInUnits } from '../../../table/amounts.ts';
import { isAllOnes } from '../../../table/counts.ts';
import { showsCounts } from '../../../table/ready-made-rows.ts';
import { FiguresByCode, type Measure } from '../../../table/undeclared/figures.ts';
import { subtotalRows } from '../../../table/undeclared/subtotal-rows.ts';
import { sumCodes } from '../../../table/undeclared/sum-codes.ts';
import type { Dataset } from '../../input/dataset.ts';
import type { Classification, Plan } from '../linking/plan.ts';
import { holdsCells, specOf } from './spec.ts';

/** Records have no reason to hold totals, so a code among them needs better odds against chance than a table's. */
const LEAST_ODDS_IN_RECORDS = 1000;
/** A file with more records is no summary, and only its order is searched for subtotals. */
const MOST_SUMMARY_RECORDS = 200_000;

/** What the figures suggest of one column. For records there is no tree: their rows of totals must go. */
export interface Suspicion {
  readonly column: string;
  readonly found?: { readonly total: string | undefined; readonly tree: TreeNode[] };
}

export class UndeclaredTotals extends InputError {
  readonly suspicions: readonly Suspicion[];

  constructor(message: string, suspicions: readonly Suspicion[]) {
    const columns = suspicions.map(({ column }) => column).join();
    super(`${message} If it is a coincidence, say so (--coincidence ${columns}).`);
    this.suspicions = suspicions;
  }
}

const coded = ({ index, codes }: CodeColumn) => ({ index, count: codes.length });

export async function refuseUndeclaredTotals(dataset: Dataset, job: Job, plan: Plan): Promise<void> {
  const { value, count, weight, contributor, coincidence = [] } = specOf(dataset, job);
  const isExcused = (name: string) => coincidence.some((own) => isSameName(dataset.described(own).name, name));
  const isReadyMade = holdsCells(dataset, job);
  const numbers = (name: string | undefined) => (name === undefined ? undefined : dataset.numbers(name, true));
  const [response, counts] = [await numbers(value ?? weight), await numbers(count)];
  const all = plan.plain.flatMap(({ dimensions }) => dimensions);
  const dimensions = [...Map.groupBy(all, ({ column }) => column).values()].map(([first]) => first);
  if (!counts && (!response || isAllOnes(response))) return;

  const measures: Measure[] = [];
  if (counts) measures.push({ values: columnInUnits(counts).amounts, isCount: true });
  if (response && !(counts && showsCounts({ response, count: counts })))
    measures.push({ values: columnInUnits(response).amounts, isCount: value === undefined });
  if (!isReadyMade && response) {
    if (isExcused(response.name)) return;
    const ids = contributor === undefined ? [] : [await dataset.codes(contributor)];
    const columns = { dimensions: dimensions.map(({ column }) => column), ids };
    await refuseSubtotalRows(dataset, response, measures[0].values, columns);
    if (response.values.length > MOST_SUMMARY_RECORDS) return;
  }

  const findings = dimensions
    .filter(({ name }) => !isExcused(name))
    .flatMap((own) => sumsIn(own, dimensions, measures, isReadyMade) ?? []);
  if (findings.length === 0) return;
  const remedy = ({ column, found, hasSubtotals }: (typeof findings)[number]) => [
    ...(found.total === undefined
      ? []
      : [
          dataset.file.metadata
            ? 'as the <TOTCODE> in the metadata'
            : `as the total (--total ${column}=${found.total})`,
        ]),
    ...(hasSubtotals ? [`in a hierarchy (--hierarchy ${column}=FILE)`] : []),
  ];
  const sentences = findings.map(
    (finding) =>
      `In ${quoted(finding.column)}, ${listed(finding.sums, 4)}. ${isReadyMade ? `Declare that ${remedy(finding).join(' and ')}.` : 'Remove the rows of totals from the records.'}`,
  );
  throw new UndeclaredTotals(
    `${dataset.file.name} seems to hold totals that are not declared. They would be counted twice, and would give hidden cells away. ${sentences.join(' ')}`,
    findings.map(({ column, found }) => (isReadyMade ? { column, found } : { column })),
  );
}

function sumsIn(
  { name, column, hierarchy }: Classification,
  dimensions: readonly Classification[],
  measures: readonly Measure[],
  isReadyMade: boolean,
) {
  const { codes, index } = column;
  const others = dimensions.filter((other) => other.column !== column).map((other) => coded(other.column));
  const figures = new FiguresByCode(coded(column), classesOf(index.length, others), measures);
  const rowCounts = rowsByCode(column);
  const leaves = [...codes.keys()].filter((code) => hierarchy.leafOf.has(codes[code]));
  const { partsOf, grandTotal } = sumCodes(figures, {
    codes,
    leaves,
    mayBeTotal: (code) => isReadyMade || rowCounts[code] === figures.lineCount(code),
    leastOdds: isReadyMade ? 0 : LEAST_ODDS_IN_RECORDS,
  });
  if (partsOf.size === 0) return undefined;

  const inOrder = (some: readonly number[]) => some.toSorted((a, b) => a - b);
  const nodeOf = (code: number): TreeNode => {
    const parts = partsOf.get(code);
    return { code: codes[code], ...(parts && { children: inOrder(parts).map(nodeOf) }) };
  };
  const inSums = new Set([...partsOf.values()].flat());
  const tops = grandTotal === undefined ? leaves.filter((code) => !inSums.has(code)) : partsOf.get(grandTotal);
  const named = (some: readonly number[]) =>
    listed(
      inOrder(some).map((code) => quoted(codes[code])),
      4,
    );
  return {
    column: name,
    found: { total: grandTotal === undefined ? undefined : codes[grandTotal], tree: inOrder(tops ?? []).map(nodeOf) },
    hasSubtotals: partsOf.size > Number(grandTotal !== undefined),
    sums: [...partsOf].toReversed().map(([total, parts]) => `${quoted(codes[total])} is the sum of (${named(parts)})`),
  };
}

/** `ids` is the contributor's column, if there is one. Its codes are confidential, and stay out of the message. */
async function refuseSubtotalRows(
  { file }: Dataset,
  summed: NumberColumn,
  amounts: Float64Array,
  { dimensions, ids }: { dimensions: CodeColumn[]; ids: CodeColumn[] },
): Promise<void> {
  const columns = [...dimensions, ...ids];
  const rowCounts = columns.map(rowsByCode);
  // A subtotal leaves some codes blank, or has a label of its own where the records share theirs.
  const isOdd = (row: number) =>
    columns.some(
      ({ codes, index }, i) =>
        codes[index[row]] === BLANK_CODE || (rowCounts[i][index[row]] === 1 && 2 * codes.length <= index.length),
    );
  const rows = subtotalRows(amounts, isOdd);
  if (rows.length === 0) return;
  const lines: string[] = [];
  let record = 0;
  await file.read((_, line) => {
    const codes = () => dimensions.map(({ codes, index }) => quoted(codes[index[record]])).join(', ');
    if (record === rows[lines.length]) lines.push(`line ${line} (${codes()})`);
    record++;
    return lines.length < rows.length;
  });
  throw new UndeclaredTotals(
    `${file.name} seems to hold ${counted(rows.length, 'row')} of totals among its records: ${quoted(summed.name)} is the sum of the neighbouring rows on ${listed(lines, 5)}. A total would count as one more respondent, and would give hidden cells away. Remove such rows.`,
    [{ column: summed.name }],
  );
}

function rowsByCode({ codes, index }: CodeColumn): Int32Array {
  const counts = new Int32Array(codes.length);
  for (const code of index) counts[code]++;
  return counts;
}
