import { existsSync, mkdtempSync, renameSync } from 'node:fs';
import { join } from 'node:path';

/** A folder that is made once for all the parts of a run. `make` works in a draft folder, and returns what it made. */
export function cachedFolder(name, make) {
  const cache = process.env.CELLWARD_BENCH_CACHE;
  const folder = join(cache, name);
  if (existsSync(folder)) return folder;
  // It is moved into place when finished, so that a part in another process never reads half of it.
  const made = make(mkdtempSync(join(cache, 'draft-')));
  try {
    renameSync(made, folder);
  } catch (error) {
    // The other process may have finished the same folder first.
    if (!existsSync(folder)) throw error;
  }
  return folder;
}
