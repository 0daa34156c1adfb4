// From a job to its table with the sensitive cells marked.
import { shiftPoint } from '../data/decimal.ts';
import { InputError, quoted } from '../data/errors.ts';
import { ruleText } from '../formats/argus/rule-text.ts';
import type { Files } from '../formats/files.ts';
import { isJjInput, type Job, type Override } from '../job/job.ts';
import { type CellOverride, type MarkedTable, markSensitive } from '../rules/mark.ts';
import { depthNeeded, type Finding, findings } from '../rules/rules.ts';
import { cellAt, keyOf, nodeFinder } from '../table/layout.ts';
import { contributionsTo, type Table } from '../table/table.ts';
import { Dataset } from './dataset.ts';
import { withEarlier } from './earlier.ts';
import { withReachableLevels } from './reachable-levels.ts';
import { tabulateJob } from './tabulation.ts';

export async function buildTable(job: Job, files: Files): Promise<MarkedTable> {
  let dataset: Promise<Dataset> | undefined;
  const open = () => {
    dataset ??= Dataset.open(files, job.input);
    return dataset;
  };
  checkRulesFit(job);
  return completeTable(await tabulateJob(job, files, open), job, files, open);
}

/** Applies a job's rules, overrides and earlier releases to its tabulation. */
export async function completeTable(
  plain: Table,
  job: Job,
  files: Files,
  dataset: () => Promise<Dataset>,
): Promise<MarkedTable> {
  const build = async (earlier: Job) => {
    checkRulesFit(earlier);
    return completeTable(await tabulateJob(earlier, files, dataset), earlier, files, dataset);
  };
  const overrides = overridesIn(plain, job);
  const table = await withEarlier(markSensitive(plain, job.rules, overrides), job, { files, dataset, build });
  const stated = new Set(overrides.filter(({ lowerLevel }) => lowerLevel !== undefined).map(({ cell }) => cell));
  return withReachableLevels(table, stated);
}

export function checkRulesFit({ rules, input, tables: [{ value, contributor, count, largest = [] }] }: Job): void {
  if (isJjInput(input) && rules.length > 0) {
    throw new InputError(
      `${input.file} is a JJ problem: it marks its own sensitive cells, and has no contributions for a rule to judge. Leave out the rules.`,
    );
  }
  if (count ? contributor : largest.length > 0) {
    throw new InputError(
      count
        ? 'A ready-made table has no contributor column. Leave it out, or leave out the count.'
        : "A ready-made table needs a column with each cell's number of contributors. Name it (--count).",
    );
  }
  const deep = count && value ? rules.find((rule) => depthNeeded(rule) > largest.length) : undefined;
  if (deep) {
    throw new InputError(
      `The rule ${ruleText(deep)} needs each cell's ${depthNeeded(deep)} largest contributions, but the table gives ${largest.length}. Name their columns (--largest), or use another rule.`,
    );
  }
  const unfit = value ? undefined : rules.find(({ rule }) => rule !== 'frequency');
  if (unfit)
    throw new InputError(
      `The rule ${ruleText(unfit)} judges amounts, but this table counts records. Choose a column to sum (--value), or a frequency rule such as FREQ(3,30).`,
    );
}

/** Finds the cell that an override names; −1 if the table has none. */
export function cellFinder({ layout }: Table): (override: Override) => number {
  const findNodes = nodeFinder(layout);
  return ({ cell: codes }) => {
    const nodes = findNodes(codes);
    return codes.length !== nodes.length || nodes.includes(-1) ? -1 : cellAt(layout, keyOf(layout, nodes));
  };
}

function overridesIn(table: Table, job: Job): CellOverride[] {
  const find = job.overrides.length > 0 ? cellFinder(table) : () => -1;
  const inUnits = (amount?: number) => (amount === undefined ? undefined : shiftPoint(amount, table.problem.decimals));
  return job.overrides.map((override, i) => {
    const cell = find(override);
    if (cell < 0) {
      const dimensions = table.layout.dimensions.map(({ name }) => name).join(', ');
      throw new InputError(
        `Override ${i + 1} names the cell ${override.cell.map(quoted).join(', ')}, which is empty or not in the table. Give one code for each of: ${dimensions}.`,
      );
    }
    return { ...override, cell, lowerLevel: inUnits(override.lowerLevel), upperLevel: inUnits(override.upperLevel) };
  });
}

export function findingsIn({ problem, contributions }: Table, job: Job, cell: number): Finding[] {
  return contributions ? findings(job.rules, contributionsTo(problem, contributions, cell), problem.decimals) : [];
}
