// Why a cell is hidden.

import { ExposureCheck } from '../../../audit/exposure-check.ts';
import { InsiderCheck } from '../../../audit/insider-check.ts';
import { reaches, WitnessCheck } from '../../../audit/witness-check.ts';
import { exposuresOf } from '../../../rules/exposures.ts';
import { isGuard, type MarkedTable, nameOf } from '../../../rules/marked.ts';
import { measureAt } from '../../../rules/measures.ts';
import type { SparseVector } from '../../../solve/sparse.ts';
import { cellFinder, codesAt, nodesAt } from '../../../table/layout.ts';
import { narrowed, Status } from '../../../table/problem.ts';
import { amountOf } from '../../tables/protecting/reports.ts';
import type { ProvedRun } from '../open/stored-runs.ts';
import { type Measured, type NamedMeasure, namedMeasures } from './measures.ts';

export const MOST_LISTED = 40;

/**
 * A cell as the window shows it: by its position, with its measure if there are several, or else by name.
 * An `implied` cell is of a table that nobody publishes, and that follows from the published ones.
 */
export type CellPlace =
  | { nodes: number[]; measure?: string; name?: undefined; isImplied?: undefined }
  | { nodes?: undefined; measure?: undefined; name: string; isImplied?: true };

export function placeOf(built: Measured, cell: number): CellPlace {
  const { layout, others } = built.table;
  const measures = namedMeasures(built);
  const owner = measures.find(({ firstCell }) => cell >= firstCell && cell < firstCell + layout.keys.length);
  if (owner) {
    const nodes = nodesAt(layout, layout.keys[cell - owner.firstCell]);
    return measures.length > 1 ? { nodes, measure: owner.name } : { nodes };
  }
  const isImplied = others.some(
    ({ isImplied, firstCell, table }) => isImplied && cell >= firstCell && cell < firstCell + table.problem.cellCount,
  );
  return { name: nameOf(built.table, cell), ...(isImplied && { isImplied }) };
}

/** The unpublished measures that follow from an identity, and are sensitive at a position. */
function impliedSensitiveAt({ layout, problem, others }: MarkedTable, position: number): string[] {
  const named = { cell: codesAt(layout, layout.keys[position]) };
  const columnsOf = (table: Pick<MarkedTable, 'layout'>) =>
    JSON.stringify(table.layout.dimensions.map(({ name }) => name));
  const measures = others.flatMap(({ isImplied, firstCell, table }) => {
    const cell = isImplied && columnsOf(table) === columnsOf({ layout }) ? cellFinder(table.layout)(named) : -1;
    return cell >= 0 && problem.status[firstCell + cell] === Status.sensitive ? (table.measure ?? []) : [];
  });
  return [...new Set(measures)];
}

export interface HiddenFor {
  /** The position is sensitive in those measures; or a witness moves it in those alone; or it is sensitive in an unpublished one. */
  readonly cause: 'sensitive' | 'secondary' | 'implied';
  readonly measures: string[];
}

/** For a cell that is not sensitive: the other measures that it is hidden for or, without a result, will be. */
export function hiddenFor(
  built: Measured,
  result: ProvedRun | undefined,
  { firstCell }: NamedMeasure,
  position: number,
): HiddenFor | undefined {
  if (result && !result.claim.hidden[firstCell + position]) return undefined;
  const { problem, decisionOf } = built.table;
  const tied = decisionOf ? namedMeasures(built).filter((other) => other.firstCell !== firstCell) : [];
  const where = (holds: (cell: number) => boolean) =>
    tied.filter((other) => holds(other.firstCell + position)).map(({ name }) => name);
  const isMoved = (cell: number) => Boolean(result?.claim.witnesses.some(({ indices }) => indices.includes(cell)));
  const sensitive = where((cell) => problem.status[cell] === Status.sensitive);
  if (sensitive.length > 0) return { cause: 'sensitive', measures: sensitive };
  const implied = impliedSensitiveAt(built.table, position);
  if (implied.length > 0) return { cause: 'implied', measures: implied };
  const moved = tied.length > 0 && !isMoved(firstCell + position) ? where(isMoved) : [];
  return moved.length > 0 ? { cause: 'secondary', measures: moved } : undefined;
}

/**
 * Finds the dependents of a hidden cell: the sensitive cells whose proof fails without the witnesses that move it. Under a
 * shared pattern it could be published only in all measures at once, so the witnesses that move any of those count.
 * Also returns one such witness, for the dependent at position `focus` in the list.
 */
