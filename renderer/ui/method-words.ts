import type { Report } from '../../core/service/index.ts';
import { counted, figure } from './format.ts';

export const PROSPECTS: Record<string, string | undefined> = {
  suppress: 'Others will be hidden too, so that none can be worked out from the totals.',
  cta: 'Each will move by its level, and others will change to keep the totals. To spare small cells, let a cell cost 1 ÷ its value.',
  round: 'Every value will become a multiple of the base, and the totals will still add up.',
  interval: 'They and some others will be published as ranges.',
};

/** What a result did to the table. */
export function effectOf({ method, sensitive, secondary, changed, base }: Report): string {
  if (base !== undefined) return `${counted(changed ?? 0, 'cell')} rounded to a multiple of ${figure(base)}`;
  const verb = changed !== undefined ? 'changed' : method?.name === 'interval' ? 'given as ranges' : 'hidden';
  return `${counted(sensitive, 'sensitive cell')} and ${figure(secondary)} more ${verb}`;
}

export function nearness({ optimal, gap }: Pick<Report, 'optimal' | 'gap'>): string {
  if (optimal) return ', the least possible';
  return gap === null ? '' : `, within ${Math.ceil(100 * gap)}% of the least possible`;
}
