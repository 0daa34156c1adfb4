import { Budget } from '../solve/budget.ts';
import { randomNumbers } from '../solve/random.ts';
import { costOfAll, type Groups } from './cost.ts';
import { strataOf } from './grouping.ts';
import type { RecordSet } from './records.ts';
import { bisect } from './search/bisection.ts';
import type { Treatment } from './treatment.ts';

/** The values of k on the curve, beside the one that the user chose. */
const KS = [2, 3, 4, 5, 7, 10, 15, 20, 30, 50];
/** About this many records are grouped for each point of the curve. A round figure. */
const SAMPLE = 6000;
/** A larger file is sampled in blocks of at most this many records, unless k needs more. A round figure. */
const BLOCK = 1500;

/**
 * The loss of the treatment's quick algorithm, in percent, for one k after another. A large file is sampled in blocks
 * of records that lie close together, because a simple random sample would be sparser than the file and lose far more.
 */
export function* lossCurve(
  set: RecordSet,
  treatment: Treatment,
  chosenK: number,
): Generator<{ k: number; loss: number }> {
  const random = randomNumbers(set.count);
  const strata = strataOf(set, treatment);
  const smallestStratum = strata.reduce((least, { length }) => Math.min(least, length), Infinity);
  const blockSize = set.count <= SAMPLE ? SAMPLE : Math.max(BLOCK, 8 * chosenK);
  // Bisects down to blocks. Where it keeps only one half, that half's weight doubles to stand for the other.
  const sample = (records: number[], wanted: number, weight: number): { records: number[]; weight: number }[] => {
    if (records.length <= blockSize) return [{ records, weight }];
    const both = bisect(treatment.cost, records, random);
    return wanted >= blockSize
      ? both.flatMap((half) => sample(half, wanted / 2, weight))
      : sample(both[Number(random() < 0.5)], wanted, 2 * weight);
  };
  const blocks = strata
    .flatMap((records) => sample(records, (SAMPLE * records.length) / set.count, 1))
    .map(({ records, weight }) => ({ cost: treatment.cost.restricted(records), weight }));
  for (const k of [...new Set([...KS, chosenK])]
    .filter((candidate) => candidate <= smallestStratum)
    .sort((a, b) => a - b)) {
    const context = { k, budget: new Budget(), report() {} };
    const total = blocks.reduce(
      (sum, { cost, weight }) => sum + weight * costOfAll(cost, treatment.quick(cost, context) as Groups),
      0,
    );
    yield { k, loss: (100 * total) / (treatment.worst || 1) };
  }
}
