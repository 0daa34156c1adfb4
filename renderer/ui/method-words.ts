import type { Report } from '../../core/service/index.ts';
import { figure } from './format.ts';

export const lossPercentText = (percent: number): string =>
  `${percent > 0 && percent < 0.01 ? 'under 0.01' : figure(percent, percent < 1 ? 2 : 1)}%`;

/** Runs that older versions stored have no `lossPercent`. */
export function lossInWords({ loss, lossPercent }: Pick<Report, 'loss' | 'lossPercent'>): string {
  if (lossPercent === undefined) return `at a loss of ${figure(loss, 0)}`;
  return `losing ${lossPercentText(lossPercent)} of the table`;
}

/** The optimality gap in words. It is relative to the lower bound and is rounded up, so it never understates the excess. */
export function nearness(report: Pick<Report, 'optimal' | 'loss' | 'lowerBound' | 'raisedLevels' | 'base'>): string {
  const { optimal, loss, lowerBound, raisedLevels, base } = report;
  const least = `the least possible${raisedLevels ? ' for the raised levels' : base === undefined ? '' : ' for this base'}`;
  if (optimal) return `, ${least}`;
  if (!lowerBound) return '';
  const ratio = loss / lowerBound;
  return ratio < 2
    ? `, at most ${Math.ceil(100 * (ratio - 1))}% above ${least}`
    : `, at most ${figure(Math.ceil(10 * ratio) / 10, 1)} times ${least}`;
}
