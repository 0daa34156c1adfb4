// What every command does about the files that it reads and writes.

import { InputError } from '../data/errors.ts';
import { type Files, watchedFiles } from '../formats/files.ts';
import { checkOutputs, type Output } from '../formats/output.ts';

export interface Paths {
  /** The job's own file, so that no output replaces it. */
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

export function checkEnding(path: string | undefined, endings: string[], what: string): void {
  if (path === undefined || endings.some((ending) => path.toLowerCase().endsWith(ending))) return;
  throw new InputError(
    `Cannot tell in which form to write ${path}. End the name of ${what} in ${endings.join(' or ')}.`,
  );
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
