import { type Message, type MessageCode, message, say, type ValuesFor } from '../messages/message.ts';

/** A fault in what the user gave us. Its message names the place and the remedy, and is shown as it is. */
export class InputError extends Error {
  override name = 'InputError';
  /** The message as data: its code and its values. */
  readonly fault: Message;

  /** Programs that use the library may give plain text. Cellward itself uses `inputError`. */
  constructor(fault: Message | string = '', options?: ErrorOptions) {
    const coded = typeof fault === 'string' ? message('verbatim', { text: fault }) : fault;
    super(say(coded), options);
    this.fault = coded;
  }

  /** The message as the window shows it. */
  get withoutFlags(): string {
    return say(this.fault, 'window');
  }
}

export function inputError<Code extends MessageCode>(code: Code, ...values: ValuesFor<Code>): InputError {
  return new InputError(message(code, ...values));
}

export function errorAt(file: string, line: number, fault: Message): InputError {
  return inputError('at-line', { file, line, fault });
}
