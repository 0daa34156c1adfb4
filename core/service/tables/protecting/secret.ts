// Which secret a run uses.
import { InputError } from '../../../data/errors.ts';
import type { Files } from '../../../formats/files.ts';
import { newSecret, ownSecret, ownSecretPath, SECRET_BYTES } from '../../../system/secret.ts';

const MOST_BYTES = 1 << 20;
/** A shorter secret could be found by trying them all. */
const LEAST_SAFE_BYTES = 16;

/** The bytes of the file that a job names as its secret. */
export async function readSecret(files: Files, name: string): Promise<Uint8Array> {
  const remedy = `Name a file of ${SECRET_BYTES} random bytes (--secret), or leave it out to use your own secret.`;
  const pieces: Uint8Array[] = [];
  let size = 0;
  for await (const bytes of files.read(name)) {
    pieces.push(bytes);
    size += bytes.length;
    if (size > MOST_BYTES) throw new InputError(`${name} is too long to be a secret. ${remedy}`);
  }
  if (size === 0) throw new InputError(`${name} is empty, and so is no secret. ${remedy}`);
  return new Uint8Array(Buffer.concat(pieces));
}

/** The given secret, or else the user's own, or else one for this run alone. */
export function secretFor(given: Uint8Array | undefined): { secret: Uint8Array; notes: string[] } {
  const secret = given ?? ownSecret();
  if (!secret) {
    const note = `No secret could be kept in ${ownSecretPath()}, so this run used one of its own and cannot be repeated. Publish only one result of these data. To repeat a run, name a file as the secret (--secret).`;
    return { secret: newSecret(), notes: [note] };
  }
  const short = `The secret is short enough to be guessed. Use a file of ${SECRET_BYTES} random bytes (--secret).`;
  return { secret, notes: secret.length < LEAST_SAFE_BYTES ? [short] : [] };
}
