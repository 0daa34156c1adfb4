import { Budget } from '../solve/budget.ts';
import { randomNumbers } from '../solve/random.ts';
import { costOfAll, type Groups } from './cost.ts';
import { strataOf } from './grouping.ts';
import type { RecordSet } from './records.ts';
import { halves } from './search/halves.ts';
import type { Treatment } from './treatment.ts';

const KS = [2, 3, 4, 5, 7, 10, 15, 20, 30, 50];
/** About so many records are grouped, in blocks of at most so many. */
const SAMPLE = 6000;
const BLOCK = 1500;

/**
 * The quick algorithm's loss, in percent, for one k after another. A large file is sampled in compact blocks: a random
 * sample would be sparser than the file, and lose far more.
 */
export function* lossCurve(
  set: RecordSet,
  treatment: Treatment,
  chosen: number,
): Generator<{ k: number; loss: number }> {
  const random = randomNumbers(set.count);
  const strata = strataOf(set, treatment);
  const fewest = strata.reduce((least, { length }) => Math.min(least, length), Infinity);
  const size = set.count <= SAMPLE ? SAMPLE : Math.max(BLOCK, 8 * chosen);
  const sample = (records: number[], wanted: number, standsFor: number): { records: number[]; standsFor: number }[] => {
    if (records.length <= size) return [{ records, standsFor }];
    const both = halves(treatment.cost, records, random);
    return wanted >= size
      ? both.flatMap((half) => sample(half, wanted / 2, standsFor))
      : sample(both[Number(random() < 0.5)], wanted, 2 * standsFor);
  };
  const blocks = strata
    .flatMap((records) => sample(records, (SAMPLE * records.length) / set.count, 1))
    .map(({ records, standsFor }) => ({ cost: treatment.cost.restricted(records), standsFor }));
  for (const k of [...new Set([...KS, chosen])].filter((own) => own <= fewest).sort((a, b) => a - b)) {
    const pace = { k, budget: new Budget(), report() {} };
    const all = blocks.reduce(
      (sum, { cost, standsFor }) => sum + standsFor * costOfAll(cost, treatment.quick(cost, pace) as Groups),
      0,
    );
    yield { k, loss: (100 * all) / (treatment.worst || 1) };
  }
}
