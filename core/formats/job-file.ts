import { dirname, isAbsolute, join } from 'node:path';
import type { z } from 'zod';
import { errorAt, InputError } from '../data/errors.ts';
import { MOST } from '../data/limits.ts';
import { type Job, jobSchema } from '../job/job.ts';
import { type NamesFiles, withFiles } from '../job/named-files.ts';
import { type RecordJob, recordJobSchema } from '../job/records.ts';
import { validated } from '../job/validated.ts';
import { counted } from '../messages/phrases.ts';
import type { Files } from './files.ts';
import { readText } from './text.ts';

export const readJob = (files: Files, name: string): Promise<Job> => readAs(jobSchema, files, name);

export const readRecordJob = (files: Files, name: string): Promise<RecordJob> => readAs(recordJobSchema, files, name);

/** The files that a job names are relative to its own folder. */
async function readAs<Own extends NamesFiles>(schema: z.ZodType<Own>, files: Files, name: string): Promise<Own> {
  let text = '';
  for await (const piece of readText(files, name)) {
    text += piece;
    if (text.length > MOST.jobCharacters)
      throw new InputError(
        `${name} is longer than a job's limit of ${counted(MOST.jobCharacters, 'character')}. Check that this is the right file.`,
      );
  }
  let job: Own;
  try {
    job = validated(schema, JSON.parse(text), (path) => (path ? `${name}, at ${path}` : name));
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

export function jobText(job: NamesFiles): string {
  return `${JSON.stringify(job, null, 2)}\n`;
}
