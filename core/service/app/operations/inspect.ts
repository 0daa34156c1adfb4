import { z } from 'zod';
import { Attacker } from '../../../audit/attacker.ts';
import { fromUnits } from '../../../data/decimal.ts';
import { explainFailure, explainWaivers } from '../../../formats/report/rule-words.ts';
import { traitsOf } from '../../../methods/describe.ts';
import { methodNamed } from '../../../methods/tables/index.ts';
import { noExposures } from '../../../rules/exposures.ts';
import { nameOf } from '../../../rules/marked.ts';
import { loadHighs } from '../../../solve/highs/runtime.ts';
import { cellFinder, nodesAt } from '../../../table/layout.ts';
import { narrowed, Status } from '../../../table/problem.ts';
import { contributionsTo, isEmptyCell } from '../../../table/table.ts';
import { findingsIn } from '../../tables/building/build.ts';
import { amountOf, rangeOf } from '../../tables/protecting/reports.ts';
import { id, index } from '../fields.ts';
import type { OpenProject } from '../open/open-project.ts';
import { explanationOf, MOST_LISTED, placeOf } from '../views/explanation.ts';
import { gridCellAt } from '../views/grid.ts';
import { query } from './operation.ts';

/** The core answers nothing else while it works out a range, so after this time it returns the part that it has proved. */
const RANGE_MILLISECONDS = 500;

const position = { table: id, nodes: z.array(index) };

async function locate(open: OpenProject, input: { table: number; nodes: number[] }) {
  const built = await open.table(input.table);
  return { ...built, cell: gridCellAt(built.table.layout, input.nodes), result: open.result(input.table, built) };
}

export const inspectOperations = {
  /** Undefined for an empty cell. */
  inspect: query(position, async ({ open }, input) => {
    const { table, job, cell, result } = await locate(open, input);
    if (cell < 0) return undefined;
    const { problem } = table;
    const amount = (units: number) => fromUnits(units, problem.decimals);
    const made = table.contributions && contributionsTo(problem, table.contributions, cell);
    const judgedDecimals = table.contributions?.shadowDecimals ?? problem.decimals;
    const find = cellFinder(table.layout);
    const isSensitive = problem.status[cell] === Status.sensitive;
    const ends = result?.claim.ranges && [result.claim.ranges.lower[cell], result.claim.ranges.upper[cell]];
    return {
      value: amount(problem.value[cell]),
      cost: problem.cost[cell],
      isSensitive,
      isFixed: problem.status[cell] === Status.fixed,
      isHidden: result ? result.claim.hidden[cell] === 1 : isSensitive || problem.status[cell] === Status.hidden,
      method: result?.release.method,
      traits: result && traitsOf(methodNamed(result.release.method)),
      published: result?.claim.published && amount(result.claim.published[cell]),
      interval: ends?.every(Number.isFinite) && result?.claim.hidden[cell] ? ends.map(amount) : undefined,
      contributors: table.contributions?.lacksCounts ? undefined : made?.count,
      largest:
        made && table.response
          ? [...made.largest.subarray(0, made.count)].map((size) => ({
              amount: fromUnits(size, judgedDecimals),
              share: size / made.totalSize || 0,
            }))
          : [],
      waivers: made && explainWaivers(made, judgedDecimals),
      findings: made
        ? findingsIn(table, job, cell).map(({ rule, level }) => ({
            ...explainFailure(rule, made, judgedDecimals),
            level: amountOf(table, level || 0),
          }))
        : [],
      levels: isSensitive
        ? { lower: amountOf(table, problem.lowerLevel[cell]), upper: amountOf(table, problem.upperLevel[cell]) }
        : undefined,
      override: job.overrides.find((override) => find(override) === cell),
    };
  }),

  /** The feasibility interval of a hidden cell, or of any cell if the method's published values leave ranges. */
  range: query(position, async ({ open }, input) => {
    const { table, cell, result } = await locate(open, input);
    if (!result || cell < 0) return undefined;
    const { claim, standard } = result;
    const { changedValues } = methodNamed(standard.method);
    const readerRanges = claim.published && changedValues?.readerRanges?.(table, claim.published, standard);
    if (!readerRanges && !claim.hidden[cell]) return undefined;
    const highs = await loadHighs();
    const deadline = performance.now() + RANGE_MILLISECONDS;
    using attacker = new Attacker(
      narrowed(table.problem, readerRanges ?? claim.ranges),
      readerRanges ? claim.hidden.map(() => 1) : claim.hidden,
      noExposures(table.problem.cellCount),
      {
        highs,
        shouldStop: () => performance.now() > deadline,
      },
    );
    const { below, above, exact } = attacker.reach(cell);
    return rangeOf(
      table,
      cell,
      { below: Math.max(below, result.provedBelow[cell]), above: Math.max(above, result.provedAbove[cell]), exact },
      !result.short.includes(cell),
    );
  }),

  explain: query({ ...position, focus: index.optional() }, async ({ open }, { focus = 0, ...input }) => {
    const { table, cell, result } = await locate(open, input);
    if (!result?.claim.hidden[cell]) return undefined;
    return explanationOf(table, result, cell, focus);
  }),

  /** The cells that kept the last run of the table, as it now is, from a safe result. */
  obstacles: query({ table: id }, async ({ open }, input) => {
    const { table, fingerprint } = await open.table(input.table);
    const { problem, layout } = table;
    const obstacles = open.runs(input.table).find((run) => run.fingerprint === fingerprint)?.outcome.obstacles ?? [];
    const isInTable = (cell: number) => cell < layout.keys.length;
    // An empty cell of a JJ problem is fixed too, but hiding it would not help, because readers know that it is empty.
    const listOf = (cells: number[]) =>
      cells
        .filter((cell) => isInTable(cell) && !isEmptyCell(table, cell))
        .map((cell) => nodesAt(layout, layout.keys[cell]));
    return {
      count: obstacles.length,
      allBlockers: listOf([...new Set(obstacles.flatMap(({ blockers }) => blockers))]),
      obstacles: obstacles.slice(0, MOST_LISTED).map((obstacle) => ({
        ...placeOf(table, obstacle.cell),
        threat: obstacle.threat,
        direction: obstacle.direction,
        needed: amountOf(table, obstacle.needed),
        // Rounded down, so that taking it as the level is sure to work.
        possible: fromUnits(Math.floor(obstacle.possible), problem.decimals),
        blockers: listOf(obstacle.blockers),
        released: obstacle.blockers
          .filter((cell) => !isInTable(cell))
          .slice(0, MOST_LISTED)
          .map((cell) => nameOf(table, cell)),
      })),
    };
  }),
};
