// A survey's records with further classifications and measures, and a correction of them.
import { readFileSync } from 'node:fs';
import { randomNumbers } from '../../core/solve/random.ts';

/** The number of classes of each further classification. The first classes get most of the records. */
const CLASSES = { form: 4, owner: 3, age: 5, market: 3, accounts: 4 };

export const TABLES = [
  ['activity', 'region', 'size'],
  ['activity', 'size', 'form'],
  ['region', 'size', 'owner'],
  ['activity', 'age'],
  ['region', 'market'],
  ['size', 'accounts'],
];

/** Costs are wages plus other costs. Each other amount is turnover times a random factor, and none always exceeds another. */
export const MEASURES = {
  unrelated: ['turnover', 'investment', 'stocks', 'debts'],
  'with an identity': ['turnover', 'costs', 'wages', 'other'],
};

function amountsFrom(turnover, random) {
  const normal = () => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
  const share = (typical, spread) => Math.ceil(turnover * typical * Math.exp(spread * normal()));
  const [wages, other] = [share(0.3, 0.5), share(0.55, 0.3)];
  return {
    turnover,
    costs: wages + other,
    wages,
    other,
    investment: share(0.1, 1),
    stocks: share(0.2, 0.8),
    debts: share(0.5, 0.8),
  };
}

const csvOf = (records) => [Object.keys(records[0]), ...records.map(Object.values)].join('\n');

/** The text of the first edition, and of one in which 1% of the records are corrected. */
export function editionsOf(surveyFile, seed) {
  const random = randomNumbers(seed);
  const [names, ...rows] = readFileSync(surveyFile, 'utf8')
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  const records = rows.map((fields) => {
    const { turnover, ...codes } = Object.fromEntries(names.map((name, i) => [name, fields[i]]));
    const further = Object.entries(CLASSES).map(([name, count]) => [
      name,
      `${name}${Math.floor(count * random() ** 2)}`,
    ]);
    return { ...codes, ...Object.fromEntries(further), ...amountsFrom(Number(turnover), random) };
  });
  // Of ten corrections, eight change the amounts, one changes the region, and one removes the record.
  const corrected = records.flatMap((record) => {
    if (random() >= 0.01) return [record];
    const kind = random();
    if (kind < 0.8) return [{ ...record, ...amountsFrom(Math.ceil(record.turnover * (0.5 + random())), random) }];
    return kind < 0.9 ? [{ ...record, region: records[Math.floor(random() * records.length)].region }] : [];
  });
  return { first: csvOf(records), corrected: csvOf(corrected) };
}
