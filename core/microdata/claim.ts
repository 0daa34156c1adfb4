// What a method for records hands over, and what a file made from that would show.

import type { PublishedColumn } from './treatment.ts';

/** A partition of the records. Each key shows one value for all the records of a group. */
export interface GroupsClaim {
  readonly kind: 'groups';
  readonly groupOf: Int32Array;
}

/** Only a claim, until the audit has counted the text that is made from it. It need not be a partition. */
export type RecordClaim = GroupsClaim;

/** What one key shows. Record r shows `texts[index[r]]`, and each key may divide the records in its own way. */
export interface ShownKey extends PublishedColumn {
  readonly index: Int32Array;
}

export interface ShownRecords {
  /** One for each key, in their order. */
  readonly keys: readonly ShownKey[];
  /** On the method's scale, and in percent of what publishing nothing would lose. */
  readonly loss: number;
  readonly lossPercent: number;
  /** The report's further keys. */
  readonly facts?: object;
}
