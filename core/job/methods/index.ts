import { z } from 'zod';
import type { MarkedTable } from '../../rules/marked.ts';
import type { MethodName, Standard } from '../../rules/standard.ts';
import { ADJUSTMENT } from './adjustment.ts';
import type { MethodEntry, Words } from './entry.ts';
import { INTERVALS } from './intervals.ts';
import { ROUNDING } from './rounding.ts';
import { SUPPRESSION } from './suppression.ts';

export { guardFor, type MethodEntry } from './entry.ts';

/** The first entry is the default method, and a method's first entry is its default algorithm. */
export const METHODS: readonly MethodEntry[] = [...SUPPRESSION, ...ADJUSTMENT, ...ROUNDING, ...INTERVALS];

export const METHOD_TITLES: Record<MethodName, string> = {
  suppress: 'Hide cells',
  cta: 'Adjust values',
  round: 'Round values',
  interval: 'Publish intervals',
};

export function standardFor(table: MarkedTable, method: { name: string; algorithm: string }): Standard {
  return (findMethod(method.name, method.algorithm) as MethodEntry).standard(table, method);
}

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
  /** Words for the choices that are not words themselves, and for a number that is left out. */
  readonly labels?: Record<string, string> | undefined;
  readonly placeholder?: string | undefined;
  readonly default?: unknown;
  /** A form shows it only when asked. */
  readonly isExpert?: boolean | undefined;
}

export function describeOptions(options: z.ZodObject): OptionInfo[] {
  return Object.entries(z.toJSONSchema(options).properties ?? {}).map(([key, property]) => {
    const {
      title = key,
      description = '',
      type,
      enum: choices,
      default: fallback,
      labels,
      placeholder,
      isExpert,
    } = property as z.core.JSONSchema.BaseSchema & Pick<OptionInfo, 'labels' | 'placeholder' | 'isExpert'>;
    const kind = choices ? 'choice' : type === 'boolean' ? 'boolean' : type === 'string' ? 'text' : 'number';
    return {
      key,
      title,
      description,
      type: kind,
      ...(choices && { choices: choices.map(String) }),
      default: fallback,
      labels,
      placeholder,
      isExpert,
    };
  });
}

/** A list of methods as a form needs it. */
export function describeMethods<Name extends string>(
  methods: readonly (Words & { name: Name; options: z.ZodObject })[],
  families: Record<Name, string>,
) {
  return methods.map(({ name, algorithm, title, description, options }) => ({
    name: name as string,
    algorithm,
    title,
    description,
    family: families[name],
    options: [options, LIMITS.pick({ timeLimit: true })].flatMap(describeOptions),
  }));
}
