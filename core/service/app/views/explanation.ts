// Why a cell is hidden.

import { ExposureCheck } from '../../../audit/exposure-check.ts';
import { InsiderCheck } from '../../../audit/insider-check.ts';
import { reaches, WitnessCheck } from '../../../audit/witness-check.ts';
import { exposuresOf } from '../../../rules/exposures.ts';
import { isGuard, type MarkedTable, nameOf } from '../../../rules/marked.ts';
import type { SparseVector } from '../../../solve/sparse.ts';
import { nodesAt } from '../../../table/layout.ts';
import { narrowed, Status } from '../../../table/problem.ts';
import { amountOf } from '../../tables/protecting/reports.ts';
import type { ProvedRun } from '../open/stored-runs.ts';

export const MOST_LISTED = 40;

/** A cell as the window shows it: by its position or, if it has none in this table, by name. */
export type CellPlace = { nodes: number[]; name?: undefined } | { nodes?: undefined; name: string };

export function placeOf(table: MarkedTable, cell: number): CellPlace {
  const { layout } = table;
  return cell < layout.keys.length ? { nodes: nodesAt(layout, layout.keys[cell]) } : { name: nameOf(table, cell) };
}

/**
 * Finds the dependents of a hidden cell: the sensitive cells whose proof fails without the witnesses that move it.
 * Also returns one such witness, for the dependent at position `focus` in the list.
 */
export function explanationOf(table: MarkedTable, result: ProvedRun, cell: number, focus: number) {
  const problem = narrowed(table.problem, result.claim.ranges);
  const moves = (other: number) => (witness: SparseVector) => witness.indices.includes(other);
  const through = new Set(result.claim.witnesses.filter(moves(cell)));
  const moved = new Set(
    [...through].flatMap(({ indices }) => [...indices]).filter((other) => problem.status[other] === Status.sensitive),
  );
  const without = new WitnessCheck(problem, result.claim.hidden);
  const exposures = exposuresOf(table, isGuard(result.release.guard) ? result.release.guard : 'intervals');
  const exposure = new ExposureCheck(exposures);
  using insiders = new InsiderCheck(table.problem, exposures);
  const unions = exposures.unions.filter(({ total, parts }) => total === cell || parts.includes(cell));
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
  // The cell itself comes first. The others follow by the size of their witnesses, since a small one is easier to read.
  const dependents = [...moved.union(pooled)]
    .filter(threatTo)
    .map((other) => ({
      other,
      length: other === cell ? 0 : (witnessFor(other)?.indices.length ?? problem.cellCount),
    }))
    .sort((a, b) => a.length - b.length)
    .map(({ other }) => other);
  const witness = witnessFor(dependents[focus] ?? cell) ?? witnessFor(cell);
  return {
    dependentCount: dependents.filter((other) => other !== cell).length,
    dependents: dependents
      .slice(0, MOST_LISTED)
      .map((other) => ({ ...placeOf(table, other), isSelf: other === cell, threat: threatTo(other) })),
    witness: [...(witness?.indices ?? [])].flatMap((other, i) => {
      const { nodes } = placeOf(table, other);
      return nodes ? [{ nodes, change: amountOf(table, witness.values[i]) }] : [];
    }),
  };
}
