// What the entries of a catalogue are made of.

/**
 * Something that Cellward tells its user: an error, a note, a reason or a phase of the work. It stays data until it is
 * shown, so it can cross threads and be stored in a project. Its values must therefore survive JSON.
 */
export interface Message {
  readonly code: string;
  readonly values: object;
}

/** How to address one audience. */
export interface Voice {
  /** Names a flag, as in " (--guard)". The window has no flags, so there it gives nothing. */
  flag(name: string): string;
  /** Words a message that is part of another. */
  say(message: Message): string;
  /** The same where no flag applies, whoever reads it: in a batch file's log, say. */
  sayWithoutFlags(message: Message): string;
}

/** One message's text, or the function that makes the text from the message's values. */
export type Wording = string | ((values: never, voice: Voice) => string);

/** The messages of one subject, by their codes. */
export type Section = Record<string, Wording>;
