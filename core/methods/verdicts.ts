import type { Message } from '../messages/message.ts';

/**
 * What the audit found. `proved safe`: witnesses show the levels, against the guard named. `checked`: the digits follow
 * the method and its parameters, and no more is promised. Reports hold these codes, and the catalogue words them.
 */
export type VerdictWord = 'proved safe' | 'checked' | 'not safe';

/** What a method promises of a result that has passed its audit. */
export interface Assurance {
  readonly verdict: Exclude<VerdictWord, 'not safe'>;
  /** What was shown, and what was left open. */
  readonly meaning: Message;
  readonly note?: Message;
}
