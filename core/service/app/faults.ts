// How errors and notes reach the window. It words their messages itself, and chooses remedies by their codes.
// Replies also hold the text, in the window's wording, for programs that call the operations.

import { InputError } from '../../data/errors.ts';
import { type Message, message, say } from '../../messages/message.ts';
import type { Noted } from '../../messages/noted.ts';

/** The keys by which a reply reports an error in the user's input. Both are absent if there is none. */
export function faultOf(cause: Message | undefined): { fault: string | undefined; faultCause: Message | undefined } {
  return { fault: cause && say(cause, 'window'), faultCause: cause };
}

/** An error that is not Cellward's, such as the operating system's, has only its text. */
export function causeOf(error: Error): Message {
  return error instanceof InputError ? error.fault : message('verbatim', { text: error.message });
}

/** Returns an error in the user's input instead of throwing it, so that a reply can show it. Others are thrown. */
export async function orInputError<Value>(work: Promise<Value>): Promise<{ value?: Value; error?: InputError }> {
  try {
    return { value: await work };
  } catch (error) {
    if (error instanceof InputError) return { error };
    throw error;
  }
}

/** The keys by which a reply gives notes. */
export function notesOf({ messages }: Pick<Noted, 'messages'>): Noted {
  return { messages, notes: messages.map((note) => say(note, 'window')) };
}
