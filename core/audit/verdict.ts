import { type Message, say } from '../messages/message.ts';
import type { Claim } from '../rules/claim.ts';
import type { ChangeFindings } from './changes.ts';
import type { Release } from './release.ts';

export interface Passed {
  readonly safe: true;
  readonly claim: Claim;
  readonly release: Release;
  /** The releases of the other tables that were protected along with it. */
  readonly linked: readonly Release[];
  /** How far each cell is proved to move, in units. Confidential. */
  readonly provedAbove: Float64Array;
  readonly provedBelow: Float64Array;
  /** In a table of counts, the number of sensitive cells whose proof needs a table with fractions in it. */
  readonly fractional: number;
  /** The sensitive cells that an insider can narrow by means of earlier releases, whatever is hidden now. */
  readonly narrowedBefore: readonly number[];
  /** The sensitive cells that are not proved to keep their levels, under a method that passes all the same. */
  readonly short: readonly number[];
  readonly changes?: ChangeFindings;
}

export interface Refused {
  readonly safe: false;
  readonly cause: Message;
  /** The cause in words. */
  readonly fault: string;
}

export type Verdict = Passed | Refused;

/** One flaw refuses the entire claim. */
export const refused = (cause: Message): Refused => ({ safe: false, cause, fault: say(cause) });
