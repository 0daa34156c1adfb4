import { InputError } from '../../data/errors.ts';
import { type Suspicion, UndeclaredTotals } from '../tables/building/undeclared-totals.ts';

/** Bad input as something to show, where any other error is a failure. */
export async function orFault<Value>(
  work: Promise<Value>,
): Promise<{ value?: Value; fault?: string; suspicions?: readonly Suspicion[] }> {
  try {
    return { value: await work };
  } catch (error) {
    if (error instanceof UndeclaredTotals) return { fault: error.withoutFlags, suspicions: error.suspicions };
    if (error instanceof InputError) return { fault: error.withoutFlags };
    throw error;
  }
}
