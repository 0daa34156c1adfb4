// What every use of HiGHS shares.

import { createRequire } from 'node:module';
import type { Highs, HighsCallbackMap, Model } from 'highs';

export type { Highs };

/** The largest count that HiGHS takes as a limit. */
export const NO_LIMIT = 2 ** 31 - 1;

/** Its code for the status of a solution that meets every row. */
const FEASIBLE = 2;

let runtime: Promise<Highs> | undefined;

/** Compiles HiGHS's WebAssembly, once a thread. */
export function loadHighs(): Promise<Highs> {
  runtime ??= (createRequire(import.meta.url)('highs') as () => Promise<Highs>)();
  return runtime;
}

/** The model's status. HiGHS reports numerical failure by throwing; for us it is one more way not to finish. */
export function runModel(highs: Highs, model: Model, callbacks: HighsCallbackMap): number | undefined {
  try {
    return model.run(callbacks).modelStatus;
  } catch (error) {
    if (error instanceof highs.errors.HighsError) return undefined;
    throw error;
  }
}

/** A callback that ends a run. */
export function interrupter(shouldStop: () => boolean) {
  return (event: { interrupt(): void }): undefined => {
    if (shouldStop()) event.interrupt();
  };
}

export const infoOf = (model: Model, name: string): number => Number(model.info.get(name));

/** Of the last run. HiGHS gives −1 for a method that it did not use. */
export const iterationsOf = (model: Model, method: 'simplex' | 'ipm' | 'qp'): number =>
  Math.max(0, infoOf(model, `${method}_iteration_count`));

export const hasFeasiblePoint = (model: Model): boolean => infoOf(model, 'primal_solution_status') === FEASIBLE;

export const allColumns = (count: number) => ({ kind: 'range', from: 0, to: count - 1 }) as const;
