import { dirname, isAbsolute, join } from 'node:path';
import type { z } from 'zod';
import { errorAt, inputError } from '../data/errors.ts';
import { MOST } from '../data/limits.ts';
import { type Job, jobSchema } from '../job/job.ts';
import { type NamesFiles, withFiles } from '../job/named-files.ts';
import { type RecordJob, recordJobSchema } from '../job/records.ts';
import { validated } from '../job/validated.ts';
import { message, words } from '../messages/message.ts';
import type { Files } from './files.ts';
import { readText } from './text.ts';

export const readJob = (files: Files, name: string): Promise<Job> => readAs(jobSchema, files, name);

export const readRecordJob = (files: Files, name: string): Promise<RecordJob> => readAs(recordJobSchema, files, name);

/** The files that a job names are relative to the job's folder. */
async function readAs<AnyJob extends NamesFiles>(
  schema: z.ZodType<AnyJob>,
  files: Files,
  name: string,
): Promise<AnyJob> {
  const job = await readJsonFile(schema, files, name);
  return withFiles(job, (file) => (isAbsolute(file) ? file : join(dirname(name), file)));
}

export async function readJsonFile<Value>(schema: z.ZodType<Value>, files: Files, name: string): Promise<Value> {
  let text = '';
  for await (const piece of readText(files, name)) {
    text += piece;
    if (text.length > MOST.jobCharacters)
      throw inputError('job-file.too-long', { file: name, most: MOST.jobCharacters });
  }
  try {
    return validated(schema, JSON.parse(text), (path) => words('job-file.place', { file: name, path }));
  } catch (error) {
    throw parsingError(error, name, text);
  }
}

/** Turns an error from parsing a job into an `InputError`. Any other error is returned unchanged. */
function parsingError(error: unknown, file: string, text: string): unknown {
  if (error instanceof RangeError) return inputError('job-file.too-deep', { file });
  if (!(error instanceof SyntaxError)) return error;
  // V8 gives the position only in its text, and not for every fault.
  const position = Number(/position (\d+)/.exec(error.message)?.[1] ?? Number.NaN);
  if (Number.isNaN(position)) return inputError('job-file.not-json', { file });
  return errorAt(file, text.slice(0, position).split('\n').length, message('job-file.line-not-json'));
}

export function jobText(job: NamesFiles): string {
  return `${JSON.stringify(job, null, 2)}\n`;
}
