import { withoutFlags } from '../../../data/errors.ts';
import type { VerdictWord } from '../../../formats/report/report.ts';

type Badge = 'not protected' | 'proved safe' | 'checked' | 'out of date';

/** `failed` is the report of a run with the present settings that left no result; `failure` says why. */
export function badgeFor(
  result: { verdict: VerdictWord } | undefined,
  failed: { reason?: string } | undefined,
  wasSafe: boolean,
) {
  const without = wasSafe && !failed ? 'out of date' : 'not protected';
  const badge: Badge = result && result.verdict !== 'not safe' ? result.verdict : without;
  const reason = failed && withoutFlags(failed.reason ?? '');
  return { badge, failure: failed && (reason || 'The stored result did not pass the audit. Protect again.') };
}
