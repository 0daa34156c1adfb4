// Messages that frame or join others.

import type { Message, Section } from '../wording.ts';

export const general = {
  /** Text that is not ours to word: a library's own error, or a note that an earlier version stored. */
  verbatim: ({ text }: { text: string }) => text,
  'at-line': ({ file, line, fault }: { file: string; line: number; fault: Message }, { say }) =>
    `${file}, line ${line}: ${say(fault)}`,
  'at-place': ({ place, fault }: { place: string; fault: Message }, { say }) => `${place}: ${say(fault)}`,
  sentences: ({ parts }: { parts: readonly Message[] }, { say }) => parts.map(say).join(' '),
} satisfies Section;
