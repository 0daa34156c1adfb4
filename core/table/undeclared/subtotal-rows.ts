// Finds rows among records that are the sums of the rows before or after them, as a spreadsheet's subtotals are.

import { greatestCommonDivisor } from '../tabulation/counts.ts';
import { evidenceOfSum } from './figures.ts';
import { MOST_SINGLES_IN_A_ROW, ODDS_FOR_ROWS, ODDS_OF_UNUSUAL_CODES } from './tuning.ts';

/** A series of subtotals from the first row on, each of which sums the rows since the one before. It is a linked list. */
interface Chain {
  /** The last of them, and the chain up to the one before. */
  readonly row: number;
  readonly before: Chain | undefined;
  /** Whether that row adds up earlier subtotals, and not records. */
  readonly isHigher: boolean;
  readonly evidence: number;
  /** How many of its last subtotals each sum only one row. */
  readonly singles: number;
}

function* linksOf(last: Chain): Generator<Chain> {
  for (let chain = last; chain.before; chain = chain.before) yield chain;
}

/** How many of the last subtotals add up to an amount; 0 if none do. */
function subtotalsIn(amount: number, chain: Chain, amounts: Float64Array): number {
  let [sum, count] = [0, 0];
  for (const { row, isHigher } of linksOf(chain)) {
    if (isHigher) continue;
    sum += amounts[row];
    count++;
    if (sum === amount) return count;
  }
  return 0;
}

/** The chain with the most evidence, among those that reach over half of the rows. */
function bestChain(amounts: Float64Array, isUnusual: (row: number) => boolean): Chain | undefined {
  const start: Chain = { row: -1, before: undefined, isHigher: false, evidence: 0, singles: 0 };
  // Chains are kept by the running sum S at their end. A row continues a chain if its amount is the sum of the rows
  // between them, so it finds that chain at S − amount in one look-up.
  const endingAt = new Map([[0, start]]);
  let latest = start;
  let largestEnd = 0;
  let best: Chain | undefined;
  let sum = 0;
  for (let row = 0; row < amounts.length; row++) {
    const amount = amounts[row];
    if (amount === 0) continue;
    // Among ordinary records the running sum soon leaves every chain behind, which saves the look-up.
    const before = sum - amount > largestEnd ? undefined : endingAt.get(sum - amount);
    sum += amount;
    const subtotals = latest.row === row - 1 ? subtotalsIn(amount, latest, amounts) : 0;
    const last = subtotals > 0 ? latest : before;
    if (!last) continue;
    const records = amounts.subarray(last.row + 1, row).filter(Boolean);
    const isSingle = subtotals + records.length < 2;
    const ofSum =
      records.length > 1
        ? evidenceOfSum(amount, records.reduce(greatestCommonDivisor, amount)) - Math.log(records.length)
        : 0;
    const chain: Chain = {
      row,
      before: last,
      isHigher: subtotals > 0,
      evidence: last.evidence + ofSum + (!isSingle && isUnusual(row) ? Math.log(ODDS_OF_UNUSUAL_CODES) : 0),
      singles: isSingle ? last.singles + 1 : 0,
    };
    if (chain.singles > MOST_SINGLES_IN_A_ROW) continue;
    endingAt.set(sum, chain);
    latest = chain;
    largestEnd = Math.max(largestEnd, sum);
    if (2 * (row + 1) >= amounts.length && chain.evidence >= (best?.evidence ?? -Infinity)) best = chain;
  }
  return best;
}

/**
 * The rows that hold subtotals, ascending; none unless chance is a poor explanation. `amounts` are in units.
 * The rows are read in both directions, since a subtotal may stand below its group or above it.
 */
export function subtotalRows(amounts: Float64Array, isUnusual: (row: number) => boolean): number[] {
  const last = amounts.length - 1;
  for (const isReversed of [false, true]) {
    const rowAt = (place: number) => (isReversed ? last - place : place);
    const ordered = isReversed ? amounts.toReversed() : amounts;
    const chain = bestChain(ordered, (place) => isUnusual(rowAt(place)));
    const rows = chain ? [...linksOf(chain)].map(({ row }) => row) : [];
    const isLoneTotal = rows.length === 1 && rows[0] === last;
    const needed = isLoneTotal ? ODDS_FOR_ROWS.lastRow / last : ODDS_FOR_ROWS.subtotals;
    if (chain && chain.evidence >= Math.log(needed)) return rows.map(rowAt).sort((a, b) => a - b);
  }
  return [];
}
