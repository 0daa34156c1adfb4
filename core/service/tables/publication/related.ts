import type { Identity } from '../../../table/identities.ts';
import type { Measure } from './part.ts';

/** Some measures, and all that a chain of these identities ties to them, by their keys. */
export function relatedMeasures(
  start: readonly Measure[],
  identities: readonly Identity<Measure>[],
): Map<string, Measure> {
  const related = new Map(start.map((measure) => [measure.key, measure]));
  // A map's iterator also visits the entries that are added on the way.
  for (const key of related.keys()) {
    for (const { terms } of identities.filter(({ terms }) => terms.some(({ column }) => column.key === key)))
      for (const { column } of terms) if (!related.has(column.key)) related.set(column.key, column);
  }
  return related;
}
