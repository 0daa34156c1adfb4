import type { Report } from '../../core/service/index.ts';
import { windowText } from './wording.ts';

/** Only what is proved is shown in green. */
export function VerdictText({ verdict }: Pick<Report, 'verdict'>) {
  return (
    <strong className={verdict === 'proved safe' ? 'good' : undefined}>
      {windowText('verdict.title', { verdict })}
    </strong>
  );
}
