import { createHash } from 'node:crypto';
import { mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { SEED } from './seed.js';

/** The same on every machine, so that results repeat. */
export const SECRET = createHash('sha256').update(`secret ${SEED}`).digest();

/** Points Cellward at a folder that holds the tests' secret, and so keeps it away from the user's own. */
export function setTestHome(folder = join(import.meta.dirname, `../../node_modules/.cache/home-${SEED}`)) {
  mkdirSync(folder, { recursive: true });
  // Other test files may be reading it.
  writeFileSync(join(folder, `secret-${process.pid}`), SECRET, { mode: 0o600 });
  renameSync(join(folder, `secret-${process.pid}`), join(folder, 'secret'));
  process.env.CELLWARD_HOME = folder;
}
