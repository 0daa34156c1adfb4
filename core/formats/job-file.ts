import { dirname, isAbsolute, join } from 'node:path';
import { errorAt, InputError } from '../data/errors.ts';
import { type Job, parseJob, withFiles } from '../job/job.ts';
import type { Files } from './files.ts';
import { readText } from './text.ts';

/** A job file. The files that it names are relative to its own folder. */
export async function readJob(files: Files, name: string): Promise<Job> {
  const text = (await Array.fromAsync(readText(files, name))).join('');
  let job: Job;
  try {
    job = parseJob(JSON.parse(text), name);
  } catch (error) {
    if (error instanceof RangeError)
      throw new InputError(`${name} is nested too deeply to be a job. Check that this is the right file.`);
    if (!(error instanceof SyntaxError)) throw error;
    const position = Number(/position (\d+)/.exec(error.message)?.[1] ?? Number.NaN);
    const remedy = 'Check its commas, quotes and brackets.';
    if (Number.isNaN(position)) throw new InputError(`${name} is not valid JSON. ${remedy}`);
    throw errorAt(name, text.slice(0, position).split('\n').length, `this is not valid JSON. ${remedy}`);
  }
  return withFiles(job, (file) => (isAbsolute(file) ? file : join(dirname(name), file)));
}

export function jobText(job: Job): string {
  return `${JSON.stringify(job, null, 2)}\n`;
}
