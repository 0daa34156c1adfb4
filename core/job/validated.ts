import { z } from 'zod';
import { inputError } from '../data/errors.ts';

/** `place` turns the path of a faulty entry into the words by which the user knows it. */
export function validated<Schema extends z.ZodType>(
  schema: Schema,
  draft: unknown,
  place: (path: string) => string,
): z.output<Schema> {
  const parsed = schema.safeParse(draft);
  if (parsed.success) return parsed.data;
  const { path, message } = parsed.error.issues[0];
  throw inputError('job.invalid', { place: place(z.core.toDotPath(path)), fault: message });
}
