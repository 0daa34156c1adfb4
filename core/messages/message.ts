// Making messages, and putting them into words.

import { type Catalogue, ENGLISH } from './english/index.ts';
import type { Message, Section, Voice } from './wording.ts';

export type { Message };

export type MessageCode = keyof Catalogue;

/** The values that a code needs, as a list of arguments: one object, or none. */
export type ValuesFor<Code extends MessageCode> = Catalogue[Code] extends (values: infer Values, voice: Voice) => string
  ? unknown extends Values
    ? []
    : [values: Values]
  : [];

export type Audience = 'command-line' | 'window';

export function message<Code extends MessageCode>(code: Code, ...given: ValuesFor<Code>): Message {
  const [values = {}] = given as object[];
  return { code, values };
}

/** Narrows a message to one code, so that a decision never depends on the message's text. */
export function hasCode<Code extends MessageCode>(
  candidate: Message,
  code: Code,
): candidate is Message & { readonly values: ValuesFor<Code>[number] } {
  return candidate.code === code;
}

/** The fault itself, without the file and line that frame it. */
export function withoutPlace(fault: Message): Message {
  return hasCode(fault, 'at-line') || hasCode(fault, 'at-place') ? withoutPlace(fault.values.fault) : fault;
}

/** False for a message that another version of Cellward stored, and this one no longer has. */
export const isKnown = ({ code }: Message): boolean => Object.hasOwn(ENGLISH, code);

const sayWithoutFlags = (inner: Message) => say(inner, 'window');

const VOICES: Record<Audience, Voice> = {
  'command-line': { flag: (name) => ` (${name})`, say: (inner) => say(inner), sayWithoutFlags },
  window: { flag: () => '', say: sayWithoutFlags, sayWithoutFlags },
};

/** Reports and the library's errors use the command line's wording. */
export function say(what: Message, audience: Audience = 'command-line'): string {
  if (!isKnown(what)) return what.code;
  const wording = (ENGLISH as Section)[what.code];
  return typeof wording === 'string' ? wording : wording(what.values as never, VOICES[audience]);
}

/** The text of a message that goes straight into a file or onto the console. */
export function words<Code extends MessageCode>(code: Code, ...values: ValuesFor<Code>): string {
  return say(message(code, ...values));
}
