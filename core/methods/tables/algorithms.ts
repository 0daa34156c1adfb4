// Every algorithm for tables in one flat list, which is how jobs, flags and the library choose among them.

import type { z } from 'zod';
import { say } from '../../messages/message.ts';
import type { MethodName } from '../../rules/claim.ts';
import type { MarkedTable } from '../../rules/marked.ts';
import type { TableAlgorithm, TableMethod } from './entry.ts';
import { objectionTo, TABLE_METHODS } from './index.ts';

export interface MethodEntry
  extends Omit<TableAlgorithm<Record<string, unknown>>, 'objection'>,
    Pick<TableMethod, 'standard' | 'model'> {
  readonly name: MethodName;
  readonly options: z.ZodObject;
  /** Why the algorithm does not fit a table, if it does not. */
  objection?(table: MarkedTable): string | undefined;
}

/** The first entry is the default method, and a method's first entry is its default algorithm. */
export const METHODS: readonly MethodEntry[] = TABLE_METHODS.flatMap((method) =>
  method.algorithms.map((algorithm) => ({
    ...algorithm,
    name: method.name,
    options: method.options,
    standard: method.standard,
    ...(method.model && { model: method.model }),
    objection(table: MarkedTable) {
      const objection = objectionTo(method, table) ?? algorithm.objection?.(table);
      return objection && say(objection);
    },
  })),
);

export function findMethod(name: unknown = METHODS[0].name, algorithm?: unknown): MethodEntry | undefined {
  return METHODS.find((method) => method.name === name && (algorithm === undefined || method.algorithm === algorithm));
}
