/** A fault in what the user gave us. Its message names the place and the remedy, and is shown as it is. */
export class InputError extends Error {
  override name = 'InputError';

  get withoutFlags(): string {
    return withoutFlags(this.message);
  }
}

/** Messages name command-line flags in brackets, which mean nothing in the app. */
export const withoutFlags = (message: string): string => message.replace(/ \(--[a-z][^()]*\)/g, '');

export function errorAt(file: string, line: number, message: string): InputError {
  return new InputError(`${file}, line ${line}: ${message}`);
}
