import { fromUnits } from '../../data/decimal.ts';
import { words } from '../../messages/message.ts';
import { judgedBy, type Rule, sumOfLargest } from '../../rules/rules.ts';
import type { CellContributions } from '../../table/table.ts';

/** Why a cell fails a rule, with the arithmetic. It holds confidential amounts. */
export function explainFailure(
  rule: Rule,
  contributions: CellContributions,
  /** Of the amounts that are judged. */
  decimals: number,
): { title: string; arithmetic: string } {
  const cell = judgedBy(rule, contributions);
  const amount = (units: number) => fromUnits(units, decimals);
  const total = amount(cell.totalSize);
  switch (rule.rule) {
    case 'p': {
      const { p, q } = rule;
      const known = rule.n + 1;
      const largest = cell.weights
        ? [sumOfLargest(cell, known)]
        : cell.largest.subarray(0, Math.min(cell.count, known));
      return {
        title: words('finding.p-title', { p, q }),
        arithmetic: words('finding.p', {
          p,
          q,
          known,
          terms: [cell.totalSize, ...largest].map(amount),
          others: amount(cell.totalSize - sumOfLargest(cell, known)),
          needed: amount((p * cell.largest[0]) / 100),
        }),
      };
    }
    case 'nk': {
      const { n, k } = rule;
      const part = sumOfLargest(cell, n);
      const percent = Math.round((1000 * part) / cell.totalSize) / 10;
      return {
        title: words('finding.nk-title', { n, k }),
        arithmetic: words('finding.nk', { n, k, part: amount(part), total, percent }),
      };
    }
    case 'frequency': {
      const count = rule.unweighted ? cell.count : cell.weightSum;
      return {
        title: words('finding.frequency-title'),
        arithmetic: words('finding.frequency', { count, minimum: rule.minimum }),
      };
    }
    case 'request': {
      const part = amount(Math.max(...(cell.requested ?? [])));
      return {
        title: words('finding.request-title'),
        arithmetic: words('finding.request', { part, total, count: cell.count }),
      };
    }
    case 'zero':
      return { title: words('finding.zero-title'), arithmetic: words('finding.zero') };
  }
}
