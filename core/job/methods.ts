import { z } from 'zod';
import { InputError } from '../data/errors.ts';
import type { MethodContext, MethodResult } from '../protect/method.ts';
import { auto } from '../protect/suppression/auto.ts';
import { benders } from '../protect/suppression/exact/benders.ts';
import { optimal } from '../protect/suppression/exact/optimal.ts';
import { threePhase } from '../protect/suppression/exact/three-phase.ts';
import type { Network } from '../protect/suppression/network/network.ts';
import { networkObjection, onNetwork } from '../protect/suppression/network/on-network.ts';
import { paths } from '../protect/suppression/network/paths.ts';
import { Suppression } from '../protect/suppression/suppression.ts';
import { strongestGuard } from '../rules/exposures.ts';
import { GUARDS, type Guard, type MarkedTable } from '../rules/marked.ts';

/** One algorithm. The job's schema, the command line's flags and the app's form all come from this. */
export interface MethodEntry<Options extends z.ZodObject = z.ZodObject> {
  readonly name: string;
  readonly algorithm: string;
  readonly title: string;
  readonly description: string;
  /** Each option needs a `title` and a `description` in its metadata. */
  readonly options: Options;
  /** Why the algorithm does not fit a table's shape, if it does not. */
  objection?(table: MarkedTable): string | undefined;
  run(table: MarkedTable, options: z.output<Options>, context: MethodContext): MethodResult;
}

const entry = <Options extends z.ZodObject>(method: MethodEntry<Options>): MethodEntry => method;

const effort = z.enum(['fast', 'normal', 'thorough']).default('normal').meta({
  title: 'Effort',
  description: 'More effort hides less. Every effort is equally safe.',
});

const guard = z
  .enum(GUARDS, { error: 'the guards are "full" and "intervals"' })
  .optional()
  .meta({ title: 'Guard', description: 'What is proved of the result. By default, the most that can be.' });

/** The guard that a job's method asks of a table. */
export function guardFor(table: MarkedTable, options: Record<string, unknown>): Guard {
  const asked = guard.parse(options.guard) ?? strongestGuard(table);
  if (asked === 'full' && strongestGuard(table) !== 'full') {
    throw new InputError(
      'The guard "full" needs to know who contributes to each cell, and this table does not say. Start from the records, or use the guard "intervals" (--guard).',
    );
  }
  return asked;
}

type Words = Pick<MethodEntry, 'algorithm' | 'title' | 'description'>;
const suppressionOptions = z.object({ effort, guard });

function suppression(words: Words, algorithm: (run: Suppression) => void): MethodEntry {
  return entry({
    name: 'suppress',
    ...words,
    options: suppressionOptions,
    run: (table, options, context) =>
      Suppression.run(table, { ...options, guard: guardFor(table, options) }, context, algorithm),
  });
}

function networkSuppression(words: Words, algorithm: (run: Suppression, network: Network) => void): MethodEntry {
  return entry({
    name: 'suppress',
    ...words,
    options: suppressionOptions,
    objection: (table) => networkObjection(words.algorithm, table),
    run: (table, options, context) =>
      onNetwork(table, { ...options, guard: guardFor(table, options) }, context, algorithm),
  });
}

/** The first entry is the default method, and a method's first entry is its default algorithm. */
export const METHODS: readonly MethodEntry[] = [
  suppression(
    {
      algorithm: 'auto',
      title: 'Hide cells',
      description: 'Hides the sensitive cells, and as little else as keeps them from being worked out.',
    },
    auto,
  ),
  suppression(
    {
      algorithm: 'optimal',
      title: 'Hide the least possible',
      description:
        'Goes on until no cheaper pattern can exist. Practical for two-way tables, and for small ones of any shape.',
    },
    optimal,
  ),
  networkSuppression(
    {
      algorithm: 'paths',
      title: 'Hide by shortest paths',
      description: "Castro's heuristic, for two-way tables with at most one hierarchy.",
    },
    paths,
  ),
  networkSuppression(
    {
      algorithm: 'three-phase',
      title: 'Hide by the three-phase method',
      description: "Carvalho and Almeida's exact method, for two-way tables with at most one hierarchy.",
    },
    threePhase,
  ),
  suppression(
    {
      algorithm: 'benders',
      title: 'Hide by stabilized Benders',
      description: "Baena, Castro and Frangioni's exact method, for tables of any shape.",
    },
    benders,
  ),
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
