import { createRequire } from 'node:module';
import type { Highs } from 'highs';

export type { Highs };

/** The largest count that HiGHS takes as a limit. */
export const NO_LIMIT = 2 ** 31 - 1;

let runtime: Promise<Highs> | undefined;

/** Compiles HiGHS's WebAssembly, once a thread. */
export function loadHighs(): Promise<Highs> {
  runtime ??= (createRequire(import.meta.url)('highs') as () => Promise<Highs>)();
  return runtime;
}
