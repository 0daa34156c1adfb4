// What a method for records says about itself. Nothing outside `core/methods` tests a method's name: it asks the entry.

import type { z } from 'zod';
import type { FileShape, RecordRelease } from '../../audit/records.ts';
import type { Message } from '../../messages/message.ts';
import type { RecordClaim, ShownRecords } from '../../microdata/claim.ts';
import type { RecordSet } from '../../microdata/records.ts';
import type { Budget } from '../../solve/budget.ts';
import type { Highs } from '../../solve/highs/runtime.ts';
import type { AlgorithmLabels } from '../options.ts';
import type { Assurance } from '../verdicts.ts';

export interface RecordContext {
  readonly highs: Highs;
  readonly budget: Budget;
  /** The loss comes once stopping would leave a result. */
  report(phase: Message, done: number, total: number, loss?: number): void;
}

export type RecordResult =
  | { readonly status: 'protected'; readonly claim: RecordClaim; readonly lowerBound?: number | undefined }
  | { readonly status: 'impossible'; readonly cause: Message }
  | { readonly status: 'unfinished' };

/** A job's `method`. Its schema has checked the options, so an entry can parse them without fear. */
export type RecordChoice = Readonly<Record<string, unknown>>;

export interface RecordAlgorithm extends AlgorithmLabels {
  run(set: RecordSet, choice: RecordChoice, context: RecordContext): RecordResult;
}

/** The job's schema, the command, the window's form, the audit and the report all come from this. */
export interface MethodForRecords<Made extends RecordClaim = RecordClaim> {
  /** Also the name of its command. */
  readonly name: string;
  /** Its label in the form, and its line in the command line's help. */
  readonly title: string;
  readonly summary: string;
  /** Whether it changes only numbers, so that codes must be strata. */
  readonly needsNumbers: boolean;
  /** The window's label for what every key shows. Absent if the user chooses that for each key. */
  readonly keysShownAs?: string;
  readonly options: z.ZodObject;
  /** The first is the default. */
  readonly algorithms: readonly RecordAlgorithm[];

  /** A claim as integers for the project file, and back. Undefined if they cannot be a claim on so many records. */
  pack(claim: Made): Int32Array;
  unpack(stored: Int32Array, records: number): Made | undefined;
  show(set: RecordSet, choice: RecordChoice, claim: Made): ShownRecords;
  /** One of the functions in `core/audit`, since only those can make a release. It judges the text, never the claim. */
  audit(text: Iterable<string>, shape: FileShape, choice: RecordChoice): Promise<RecordRelease | Message>;
  verdict(choice: RecordChoice, hasUntouchedColumns: boolean): Assurance;
  /** Why this result must not follow another release of the same records, if it must not. */
  objectionToEarlier(name: string): Message | undefined;
  /** A quick estimate of the loss, in percent, for one k after another. */
  lossCurve?(set: RecordSet, choice: RecordChoice): Iterable<{ k: number; loss: number }>;
}
