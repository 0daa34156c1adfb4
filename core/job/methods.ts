import { z } from 'zod';
import type { MethodContext, MethodResult } from '../protect/method.ts';
import { suppressAuto } from '../protect/suppression/auto.ts';
import type { Table } from '../table/table.ts';

/** One algorithm. The job's schema, the command line's flags and the app's form all come from this. */
export interface MethodEntry<Options extends z.ZodObject = z.ZodObject> {
  readonly name: string;
  readonly algorithm: string;
  readonly title: string;
  readonly description: string;
  /** Each option needs a `title` and a `description` in its metadata. */
  readonly options: Options;
  /** Why the algorithm does not fit a table's shape, if it does not. */
  objection?(table: Table): string | undefined;
  run(table: Table, options: z.output<Options>, context: MethodContext): MethodResult;
}

const entry = <Options extends z.ZodObject>(method: MethodEntry<Options>): MethodEntry => method;

const effort = z.enum(['fast', 'normal', 'thorough']).default('normal').meta({
  title: 'Effort',
  description: 'More effort hides less. Every effort is equally safe.',
});

const guard = z
  .enum(['intervals'], { error: 'this version proves only the guard "intervals"' })
  .optional()
  .meta({ title: 'Guard', description: 'What is proved of the result. By default, the most that can be.' });

/** The first entry is the default method, and a method's first entry is its default algorithm. */
export const METHODS: readonly MethodEntry[] = [
  entry({
    name: 'suppress',
    algorithm: 'auto',
    title: 'Hide cells',
    description: 'Hides the sensitive cells, and as little else as keeps them from being worked out.',
    options: z.object({ effort, guard }),
    run: (table, options, context) => suppressAuto(table.problem, options, context),
  }),
];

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

export function findMethod(name: unknown = METHODS[0].name, algorithm?: unknown): MethodEntry | undefined {
  return METHODS.find((method) => method.name === name && (algorithm === undefined || method.algorithm === algorithm));
}

/** An option as a form or a help text needs it. */
export interface OptionInfo {
  readonly key: string;
  readonly title: string;
  readonly description: string;
  readonly type: 'choice' | 'number' | 'boolean' | 'text';
  readonly choices?: string[];
  readonly default?: unknown;
}

export function describeOptions(options: z.ZodObject): OptionInfo[] {
  return Object.entries(z.toJSONSchema(options).properties ?? {}).map(([key, property]) => {
    const {
      title = key,
      description = '',
      type,
      enum: choices,
      default: fallback,
    } = property as z.core.JSONSchema.BaseSchema;
    const kind = choices ? 'choice' : type === 'boolean' ? 'boolean' : type === 'string' ? 'text' : 'number';
    return { key, title, description, type: kind, ...(choices && { choices: choices.map(String) }), default: fallback };
  });
}
