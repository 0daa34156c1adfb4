import type { Report } from '../../core/service/index.ts';
import { capitalised } from './format.ts';

/** Only what is proved is shown in green. */
export function VerdictText({ verdict }: Pick<Report, 'verdict'>) {
  return <strong className={verdict === 'proved safe' ? 'good' : undefined}>{capitalised(verdict)}</strong>;
}
