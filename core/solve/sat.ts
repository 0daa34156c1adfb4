import type { SolveStatus } from './status.ts';

/** A disjunction of literals. The literal k says that variable k, counted from 1, is true, and −k says that it is false. */
export type Clause = readonly number[];

/** The search gives up after this many conflicts. It is a round figure, not measured. */
const MOST_CONFLICTS = 200_000;

/**
 * Finds an assignment that satisfies all the clauses, by the DPLL algorithm: Davis, Logemann and Loveland's backtracking
 * search with unit propagation. It decides the variables in order, and tries each one's `preferred` value first.
 */
export function satisfy(
  clauses: readonly Clause[],
  preferred: Uint8Array,
): Uint8Array | Extract<SolveStatus, 'infeasible' | 'limit'> {
  // 1 for true, −1 for false, and 0 for a variable that is not yet assigned.
  const truth = new Int8Array(preferred.length + 1);
  const clausesWith = new Map<number, Clause[]>();
  for (const clause of clauses)
    for (const literal of clause) clausesWith.get(literal)?.push(clause) ?? clausesWith.set(literal, [clause]);
  const trail: number[] = [];
  const assign = (literal: number) => {
    truth[Math.abs(literal)] = Math.sign(literal);
    trail.push(literal);
  };
  const truthOf = (literal: number) => truth[Math.abs(literal)] * Math.sign(literal);
  /** False if every literal is false. If only one can still be true, it is assigned. */
  const propagateClause = (clause: Clause) => {
    const open = clause.filter((literal) => truthOf(literal) >= 0);
    if (open.length === 1 && truthOf(open[0]) === 0) assign(open[0]);
    return open.length > 0;
  };
  /** Propagates the assignments from this place in the trail on. False at a conflict. */
  const propagate = (from: number) => {
    for (let at = from; at < trail.length; at++)
      if (clausesWith.get(-trail[at])?.every(propagateClause) === false) return false;
    return true;
  };
  if (!clauses.every(propagateClause) || !propagate(0)) return 'infeasible';

  const variables = Array.from(preferred.keys(), (index) => index + 1).filter(
    (k) => clausesWith.has(k) || clausesWith.has(-k),
  );
  // The decisions whose other value is still untried: each one's place among the variables, and in the trail.
  const decisions: { place: number; mark: number }[] = [];
  for (let place = 0, conflicts = 0; place < variables.length; place++) {
    const variable = variables[place];
    if (truth[variable] !== 0) continue;
    let mark = trail.length;
    decisions.push({ place, mark });
    assign(preferred[variable - 1] ? variable : -variable);
    while (!propagate(mark)) {
      const last = decisions.pop();
      if (!last) return 'infeasible';
      if (++conflicts > MOST_CONFLICTS) return 'limit';
      ({ place, mark } = last);
      const undone = trail.splice(mark);
      for (const literal of undone) truth[Math.abs(literal)] = 0;
      assign(-undone[0]);
    }
  }
  return preferred.map((value, index) => (truth[index + 1] === 0 ? value : Number(truth[index + 1] > 0)));
}
