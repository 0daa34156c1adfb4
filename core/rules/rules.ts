// Sensitivity rules, with the strict inequalities and protection levels of τ-Argus 4.2.
// Contributions count by their absolute size, so negating a table changes nothing.
import type { CellContributions } from '../table/table.ts';

export type Rule =
  /** The `n` next largest contributors, knowing the rest to within q%, can place the largest within p%. */
  | { readonly rule: 'p'; readonly p: number; readonly q: number; readonly n: number }
  /** The `n` largest contributors make up more than k% of the cell. */
  | { readonly rule: 'nk'; readonly n: number; readonly k: number }
  /** Fewer than `minimum` contributors. The level is `range`% of the value. */
  | { readonly rule: 'frequency'; readonly minimum: number; readonly range: number }
  /** Contributors whose amounts add up to zero. The upper level is `range`, an amount. */
  | { readonly rule: 'zero'; readonly range: number };

/** A rule that a cell fails, with the protection that it asks for, in units. */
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

export function sumOfLargest(cell: CellContributions, count: number): number {
  let sum = 0;
  for (let rank = 0; rank < count; rank++) sum += cell.largest[rank];
  return sum;
}

/** The protection that a rule asks for, or undefined if the cell passes. */
function levelUnder(rule: Rule, cell: CellContributions, decimals: number): number | undefined {
  switch (rule.rule) {
    case 'p': {
      // The coalition knows its own amounts, so only the others hide the largest.
      const shortfall = rule.p * cell.largest[0] - rule.q * (cell.totalSize - sumOfLargest(cell, rule.n + 1));
      return shortfall > 0 ? shortfall / rule.q : undefined;
    }
    case 'nk': {
      const excess = 100 * sumOfLargest(cell, rule.n) - rule.k * cell.totalSize;
      return excess > 0 ? excess / rule.k : undefined;
    }
    case 'frequency':
      return cell.count < rule.minimum ? (Math.abs(cell.value) * rule.range) / 100 : undefined;
    case 'zero':
      return cell.value === 0 ? rule.range * 10 ** decimals : undefined;
  }
}

export function findings(rules: readonly Rule[], cell: CellContributions, decimals: number): Finding[] {
  const found: Finding[] = [];
  for (const rule of rules) {
    const level = levelUnder(rule, cell, decimals);
    if (level !== undefined) found.push({ rule, level });
  }
  return found;
}

/**
 * The levels that follow from a cell's findings: at least one unit. A dominance rule's level
 * overrides a frequency rule's, even a larger one, as in τ-Argus.
 */
export function levelsFor(found: readonly Finding[], value: number): Levels {
  const dominance = found.filter(({ rule }) => depthNeeded(rule) > 0);
  const deciding = dominance.length > 0 && value !== 0 ? dominance : found;
  const level = Math.max(1, ...deciding.map((finding) => finding.level));
  return { lower: value === 0 && dominance.length === 0 ? 0 : level, upper: level };
}
