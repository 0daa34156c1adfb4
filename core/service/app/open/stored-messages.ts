// A stored report may be older than its messages' codes, or hold a code that this version no longer has.

import { isKnown, type Message, message } from '../../../messages/message.ts';
import type { StoredRun } from '../../../project/results.ts';

interface StoredWords {
  readonly notes: string[];
  readonly messages?: readonly Message[];
  readonly reason?: string;
  readonly cause?: Message;
}

/** Whether the catalogue has the code of every message in a value, however deeply they are nested. */
function hasKnownCodes(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return true;
  const isMessage = 'code' in value && 'values' in value;
  return (!isMessage || isKnown(value as Message)) && Object.values(value).every(hasKnownCodes);
}

function storedOrText(stored: Message | undefined, text: string): Message {
  return stored && hasKnownCodes(stored) ? stored : message('verbatim', { text });
}

/** Gives every note, and the reason, a message that can be worded: the stored one, or else the stored text as it is. */
function withUsableMessages<Stored extends StoredWords>(report: Stored): Stored {
  const { notes, messages, reason, cause } = report;
  return {
    ...report,
    messages: notes.map((text, place) => storedOrText(messages?.[place], text)),
    ...(reason && { cause: storedOrText(cause, reason) }),
  };
}

export function withUsableReport<Outcome extends { report: StoredWords }>(run: StoredRun<Outcome>): StoredRun<Outcome> {
  return { ...run, outcome: { ...run.outcome, report: withUsableMessages(run.outcome.report) } };
}
