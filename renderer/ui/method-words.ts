import type { Report } from '../../core/service/index.ts';
import { counted, figure } from './format.ts';

export const PROSPECTS: Record<string, string | undefined> = {
  suppress: 'Others will be hidden too, so that none can be worked out from the totals.',
  cta: 'Each will move by at least its level, and others will change to keep the totals. To spare small cells, let a cell cost 1 ÷ its value.',
  round: 'Every value will become a multiple of the base, and the totals will still add up.',
  interval: 'They and some others will be published as ranges.',
};

/** What a result did to the table. */
export function effectOf({ method, sensitive, secondary, changed, base, underProtected }: Report): string {
  const short = underProtected ? `, leaving ${counted(underProtected, 'sensitive cell')} short of the levels` : '';
  if (base !== undefined) return `${counted(changed ?? 0, 'cell')} rounded to a multiple of ${figure(base)}${short}`;
  const verb = changed !== undefined ? 'changed' : method?.name === 'interval' ? 'given as ranges' : 'hidden';
  return `${counted(sensitive, 'sensitive cell')} and ${figure(secondary)} more ${verb}`;
}

/** Runs that older versions stored have no `lossPercent`. */
export function lossInWords({ loss, lossPercent }: Pick<Report, 'loss' | 'lossPercent'>): string {
  if (lossPercent === undefined) return `at a loss of ${figure(loss, 0)}`;
  return `losing ${lossPercent > 0 && lossPercent < 0.01 ? 'under 0.01' : figure(lossPercent, lossPercent < 1 ? 2 : 1)}% of the table`;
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
