import { auto } from '../auto.ts';
import type { Suppression } from '../suppression.ts';
import { closeOptimalityGap } from './close-optimality-gap.ts';

/** `auto`, and then Benders decomposition until nothing cheaper can exist. */
export function optimal(run: Suppression): void {
  auto(run);
  if (run.best) closeOptimalityGap(run);
}
