import { cellName } from '../table/layout.ts';
import { type Problem, Status } from '../table/problem.ts';
import { contributionsTo, type Table } from '../table/table.ts';
import { findings, type Levels, levelsFor, type Rule } from './rules.ts';

/** The level of a cell marked sensitive by hand, as a share of its value: τ-Argus's default. */
const MANUAL_SHARE = 0.2;

/** The user's own decision about one cell. Levels are in units. */
export interface CellOverride {
  readonly cell: number;
  readonly status?: 'safe' | 'sensitive' | 'publish' | 'hide' | undefined;
  readonly cost?: number | undefined;
  readonly lowerLevel?: number | undefined;
  readonly upperLevel?: number | undefined;
}

export const GUARDS = ['full', 'intervals'] as const;
export type Guard = (typeof GUARDS)[number];

/** A table with its sensitive cells marked. */
export interface MarkedTable extends Table {
  readonly rules: readonly Rule[];
  readonly earlier: readonly EarlierRelease[];
}

/** A table that is out already. In the problem that it binds, its cells are numbered from `firstCell`. */
export interface EarlierRelease {
  readonly name: string;
  readonly firstCell: number;
  readonly table: MarkedTable;
  readonly guard: Guard;
}

export function earlierWith({ earlier }: MarkedTable, cell: number): EarlierRelease | undefined {
  return earlier.find(({ firstCell, table }) => cell >= firstCell && cell < firstCell + table.problem.cellCount);
}

/** How a message names any cell of the problem. */
export function nameOf(table: MarkedTable, cell: number): string {
  if (cell < table.layout.keys.length) return cellName(table.layout, cell);
  const release = earlierWith(table, cell);
  if (!release) return 'a cell that the tables imply';
  return `${nameOf(release.table, cell - release.firstCell)} in the earlier release "${release.name}"`;
}

/** A copy of the table with its sensitive cells marked: first by the rules, then by the overrides. */
export function markSensitive(
  table: Table,
  rules: readonly Rule[],
  overrides: readonly CellOverride[] = [],
): MarkedTable {
  const { status, cost, lowerLevel, upperLevel, slidingLevel } = table.problem;
  const problem = {
    ...table.problem,
    status: status.slice(),
    cost: cost.slice(),
    lowerLevel: lowerLevel.slice(),
    upperLevel: upperLevel.slice(),
    slidingLevel: slidingLevel.slice(),
  };
  if (table.contributions) {
    for (let cell = 0; cell < table.layout.keys.length; cell++) {
      const found = findings(rules, contributionsTo(problem, table.contributions, cell), problem.decimals);
      if (found.length > 0) mark(problem, cell, levelsFor(found, problem.value[cell]));
    }
  }

  const before = problem.status.slice();
  for (const override of overrides) applyOverride(problem, override);
  const cleared = before.filter((was, cell) => was === Status.sensitive && problem.status[cell] !== was).length;
  const refused = overrides.filter(
    ({ cell, status }) => status === 'publish' && problem.status[cell] === Status.sensitive,
  ).length;
  const notes = [...table.notes];
  if (cleared > 0) notes.push(`Sensitive cells declared safe by an override, and so not protected: ${cleared}.`);
  if (refused > 0) notes.push(`Cells marked "must publish" that are sensitive, and so stay hidden: ${refused}.`);
  return { ...table, problem, notes, rules, earlier: [] };
}

/** A level that we derive is cut to the room that the public bounds leave. */
function mark(problem: Problem, cell: number, levels: Levels): void {
  problem.status[cell] = Status.sensitive;
  problem.lowerLevel[cell] = Math.min(levels.lower, problem.value[cell] - problem.lower[cell]);
  problem.upperLevel[cell] = Math.min(levels.upper, problem.upper[cell] - problem.value[cell]);
}

function applyOverride(problem: Problem, { cell, status, cost, lowerLevel, upperLevel }: CellOverride): void {
  const isSensitive = problem.status[cell] === Status.sensitive;
  if (status === 'safe') problem.status[cell] = Status.safe;
  else if (status === 'sensitive' && !isSensitive) {
    const level = Math.max(1, MANUAL_SHARE * Math.abs(problem.value[cell]));
    mark(problem, cell, { lower: level, upper: level });
  } else if (status && !isSensitive) problem.status[cell] = status === 'hide' ? Status.hidden : Status.fixed;
  problem.cost[cell] = cost ?? problem.cost[cell];
  problem.lowerLevel[cell] = lowerLevel ?? problem.lowerLevel[cell];
  problem.upperLevel[cell] = upperLevel ?? problem.upperLevel[cell];
}
