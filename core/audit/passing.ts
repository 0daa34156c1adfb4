// The last step of every method's audit. The import rules keep it within `core/audit`.

import type { Claim, Standard } from '../rules/claim.ts';
import type { MarkedTable, OtherTable } from '../rules/marked.ts';
import { isUnpublished } from '../rules/marked.ts';
import { HOLDINGS, measuresIn } from '../rules/measures.ts';
import type { Contributions } from '../table/table.ts';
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
  const further = measuresIn(table)
    .slice(1)
    .map((measure) => new Release(SEAL, measure.table, claim, standard, measure.firstCell));
  if (table.showsHoldings) further.push(holdingsBeside(table, claim, standard));
  return {
    safe: true,
    claim,
    release: new Release(SEAL, table, claim, standard, 0, further),
    linked: table.others
      .filter((other) => !other.isOut && !other.isMeasure && !isUnpublished(other))
      .map((other) => new Release(SEAL, other.table, claim, standardOfLinked(other), other.firstCell)),
    provedAbove: noDistance,
    provedBelow: noDistance,
    fractional: 0,
    narrowedBefore: [],
    short: [],
  };
}

/** The number of contributors does not add up, so it is in no equation. It is shown only where no measure is hidden. */
function holdingsBeside(table: MarkedTable, { hidden }: Claim, standard: Standard): Release {
  const { layout, problem } = table;
  const { count } = table.contributions as Contributions;
  const measures = measuresIn(table);
  const anyHidden = Uint8Array.from(layout.keys, (_, cell) =>
    Number(measures.some(({ firstCell }) => hidden[firstCell + cell])),
  );
  const holdings = { layout, measure: HOLDINGS, problem: { ...problem, decimals: 0, value: count } };
  return new Release(SEAL, holdings, { hidden: anyHidden, witnesses: [] }, standard);
}
