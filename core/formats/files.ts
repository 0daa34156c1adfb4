import { createReadStream } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import { dirname, extname, isAbsolute, join } from 'node:path';
import { InputError } from '../data/errors.ts';

/** Where a job's files come from: the disk, or a project. */
export interface Files {
  /** Can be called again, to read the file again. */
  read(name: string): AsyncIterable<Uint8Array>;
  /** The name under which to read a file that another file mentions, if it is there. */
  locate(mentioned: string, beside: readonly string[]): Promise<string | undefined>;
}

/** The last part of a path written on any system. */
export function baseName(path: string): string {
  return path.slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
}

const FILE_FAULTS: Record<string, string> = {
  ENOENT: 'there is no such file or folder. Check the name',
  ENOTDIR: 'part of that path is not a folder. Check the name',
  EISDIR: 'that is a folder. Name a file',
  EACCES: 'permission was denied. Choose another place, or ask for access',
  EPERM: 'permission was denied, or another program has it open. Close it there, or choose another place',
  EBUSY: 'another program has it open. Close it there',
  EROFS: 'that disk is read-only. Choose another place',
  ENOSPC: 'the disk is full. Free some space, or choose another place',
  EDQUOT: 'your share of the disk is full. Free some space, or choose another place',
  EFBIG: 'the file is too large for that disk. Choose another place',
  ENAMETOOLONG: 'the name is too long. Use a shorter one',
};

/** The system's complaint about a file, in words; any other error unchanged. */
export function fileError(error: unknown, verb: 'read' | 'write', path: string): unknown {
  const { code, syscall } = error as NodeJS.ErrnoException;
  if (!code || !syscall) return error;
  return new InputError(`Cannot ${verb} ${path}: ${FILE_FAULTS[code] ?? `the system reports ${code}`}.`);
}

const isFile = (path: string) =>
  stat(path).then(
    (stats) => stats.isFile(),
    () => false,
  );

/** Opening a network path would contact another machine, and a drive letter means nothing off Windows. */
function isForeign(mentioned: string): boolean {
  return /^[\\/]{2}|^[\\/]\?\?/.test(mentioned) || (/^[a-z]:/i.test(mentioned) && process.platform !== 'win32');
}

/** Where to write a file that another file names: as it says if that folder is here, and otherwise in `folder`. `only` overrules both. */
export async function outputPathFor(mentioned: string, folder: string, only?: string): Promise<string> {
  const name = baseName(mentioned).replace(/^[a-z]:/i, '');
  if (/^\.{0,2}$/.test(name)) throw new InputError(`Cannot write ${mentioned}: that is a folder. Name a file.`);
  if (only !== undefined || isForeign(mentioned)) return join(only ?? folder, name);
  const portable = mentioned.replaceAll('\\', '/');
  const path = isAbsolute(portable) ? portable : join(folder, portable);
  return (await stat(dirname(path)).catch(() => undefined))?.isDirectory() ? path : join(folder, name);
}

export const diskFiles: Files = {
  async *read(path) {
    try {
      const stats = await stat(path);
      if (!stats.isFile() && !stats.isDirectory())
        throw new InputError(`Cannot read ${path}: it is not an ordinary file. Save the data to a file first.`);
      yield* createReadStream(path, { highWaterMark: 1 << 20 });
    } catch (error) {
      throw fileError(error, 'read', path);
    }
  },

  async locate(mentioned, beside) {
    const folders = beside.map((file) => dirname(file));
    const portable = mentioned.replaceAll('\\', '/');
    for (const path of isForeign(mentioned)
      ? []
      : isAbsolute(portable)
        ? [portable]
        : folders.map((folder) => join(folder, portable))) {
      if (await isFile(path)) return path;
    }
    for (const folder of folders) {
      const match = findByBaseName(await readdir(folder).catch(() => []), mentioned);
      if (match) return join(folder, match);
    }
    return undefined;
  },
};

/** As on Windows, case is ignored; but an exact match comes first. */
export function findByBaseName(names: readonly string[], mentioned: string): string | undefined {
  const wanted = baseName(mentioned);
  return names.find((name) => name === wanted) ?? names.find((name) => name.toLowerCase() === wanted.toLowerCase());
}

/** The disk, noting the name of each file that is read. */
export function watchedFiles(names: Set<string>): Files {
  return {
    locate: diskFiles.locate,
    read(name) {
      names.add(name);
      return diskFiles.read(name);
    },
  };
}

export const stemOf = (name: string): string => baseName(name).replace(/\.[^.]*$/, '');

export const withEnding = (path: string, ending: string): string =>
  path.slice(0, path.length - extname(path).length) + ending;
