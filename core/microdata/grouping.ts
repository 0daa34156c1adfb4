// Runs an algorithm on each stratum.
import { sumOf } from '../data/arrays.ts';
import { classesOf, membersOfEach } from '../data/classes.ts';
import { InputError } from '../data/errors.ts';
import { counted, quoted } from '../messages/phrases.ts';
import { randomNumbers } from '../solve/random.ts';
import type { Algorithm, Context, Grouping } from './algorithm.ts';
import { cheapestOf, costOfAll, type GroupCost, type Groups } from './cost.ts';
import type { RecordSet } from './records.ts';
import type { Treatment } from './treatment.ts';

export interface RunContext extends Pick<Context, 'k' | 'effort' | 'highs' | 'budget'> {
  /** The cost comes once there is a result. */
  report(title: string, done: number, total: number, cost?: number): void;
}

/** The records that may be grouped together. */
export function strataOf({ count, strata }: RecordSet, { dividers }: Treatment): number[][] {
  return membersOfEach(classesOf(count, [...strata, ...dividers]));
}

/** Why no grouping exists, if none does. */
export function whyTooFew(set: RecordSet, treatment: Treatment, k: number): string | undefined {
  if (set.count < k)
    return `There ${set.count === 1 ? 'is' : 'are'} only ${counted(set.count, 'record')}, and a group needs ${k}. Lower k, or add records.`;
  const [small] = membersOfEach(classesOf(set.count, set.strata)).filter(({ length }) => length < k);
  if (small) {
    const codes = set.strata.map(({ name, codes, index }) => `${name} ${quoted(codes[index[small[0]]])}`);
    return `The stratum ${codes.join(', ')} has only ${counted(small.length, 'record')}, and a group needs ${k}. Merge it with another, or lower k.`;
  }
  const rare = strataOf(set, treatment).find(({ length }) => length < k);
  if (!rare) return undefined;
  const blanks = set.keys
    .filter((key) => key.kind === 'number' && Number.isNaN(key.values[rare[0]]))
    .map(({ name }) => quoted(name));
  return `Record ${rare[0] + 1} is one of only ${rare.length} with ${blanks.length > 0 ? `blanks in just ${blanks.join(', ')}` : 'no blank'}, and a group needs ${k}. Let blanks take their group's mean (--blanks fill), or fill them in.`;
}

/** Undefined if it was stopped before every stratum had a start. */
export function groupRecords<Cost extends GroupCost>(
  set: RecordSet,
  treatment: Treatment<Cost>,
  algorithm: Algorithm<Cost>,
  run: RunContext,
): Grouping | undefined {
  const strata = strataOf(set, treatment);
  const costs = strata.map((records) =>
    strata.length === 1 ? treatment.cost : (treatment.cost.restricted(records) as Cost),
  );
  const objection = costs.map((cost) => algorithm.objection?.(cost, run.k)).find(Boolean);
  if (objection) throw new InputError(objection);
  const random = randomNumbers(set.count);
  const losses = new Float64Array(strata.length);
  let [before, all] = [0, undefined as number | undefined];
  const contextFor = (stratum: number): Context => {
    const size = strata[stratum].length;
    const done = before % set.count;
    before += size;
    return {
      ...run,
      random,
      share: size / set.count,
      report(title, own, total, loss = losses[stratum]) {
        if (all !== undefined) [all, losses[stratum]] = [all + loss - losses[stratum], loss];
        run.report(title, done + size * Math.min(1, own / total), set.count, all);
      },
    };
  };
  const starts: Groups[][] = [];
  for (const [stratum, cost] of costs.entries()) {
    starts.push(algorithm.starts(cost, contextFor(stratum)).filter((groups) => groups !== undefined));
    if (starts[stratum].length === 0) return undefined;
    losses[stratum] = costOfAll(cost, cheapestOf(cost, starts[stratum]));
  }
  all = sumOf(losses);
  const found = costs.map((cost, stratum): Grouping => {
    if (losses[stratum] === 0) return { groups: cheapestOf(cost, starts[stratum]), bound: 0 };
    return (
      algorithm.improve?.(cost, starts[stratum], contextFor(stratum)) ?? { groups: cheapestOf(cost, starts[stratum]) }
    );
  });
  return {
    groups: found.flatMap(({ groups }, stratum) =>
      groups.map((members) => members.map((place) => strata[stratum][place])),
    ),
    bound:
      treatment.isExact && found.every(({ bound }) => bound !== undefined)
        ? found.reduce((sum, { bound = 0 }) => sum + bound, 0)
        : undefined,
  };
}
