// A binary file is converted to tab-separated text, so that every reader of text can read it too.

import type { Files } from '../files.ts';
import { BINARY_FORMATS } from './formats.ts';
import type { Converted } from './values.ts';

type KnownFormat = (typeof BINARY_FORMATS)[number];

const PIECE_BYTES = 1 << 18;

async function formatOf(files: Files, name: string): Promise<KnownFormat | undefined> {
  for await (const bytes of files.read(name)) {
    const startsWith = (signature: string) => String.fromCharCode(...bytes.subarray(0, signature.length)) === signature;
    return BINARY_FORMATS.find(({ signatures }) => signatures.some(startsWith));
  }
  return undefined;
}

/** The name of a file's binary format, or undefined if the file may be text. */
export async function binaryKind(files: Files, name: string): Promise<KnownFormat['name'] | undefined> {
  return (await formatOf(files, name))?.name;
}

/** Returns `files` itself if the named file is text. Otherwise it returns files in which that one reads as UTF-8 text. */
export async function asText(
  files: Files,
  name: string,
  sheet?: string,
): Promise<Files & Pick<Converted, 'mergedFrom'>> {
  const format = await formatOf(files, name);
  if (!format) return files;
  const { pieces, mergedFrom } = await format.read(files, name, sheet);
  return {
    mergedFrom,
    locate: (mentioned, beside) => files.locate(mentioned, beside),
    async *read(other) {
      if (other !== name) yield* files.read(other);
      else
        for (const piece of pieces)
          for (let at = 0; at < piece.length; at += PIECE_BYTES) yield piece.subarray(at, at + PIECE_BYTES);
    },
  };
}