export function explanationOf(
  built: Measured,
  result: ProvedRun,
  chosen: NamedMeasure,
  position: number,
  focus: number,
) {
  const { table } = built;
  const cell = chosen.firstCell + position;
  const tied = table.decisionOf ? namedMeasures(built).map(({ firstCell }) => firstCell + position) : [cell];
  const problem = narrowed(table.problem, result.claim.ranges);
  const moves = (other: number) => (witness: SparseVector) => witness.indices.includes(other);
  const through = new Set(result.claim.witnesses.filter((witness) => tied.some((one) => moves(one)(witness))));
  const moved = new Set(
    [...through].flatMap(({ indices }) => [...indices]).filter((other) => problem.status[other] === Status.sensitive),
  );
  const without = new WitnessCheck(problem, result.claim.hidden);
  const exposures = exposuresOf(table, isGuard(result.release.guard) ? result.release.guard : 'intervals');
  const exposure = new ExposureCheck(exposures);
  using insiders = new InsiderCheck(table.problem, exposures);
  const unions = exposures.unions.filter(({ total, parts }) =>
    tied.some((one) => total === one || parts.includes(one)),
  );
  const watched = moved.union(new Set(unions.flatMap(({ total, parts }) => [total, ...parts])));
  for (const witness of result.claim.witnesses) {
    const sound =
      !through.has(witness) && witness.indices.some((other) => watched.has(other)) && without.admit(witness);
    if (typeof sound === 'object') for (const check of [exposure, insiders]) check.admit(sound);
  }
  const pooled = new Set(
    unions
      .filter((union) => !exposure.changesSum(union) || !exposure.coversParts(union))
      .flatMap(({ sensitive }) => sensitive),
  );
  const threatTo = (other: number) => {
    if (moved.has(other) && !without.protects(other)) return 'reader';
    const isNarrowed = () => insiders.threatsTo(other).some((threat) => !insiders.isUnavoidable(other, threat));
    return moved.has(other) && (exposure.threatsTo(other).length > 0 || isNarrowed())
      ? 'insider'
      : pooled.has(other)
        ? 'union'
        : undefined;
  };
  // Among the witnesses that move both cells, prefer one that gives the dependent its upper level, and then one that
  // moves few cells.
  const witnessFor = (dependent: number) => {
    const suffices = ({ indices, values }: SparseVector) =>
      reaches(Math.abs(values[indices.indexOf(dependent)]), problem.upperLevel[dependent]);
    return [...through]
      .filter(moves(dependent))
      .sort((a, b) => Number(suffices(b)) - Number(suffices(a)) || a.indices.length - b.indices.length)[0];
  };
  // The cell itself comes first, then those of its measure, of the other measures, and of tables that the grid does not
  // show. Among equals, a small witness comes before a large one, since it is easier to read.
  const remoteness = (other: number) => {
    const owner = measureAt(table, other);
    return other === cell ? 0 : owner?.firstCell === chosen.firstCell ? 1 : owner ? 2 : 3;
  };
  const dependents = [...moved.union(pooled)]
    .filter(threatTo)
    .map((other) => ({
      other,
      rank: remoteness(other),
      length: witnessFor(other)?.indices.length ?? problem.cellCount,
    }))
    .sort((a, b) => a.rank - b.rank || a.length - b.length)
    .map(({ other }) => other);
  const witness = witnessFor(dependents[focus] ?? cell) ?? witnessFor(cell);
  const places = dependents.map((other) => placeOf(built, other));
  return {
    dependentCount: dependents.filter((other) => other !== cell).length,
    dependents: dependents
      .slice(0, MOST_LISTED)
      .map((other, i) => ({ ...places[i], isSelf: other === cell, threat: threatTo(other) })),
    servesOnly: whatIsServed(places, chosen),
    witness: changesOf(built, witness),
  };
}

/** Says so if none of the dependents is a published cell of the chosen measure. */
function whatIsServed(dependents: readonly CellPlace[], { name }: NamedMeasure) {
  if (dependents.length === 0) return undefined;
  if (dependents.every(({ isImplied }) => isImplied)) return 'implied' as const;
  const isOfOther = ({ measure, isImplied }: CellPlace) => isImplied || (measure !== undefined && measure !== name);
  return dependents.every(isOfOther) ? ('measures' as const) : undefined;
}

/** What a witness does to the cells that have positions, each in its own measure's amounts. */
function changesOf(built: Measured, witness: SparseVector | undefined) {
  if (!witness) return [];
  return [...witness.indices].flatMap((cell, i) => {
    const { nodes, measure } = placeOf(built, cell);
    return nodes ? [{ nodes, measure, change: amountOf(built.table, witness.values[i], cell) }] : [];
  });
}
