import { evenCosts } from '../../../solve/shift/model.ts';
import { ShiftSearch } from '../../../solve/shift/search.ts';
import { EquationsBuilder } from '../../../table/equations.ts';
import { type Amounts, type Identity, isNeverNegative } from '../../../table/identities.ts';

/** Stands for "without limit", beside a move of 1. */
const ENDLESS = 1e9;

/**
 * Drops each inequality that follows from the other relations and from amounts that are never negative, as wages ≤ costs
 * follows from costs = wages + other. It would only add cells to the problem. Later inequalities are dropped first.
 */
export function withoutImplied<Column extends Amounts>(identities: readonly Identity<Column>[]): Identity<Column>[] {
  const kept = new Set(identities);
  for (const identity of identities.toReversed())
    if (identity.isInequality && follows(identity, [...kept])) kept.delete(identity);
  return [...kept];
}

/** Whether no amounts that keep the other relations can break this one. Each relation has a slack variable. */
function follows<Column extends Amounts>(inequality: Identity<Column>, all: readonly Identity<Column>[]): boolean {
  const columns = [...new Set(all.flatMap(({ terms }) => terms.map(({ column }) => column)))];
  const equations = new EquationsBuilder();
  for (const [i, { terms }] of all.entries()) {
    equations.addTerm(columns.length + i, -1);
    for (const { column, factor } of terms) equations.addTerm(columns.indexOf(column), factor);
    equations.endRow(0);
  }
  const above = [...columns.map(() => ENDLESS), ...all.map(({ isInequality }) => (isInequality ? ENDLESS : 0))];
  const below = [
    ...columns.map((column) => (isNeverNegative(column) ? 0 : ENDLESS)),
    ...all.map((other) => (other === inequality ? ENDLESS : 0)),
  ];
  const model = {
    matrix: equations.build(above.length),
    above: Float64Array.from(above),
    below: Float64Array.from(below),
  };
  using search = new ShiftSearch({ ...model, cost: evenCosts(above.length) }, {});
  return search.solve(columns.length + all.indexOf(inequality), -1).status === 'infeasible';
}
