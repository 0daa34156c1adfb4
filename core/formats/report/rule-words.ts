import { fromUnits } from '../../data/decimal.ts';
import { figure } from '../../messages/phrases.ts';
import { judgedBy, type Rule, sumOfLargest } from '../../rules/rules.ts';
import type { CellContributions } from '../../table/table.ts';

/** Why a cell fails a rule, with the arithmetic. It holds confidential amounts. */
export function explainFailure(
  rule: Rule,
  whole: CellContributions,
  /** Of the amounts that are judged. */
  decimals: number,
): { title: string; arithmetic: string } {
  const cell = judgedBy(rule, whole);
  const amount = (units: number) => figure(fromUnits(units, decimals));
  const largest = (count: number) => sumOfLargest(cell, count);
  const share = (part: number, whole: number) => `${figure(Math.round((1000 * part) / whole) / 10)}%`;
  switch (rule.rule) {
    case 'p': {
      const others = cell.totalSize - largest(rule.n + 1);
      const subtraction = [
        cell.totalSize,
        ...(cell.weights ? [largest(rule.n + 1)] : cell.largest.subarray(0, Math.min(cell.count, rule.n + 1))),
      ]
        .map(amount)
        .join(' − ');
      const known = rule.q === 100 ? 'That' : `${rule.q}% of that`;
      return {
        title: rule.q === 100 ? `${rule.p}% rule` : `(${rule.p}, ${rule.q}) rule`,
        arithmetic: `Apart from the ${rule.n + 1} largest, the others give ${subtraction} = ${amount(others)}. ${known} is less than ${rule.p}% of the largest, ${amount((rule.p * cell.largest[0]) / 100)}.`,
      };
    }
    case 'nk':
      return {
        title: `(${rule.n}, ${rule.k}) dominance`,
        arithmetic: `The ${rule.n === 1 ? 'largest gives' : `${rule.n} largest give`} ${amount(largest(rule.n))} of ${amount(cell.totalSize)}: ${share(largest(rule.n), cell.totalSize)}, which is more than ${rule.k}%.`,
      };
    case 'frequency':
      return {
        title: 'Too few contributors',
        arithmetic: `It has ${figure(rule.unweighted ? cell.count : cell.weightSum)}, and needs at least ${rule.minimum}.`,
      };
    case 'request': {
      const size = Math.max(...(cell.requested ?? []));
      return {
        title: 'Protection requested',
        arithmetic: `A contributor who asked for it gives ${amount(size)} of ${amount(cell.totalSize)}, as one of ${cell.count}.`,
      };
    }
    case 'zero':
      return { title: 'Zero cell', arithmetic: "Its contributors' amounts add up to zero." };
  }
}
