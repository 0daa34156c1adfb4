import { existsSync } from 'node:fs';
import { mkdir, readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { inputError } from '../data/errors.ts';
import { diskFiles, fileError } from '../formats/files.ts';
import { writeOutputs } from '../formats/output.ts';
import { packagePath } from './installation.ts';

/** Copies the sample survey into a folder, and returns the names of its files. It never replaces one. */
export async function writeSample(folder: string): Promise<string[]> {
  const names = await readdir(packagePath('assets', 'sample'));
  const taken = names.find((name) => existsSync(join(folder, name)));
  if (taken) throw inputError('output.sample-exists', { path: join(folder, taken) });
  await mkdir(folder, { recursive: true }).catch((error: unknown) => Promise.reject(fileError(error, 'write', folder)));
  await writeOutputs(
    names.map((name) => ({
      path: join(folder, name),
      content: diskFiles.read(packagePath('assets', 'sample', name)),
      confidential: false,
    })),
  );
  return names;
}
