// The secret that keys a run's random choices, so that no reader can replay the run to test a guess.
import { createHmac, randomBytes } from 'node:crypto';
import { existsSync, linkSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { homeFolder } from './home.ts';
import { PendingFile } from './pending-file.ts';

export const SECRET_BYTES = 32;

export const newSecret = (): Uint8Array => randomBytes(SECRET_BYTES);

/** Tells two secrets apart. It would also confirm a guess at a weak one, so only confidential reports show it. */
export function fingerprintOfSecret(secret: Uint8Array): string {
  return createHmac('sha256', secret).update('fingerprint').digest('hex').slice(0, 16);
}

export const userSecretPath = (): string => join(homeFolder(), 'secret');

/** The secret in the user's folder, which is made on first use. It is undefined if it can be neither read nor made. */
export function userSecret(): Uint8Array | undefined {
  const path = userSecretPath();
  try {
    if (!existsSync(path)) create(path);
    const secret = readFileSync(path);
    return secret.length > 0 ? secret : undefined;
  } catch {
    return undefined;
  }
}

function create(path: string): void {
  mkdirSync(homeFolder(), { recursive: true, mode: 0o700 });
  using pending = new PendingFile(path);
  writeFileSync(pending.path, newSecret(), { flag: 'wx', mode: 0o600, flush: true });
  try {
    // A link never replaces a file, so two first runs at once end up with the same secret.
    linkSync(pending.path, path);
  } catch {
    // Some file systems have no links.
    if (!existsSync(path)) pending.finish();
  }
}
