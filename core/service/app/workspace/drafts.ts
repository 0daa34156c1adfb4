// Every edit is saved at once, so even a new project needs a file. It starts as a draft in Cellward's own folder.
import { existsSync, mkdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileError } from '../../../formats/files.ts';
import { PROJECT_ENDING } from '../../../project/project.ts';
import { homeFolder } from '../../../system/home.ts';

const draftsFolder = () => join(homeFolder(), 'projects');

export const isDraft = (path: string): boolean => path === join(draftsFolder(), basename(path));

/** Finds an unused path for a draft, calls `write` to create the file there, and returns the path. */
export function newDraft(name: string, write: (path: string) => void): string {
  const stem = name.replace(/[^\p{L}\p{N} _-]/gu, '_').slice(0, 80);
  const pathFor = (attempt: number) =>
    join(draftsFolder(), `${stem}${attempt > 1 ? ` ${attempt}` : ''}${PROJECT_ENDING}`);
  let attempt = 1;
  while (existsSync(pathFor(attempt))) attempt++;
  try {
    mkdirSync(draftsFolder(), { recursive: true, mode: 0o700 });
    write(pathFor(attempt));
    return pathFor(attempt);
  } catch (error) {
    throw fileError(error, 'write', pathFor(attempt));
  }
}
