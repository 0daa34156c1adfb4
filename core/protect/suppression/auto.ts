import type { Problem } from '../../table/problem.ts';
import type { MethodContext, MethodResult } from '../method.ts';
import { hideCheapestWitnesses } from './cheapest-witness.ts';
import { cleanUp } from './clean-up.ts';
import { Pattern } from './pattern.ts';

/** The pivots that the clean-up may spend on one rerouting. `fast` does no clean-up. */
const REROUTING_PIVOTS = { fast: 0, normal: 600, thorough: 20_000 };

export type Effort = keyof typeof REROUTING_PIVOTS;

/** The default suppression method: cheapest witnesses, then a clean-up. */
export function suppressAuto(problem: Problem, { effort }: { effort: Effort }, context: MethodContext): MethodResult {
  const pattern = new Pattern(problem, context);
  try {
    const failure = hideCheapestWitnesses(pattern, context);
    if (failure) return failure;
    if (REROUTING_PIVOTS[effort] > 0) cleanUp(pattern, REROUTING_PIVOTS[effort], context);
    return {
      status: 'protected',
      hidden: pattern.hidden,
      witnesses: pattern.witnesses.inUse(),
      lowerBound: pattern.lowerBound,
    };
  } finally {
    pattern.search.dispose();
  }
}
