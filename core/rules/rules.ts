// Sensitivity rules, with the strict inequalities and protection levels of τ-Argus 4.2.
import type { CellContributions } from '../table/table.ts';

export type Rule =
  /** The `n` next largest contributors, knowing the rest to within q%, can place the largest within p%. */
  (
    | { readonly rule: 'p'; readonly p: number; readonly q: number; readonly n: number }
    /** The `n` largest contributors make up more than k% of the cell. */
    | { readonly rule: 'nk'; readonly n: number; readonly k: number }
    /** Fewer than `minimum` contributors; with sample weights, their sum counts. The level is `range`% of the value. */
    | {
        readonly rule: 'frequency';
        readonly minimum: number;
        readonly range: number;
        readonly unweighted?: boolean | undefined;
      }
    /** Contributors whose amounts add up to zero. The upper level is `range`, an amount. */
    | { readonly rule: 'zero'; readonly range: number }
    /** One who asked for protection has more than the `first` or `second` percentage, by their code, or is one of too few. */
    | {
        readonly rule: 'request';
        readonly first: number;
        readonly second: number;
        readonly minimum: number;
        readonly range: number;
      }
  ) & {
    /** Judges single records, though a contributor column is named. */
    readonly perRecord?: boolean | undefined;
  };

/** A rule that a cell fails, with the protection that it asks for, in units. NaN if its shadow is 0, and so gives no measure. */
export interface Finding {
  readonly rule: Rule;
  readonly level: number;
}

export interface Levels {
  readonly lower: number;
  readonly upper: number;
}

/** How many of a cell's largest contributions the rule reads. */
export function depthNeeded(rule: Rule): number {
  return rule.rule === 'p' ? rule.n + 1 : rule.rule === 'nk' ? rule.n : 0;
}

export const judgedBy = (rule: Rule, cell: CellContributions): CellContributions =>
  (rule.perRecord && cell.perRecord) || cell;

/** A contributor of weight w counts as w of its size. If weights below 1 use up the list, the rest are as large as its last. */
export function sumOfLargest({ largest, weights, weightSum }: CellContributions, count: number): number {
  let sum = 0;
  let left = weights ? Math.min(count, weightSum) : count;
  for (let rank = 0; rank < largest.length && left > 0; rank++) {
    const copies = weights && rank === largest.length - 1 ? left : Math.min(left, weights?.[rank] ?? 1);
    sum += copies * largest[rank];
    left -= copies;
  }
  return sum;
}

/** The protection that a rule asks for, or undefined if the cell passes. */
function levelUnder(rule: Rule, cell: CellContributions, decimals: number): number | undefined {
  const { value, totalSize } = cell;
  const inValue = (level: number) =>
    cell.hasShadow ? level * Math.abs(totalSize === 0 ? Number.NaN : value / totalSize) : level;
  switch (rule.rule) {
    case 'p': {
      // The coalition knows its own amounts, so only the others hide the largest.
      const shortfall = rule.p * cell.largest[0] - rule.q * (totalSize - sumOfLargest(cell, rule.n + 1));
      return shortfall > 0 ? inValue(shortfall / rule.q) : undefined;
    }
    case 'nk': {
      const excess = 100 * sumOfLargest(cell, rule.n) - rule.k * totalSize;
      return excess > 0 && totalSize > 0 ? inValue(excess / rule.k) : undefined;
    }
    case 'request': {
      const fails = [rule.first, rule.second].some((percent, code) => {
        const size = cell.requested?.[code] ?? -1;
        return size >= 0 && (100 * size > percent * totalSize || cell.count < rule.minimum);
      });
      return fails ? (Math.abs(value) * rule.range) / 100 : undefined;
    }
    case 'frequency': {
      // Weights such as 0.1 do not add up exactly.
      const count = rule.unweighted ? cell.count : cell.weightSum + 1e-9;
      return count < rule.minimum ? (Math.abs(value) * rule.range) / 100 : undefined;
    }
    case 'zero':
      return value === 0 ? rule.range * 10 ** decimals : undefined;
  }
}

export function findings(rules: readonly Rule[], cell: CellContributions, decimals: number): Finding[] {
  const found: Finding[] = [];
  for (const rule of rules) {
    const level = levelUnder(rule, judgedBy(rule, cell), decimals);
    if (level !== undefined) found.push({ rule, level });
  }
  return found;
}

const RANK = { p: 0, nk: 0, request: 1, frequency: 2, zero: 3 };

/** As in τ-Argus, the first kind that a cell fails decides: dominance, request, frequency, zero. Even over a larger level. */
export function deciding(found: readonly Finding[]): Finding[] {
  const first = Math.min(...found.map(({ rule }) => RANK[rule.rule]));
  return found.filter(({ rule }) => RANK[rule.rule] === first);
}

/** The levels that follow from a cell's findings: at least one unit. `byHand` stands in where a rule gives no measure. */
export function levelsFor(found: readonly Finding[], value: number, byHand: number): Levels {
  const counted = value === 0 ? found : deciding(found);
  const level = Math.max(1, ...counted.map((finding) => (Number.isNaN(finding.level) ? byHand : finding.level)));
  return { lower: value === 0 && found.every(({ rule }) => depthNeeded(rule) === 0) ? 0 : level, upper: level };
}
