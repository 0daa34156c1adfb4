import { improve } from '../auto.ts';
import { Relaxation } from '../bounds/relaxation.ts';
import type { Suppression } from '../suppression.ts';
import { closeOptimalityGap } from './close-optimality-gap.ts';

/** `auto`'s heuristics, and then Benders decomposition until nothing cheaper can exist. */
export function optimal(run: Suppression): void {
  if (!run.start()) return;
  using relaxation = new Relaxation(run);
  improve(run, relaxation);
  closeOptimalityGap(run, relaxation);
}
