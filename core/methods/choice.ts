// A job's choice among a list of methods.

import { z } from 'zod';
import { words } from '../messages/message.ts';

/** Options that every method takes. */
export const LIMITS = z.object({
  timeLimit: z.number().positive().optional().meta({
    title: 'Time limit (seconds)',
    description: 'Seconds after which the best safe result so far is kept.',
  }),
  workLimit: z.int().nonnegative().optional().meta({
    title: 'Work limit',
    description: 'Replays a run that was ended early: the work figure in its report.',
  }),
});

export type MethodChoice = { name: string; algorithm: string; [option: string]: unknown } & z.output<typeof LIMITS>;

/** The options differ from method to method, so the method is looked up first, and its schema then checks them. */
export function methodSchemaOf(methods: readonly { name: string; algorithm: string; options: z.ZodObject }[]) {
  return z
    .record(z.string(), z.unknown())
    .transform(({ name = methods[0].name, algorithm, ...options }, context): MethodChoice => {
      const family = methods.filter((other) => other.name === name);
      const method = family.find((other) => algorithm === undefined || other.algorithm === algorithm);
      if (!method) {
        const [key, asked, known] =
          family.length > 0 ? (['algorithm', algorithm, family] as const) : (['name', name, methods] as const);
        const choices = [...new Set(known.map((other) => other[key]))];
        const message = words('job.unknown-choice', { asked: String(asked), choices });
        context.addIssue({ code: 'custom', path: [key], message });
        return z.NEVER;
      }
      const parsed = z.strictObject({ ...method.options.shape, ...LIMITS.shape }).safeParse(options);
      for (const { path, message } of parsed.error?.issues ?? []) context.addIssue({ code: 'custom', path, message });
      return { name: method.name, algorithm: method.algorithm, ...parsed.data };
    });
}

/** The `method` of a job, which may be left out. */
export const asMethodKey = (schema: ReturnType<typeof methodSchemaOf>) =>
  schema
    .prefault({})
    .describe(
      "`name`, `algorithm`, and the method's flags without their dashes, such as `timeLimit` for `--time-limit`",
    );
