import { SECOND } from '../../solve/budget.ts';
import { Session } from '../../solve/model/session.ts';
import { WholeSearch, type Windows } from '../../solve/whole/search.ts';
import type { MethodContext } from '../method.ts';
import { type Goal, modelOf } from './goal.ts';

const PATIENCE = 100_000;
const NODES = 2000;

/** Whole changes near an LP's: the inner cells are rounded, the totals follow, and what that breaks is mended. */
export function wholeChanges(
  goal: Goal,
  z: Float64Array,
  windows: Windows,
  { highs, budget }: MethodContext,
  random: () => number,
): Float64Array | undefined {
  const { lattice, weight } = goal;
  const nearest = lattice.quantities(z.map(Math.round));
  const fits = (all: Float64Array) =>
    all.every((own, i) => (i < z.length ? own >= windows.lower[i] && own <= windows.upper[i] : Math.abs(own) < 1e-9));
  if (z.every((own, cell) => Math.abs(own - nearest[cell]) < 1e-5) && fits(nearest)) return nearest.slice(0, z.length);

  if (lattice.effects) {
    const search = new WholeSearch(lattice, lattice.effects, { ideal: new Float64Array(z.length), weight }, random);
    search.startNear(z, windows);
    if (search.repair(PATIENCE)) {
      if (goal.distance === 'l1') search.improve(0.2 * SECOND);
      return search.solution;
    }
  }
  for (const steps of [1, 8]) {
    const lower = z.map((own, cell) => Math.max(windows.lower[cell], Math.floor(own) - steps));
    const upper = z.map((own, cell) => Math.min(windows.upper[cell], Math.ceil(own) + steps));
    const model = { ...modelOf({ ...goal, distance: 'l1' }), lower, upper, whole: new Uint8Array(z.length).fill(1) };
    using session = new Session(highs, model, budget.isSpent);
    const { point } = session.solve({ nodes: NODES, gap: 0.01 });
    if (!budget.takeStep()) return undefined;
    const all = point && lattice.quantities(point.x.map(Math.round));
    if (all && fits(all)) return all.slice(0, z.length);
  }
  return undefined;
}
