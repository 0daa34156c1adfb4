import type { Ties } from '../../../rules/marked.ts';
import type { KnownIdentity } from './identities.ts';
import type { Stack } from './layers.ts';

/** The most sets that are listed for one measure. A round figure. */
const MOST_SETS = 2;

/** With costs = wages + other, wages can move with costs while the other costs rest. Costs can move with either part. */
export function tiesIn({ layers, problem }: Stack, known: readonly KnownIdentity[]): Ties | undefined {
  const identities = known.filter(({ isInequality }) => !isInequality);
  if (known.length === 0) return undefined;
  const firsts = [...Map.groupBy(layers, ({ measure }) => measure.key).values()].map(([layer]) => layer);
  const keys = firsts.map(({ measure }) => measure.key);
  const measureOf = new Int32Array(problem.cellCount).fill(-1);
  for (const { measure, firstCell, problem: own } of layers)
    measureOf.fill(keys.indexOf(measure.key), firstCell, firstCell + own.cellCount);
  const totals = new Map(
    firsts.map(({ measure, problem: own }) => [measure.key, Math.abs(own.value[0]) / 10 ** own.decimals]),
  );

  /** Adds a term from the other side of each identity in which only one moves. Larger terms have more room, and come first. */
  function* completed(moving: ReadonlySet<string>): Generator<ReadonlySet<string>> {
    const movingIn = ({ terms }: KnownIdentity) => terms.filter(({ column }) => moving.has(column.key));
    const broken = identities.find((identity) => movingIn(identity).length === 1);
    if (!broken) yield moving;
    const partners =
      broken?.terms.filter(({ factor }) => factor * movingIn(broken)[0].factor < 0).map(({ column }) => column.key) ??
      [];
    for (const key of partners.sort((a, b) => (totals.get(b) ?? 0) - (totals.get(a) ?? 0)))
      yield* completed(new Set([...moving, key]));
  }
  const tied = keys.filter((key) => known.some(({ terms }) => terms.some(({ column }) => column.key === key)));
  const moving = tied.flatMap((key) =>
    completed(new Set([key]))
      .take(MOST_SETS)
      .toArray(),
  );
  return { measureOf, moving: moving.map((set) => [...set].map((key) => keys.indexOf(key))) };
}
