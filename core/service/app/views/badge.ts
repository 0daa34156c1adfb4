// How far a table, or a file of records, is protected.

import { type Message, message, say } from '../../../messages/message.ts';
import type { VerdictWord } from '../../../methods/verdicts.ts';

/** The values of a reply's `badge`, which programs rely on. The window labels `badgeCode` from the catalogue. */
const BADGE_NAMES = {
  unprotected: 'not protected',
  proved: 'proved safe',
  checked: 'checked',
  outdated: 'out of date',
} as const;

export type BadgeCode = keyof typeof BADGE_NAMES;

interface Protection {
  /** The verdict on the present result, if there is one. */
  readonly verdict: VerdictWord | undefined;
  /** Present if a run with the present settings left no result. Without a cause, it failed the audit on being loaded. */
  readonly failed: { readonly cause?: Message } | undefined;
  /** Whether any stored run had a safe result, under whatever settings. */
  readonly wasSafe: boolean;
}

function badgeCodeOf({ verdict, failed, wasSafe }: Protection): BadgeCode {
  if (verdict === 'proved safe') return 'proved';
  if (verdict === 'checked') return 'checked';
  return wasSafe && !failed ? 'outdated' : 'unprotected';
}

export function badgeFor(protection: Protection) {
  const { failed } = protection;
  const badgeCode = badgeCodeOf(protection);
  const cause = failed && (failed.cause ?? message('stored.result-fails-audit'));
  return { badge: BADGE_NAMES[badgeCode], badgeCode, failure: cause && say(cause, 'window'), failureCause: cause };
}
