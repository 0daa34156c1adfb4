import { inputError } from '../../../data/errors.ts';
import type { Files } from '../../../formats/files.ts';
import { message } from '../../../messages/message.ts';
import type { Message } from '../../../messages/wording.ts';
import { newSecret, SECRET_BYTES, userSecret, userSecretPath } from '../../../system/secret.ts';

/** A longer file is refused, since it was probably named by mistake. */
const MOST_BYTES = 1 << 20;
/** A shorter secret could be found by trying them all. */
const LEAST_SAFE_BYTES = 16;

/** The bytes of the file that a job names as its secret. */
export async function readSecret(files: Files, name: string): Promise<Uint8Array> {
  const values = { file: name, bytes: SECRET_BYTES };
  const pieces: Uint8Array[] = [];
  let size = 0;
  for await (const bytes of files.read(name)) {
    pieces.push(bytes);
    size += bytes.length;
    if (size > MOST_BYTES) throw inputError('secret.too-long', values);
  }
  if (size === 0) throw inputError('secret.empty', values);
  return new Uint8Array(Buffer.concat(pieces));
}

/** The given secret, or else the user's own, or else one for this run alone. */
export function secretFor(given: Uint8Array | undefined): { secret: Uint8Array; notes: Message[] } {
  const secret = given ?? userSecret();
  if (!secret) return { secret: newSecret(), notes: [message('secret.not-kept', { path: userSecretPath() })] };
  return { secret, notes: secret.length < LEAST_SAFE_BYTES ? [message('secret.short', { bytes: SECRET_BYTES })] : [] };
}
