import { type Message, say } from './message.ts';

/** What Cellward has to say about a table or a result. Both lists come from `noted`, so they always agree. */
export interface Noted {
  readonly messages: readonly Message[];
  /** The same messages in words, for programs and reports. */
  readonly notes: string[];
}

/** Leaves out the candidates that are absent, and any repeat. */
export function noted(candidates: readonly (Message | false | undefined)[]): Noted {
  const byText = new Map(candidates.filter((note) => !!note).map((note) => [say(note), note]));
  return { messages: [...byText.values()], notes: [...byText.keys()] };
}

export function withNotes<Subject extends Noted>(subject: Subject, ...more: (Message | false | undefined)[]): Subject {
  return { ...subject, ...noted([...subject.messages, ...more]) };
}
