// What every command does about the files that it reads and writes.

import { inputError } from '../data/errors.ts';
import { type Files, watchedFiles } from '../formats/files.ts';
import { checkOutputs, type Output } from '../formats/output.ts';
import type { OutputKind } from '../messages/english/files/disk.ts';

export interface Paths {
  /** The file that the job was read from, so that no output replaces it. */
  readonly job?: string | undefined;
  readonly report?: string | undefined;
}

/** Refuses outputs that would replace the inputs, or any other file that `read` reads on the way. */
export async function withOutputsChecked<Result>(
  outputs: (string | undefined)[],
  known: (string | undefined)[],
  read: (files: Files) => Promise<Result>,
): Promise<Result> {
  const paths = outputs.filter((path) => path !== undefined);
  const inputs = new Set(known.filter((path) => path !== undefined));
  await checkOutputs(paths, [...inputs]);
  const result = await read(watchedFiles(inputs));
  await checkOutputs(paths, [...inputs]);
  return result;
}

export function checkEnding(path: string | undefined, endings: string[], kind: OutputKind): void {
  if (path === undefined || endings.some((ending) => path.toLowerCase().endsWith(ending))) return;
  throw inputError('output.unknown-ending', { path, kind, endings });
}

export function reportOutputs<Report>(
  report: Report,
  path: string | undefined,
  asHtml: (report: Report) => string,
): Output[] {
  if (path === undefined) return [];
  return [
    {
      path,
      content: [/\.html$/i.test(path) ? asHtml(report) : `${JSON.stringify(report, null, 2)}\n`],
      confidential: true,
    },
  ];
}
