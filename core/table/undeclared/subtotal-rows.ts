// Finds rows among records that are the sums of the rows before or after them, as a spreadsheet's subtotals are.
import { greatestCommonDivisor } from '../counts.ts';
import { evidenceOfSum } from './figures.ts';

/** The odds against chance that subtotals need. A lone total in the last row is one guess, not many, and needs less. */
const ODDS = { subtotals: 1000, lastRow: 200 };
/** By how much more likely it is that a row is a subtotal if its codes are unlike those of the other rows. */
const ODDS_OF_ODD_CODES = 10;
/** A group of one row has a subtotal too, but so has every pair of equal amounts. */
const MOST_SINGLES_IN_A_ROW = 5;

/** Subtotals that follow each other without a gap, from the first row on. */
interface Chain {
  /** The last of them, and the chain up to the one before. */
  readonly row: number;
  readonly before: Chain | undefined;
  /** Whether that row adds up earlier subtotals, and not records. */
  readonly isHigher: boolean;
  readonly evidence: number;
  readonly singles: number;
}

function* linksOf(last: Chain): Generator<Chain> {
  for (let chain = last; chain.before; chain = chain.before) yield chain;
}

/** Whether an amount is the sum of the last few subtotals. */
function addsUpSubtotals(amount: number, chain: Chain, amounts: Float64Array): boolean {
  let sum = 0;
  return linksOf(chain).some(({ row, isHigher }) => {
    sum += isHigher ? 0 : amounts[row];
    return sum === amount;
  });
}

/** The chain with the most evidence, among those that reach over half of the rows. */
function bestChain(amounts: Float64Array, isOdd: (row: number) => boolean): Chain | undefined {
  const start: Chain = { row: -1, before: undefined, isHigher: false, evidence: 0, singles: 0 };
  // By the sum of all rows up to a chain's end, a later row finds the chain that it continues in one step.
  const endingAt = new Map([[0, start]]);
  let best: Chain | undefined;
  let sum = 0;
  for (let row = 0; row < amounts.length; row++) {
    const amount = amounts[row];
    const [before, adjacent] = amount === 0 ? [] : [endingAt.get(sum - amount), endingAt.get(sum)];
    sum += amount;
    const oddness = (before || adjacent) && isOdd(row) ? Math.log(ODDS_OF_ODD_CODES) : 0;
    let chain: Chain | undefined;
    if (adjacent?.row === row - 1 && addsUpSubtotals(amount, adjacent, amounts))
      chain = { ...adjacent, row, before: adjacent, isHigher: true, evidence: adjacent.evidence + oddness };
    else if (before) {
      const parts = amounts.subarray(before.row + 1, row).filter(Boolean);
      const found = evidenceOfSum(amount, parts.reduce(greatestCommonDivisor, amount)) - Math.log(parts.length);
      const evidence = before.evidence + (parts.length > 1 ? found + oddness : 0);
      chain = { row, before, isHigher: false, evidence, singles: parts.length > 1 ? 0 : before.singles + 1 };
    }
    if (!chain || chain.singles > MOST_SINGLES_IN_A_ROW) continue;
    endingAt.set(sum, chain);
    if (2 * (row + 1) >= amounts.length && chain.evidence >= (best?.evidence ?? -Infinity)) best = chain;
  }
  return best;
}

/** The rows that hold subtotals, ascending; none unless chance is a poor explanation. `amounts` are in units. */
export function subtotalRows(amounts: Float64Array, isOdd: (row: number) => boolean): number[] {
  const last = amounts.length - 1;
  for (const rowAt of [(place: number) => place, (place: number) => last - place]) {
    const ordered = amounts.map((_, place) => amounts[rowAt(place)]);
    const chain = bestChain(ordered, (place) => isOdd(rowAt(place)));
    const rows = chain ? [...linksOf(chain)].map(({ row }) => row) : [];
    const isLoneTotal = rows.length === 1 && rows[0] === last;
    const needed = isLoneTotal ? ODDS.lastRow / last : ODDS.subtotals;
    if (chain && chain.evidence >= Math.log(needed)) return rows.map(rowAt).sort((a, b) => a - b);
  }
  return [];
}
