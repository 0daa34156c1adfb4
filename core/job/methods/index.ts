import type { MarkedTable } from '../../rules/marked.ts';
import type { MethodName, Standard } from '../../rules/standard.ts';
import { ADJUSTMENT } from './adjustment.ts';
import type { MethodEntry } from './entry.ts';
import { INTERVALS } from './intervals.ts';
import { ROUNDING } from './rounding.ts';
import { SUPPRESSION } from './suppression.ts';

/** The first entry is the default method, and a method's first entry is its default algorithm. */
export const METHODS: readonly MethodEntry[] = [...SUPPRESSION, ...ADJUSTMENT, ...ROUNDING, ...INTERVALS];

export const METHOD_TITLES: Record<MethodName, string> = {
  suppress: 'Hide cells',
  cta: 'Adjust values',
  round: 'Round values',
  interval: 'Publish intervals',
};

export function standardFor(table: MarkedTable, method: { name: string; algorithm: string }): Standard {
  return (findMethod(method.name, method.algorithm) as MethodEntry).standard(table, method);
}

export function findMethod(name: unknown = METHODS[0].name, algorithm?: unknown): MethodEntry | undefined {
  return METHODS.find((method) => method.name === name && (algorithm === undefined || method.algorithm === algorithm));
}
