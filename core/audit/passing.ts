// The last step of every method's audit. The import rules keep it within `core/audit`.

import type { Claim, Standard } from '../rules/claim.ts';
import type { MarkedTable, OtherTable } from '../rules/marked.ts';
import { Release } from './release.ts';
import { SEAL } from './seal.ts';
import type { Passed } from './verdict.ts';

/** The releases of a claim that has passed, with nothing proved beyond that. The caller adds what its witnesses showed. */
export function passed(
  table: MarkedTable,
  claim: Claim,
  standard: Standard,
  standardOfLinked: (other: OtherTable) => Standard = () => standard,
): Passed {
  const noDistance = new Float64Array(table.problem.cellCount);
  return {
    safe: true,
    claim,
    release: new Release(SEAL, table, claim, standard),
    linked: table.others
      .filter(({ isOut, isCrossing }) => !isOut && !isCrossing)
      .map((other) => new Release(SEAL, other.table, claim, standardOfLinked(other), other.firstCell)),
    provedAbove: noDistance,
    provedBelow: noDistance,
    fractional: 0,
    narrowedBefore: [],
    short: [],
  };
}
