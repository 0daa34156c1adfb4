// The window words the core's messages itself, in its voice, which leaves out the command line's flags.

import { type Message, type MessageCode, message, say, type ValuesFor } from '../../core/messages/message.ts';

export const worded = (what: Message): string => say(what, 'window');

/** The text of one of the window's labels or notices. */
export const windowText = <Code extends MessageCode>(code: Code, ...values: ValuesFor<Code>): string =>
  worded(message(code, ...values));
