/** Literal k says that variable k, counted from 1, is true; −k that it is false. One of a clause's must hold. */
export type Clause = readonly number[];

const MOST_CONFLICTS = 200_000;

/**
 * Davis, Logemann and Loveland's search with unit propagation. It decides the variables in turn, and tries each
 * one's `preferred` value first. Undefined if it gave up.
 */
export function satisfy(clauses: readonly Clause[], preferred: Uint8Array): Uint8Array | 'unsatisfiable' | undefined {
  const truth = new Int8Array(preferred.length + 1);
  const clausesWith = new Map<number, Clause[]>();
  for (const clause of clauses)
    for (const literal of clause) clausesWith.get(literal)?.push(clause) ?? clausesWith.set(literal, [clause]);
  const trail: number[] = [];
  const assign = (literal: number) => {
    truth[Math.abs(literal)] = Math.sign(literal);
    trail.push(literal);
  };
  const standing = (literal: number) => truth[Math.abs(literal)] * Math.sign(literal);
  const survives = (clause: Clause) => {
    const open = clause.filter((literal) => standing(literal) >= 0);
    if (open.length === 1 && standing(open[0]) === 0) assign(open[0]);
    return open.length > 0;
  };
  const propagates = (from: number) => {
    for (let at = from; at < trail.length; at++)
      if (clausesWith.get(-trail[at])?.every(survives) === false) return false;
    return true;
  };
  if (!clauses.every(survives) || !propagates(0)) return 'unsatisfiable';

  const variables = Array.from(preferred.keys(), (index) => index + 1).filter(
    (k) => clausesWith.has(k) || clausesWith.has(-k),
  );
  const decisions: { place: number; mark: number }[] = [];
  for (let place = 0, conflicts = 0; place < variables.length; place++) {
    const variable = variables[place];
    if (truth[variable] !== 0) continue;
    let mark = trail.length;
    decisions.push({ place, mark });
    assign(preferred[variable - 1] ? variable : -variable);
    while (!propagates(mark)) {
      const last = decisions.pop();
      if (!last) return 'unsatisfiable';
      if (++conflicts > MOST_CONFLICTS) return undefined;
      ({ place, mark } = last);
      const undone = trail.splice(mark);
      for (const literal of undone) truth[Math.abs(literal)] = 0;
      assign(-undone[0]);
    }
  }
  return preferred.map((value, index) => (truth[index + 1] === 0 ? value : Number(truth[index + 1] > 0)));
}
