// A decision on a cell, in a form that does not depend on any publication's dimensions.

import { z } from 'zod';
import { overrideSchema } from '../job/table.ts';

export const decisionSchema = overrideSchema.omit({ cell: true }).extend({
  /** The cell's code in each column in which it is not the total. */
  at: z.array(z.strictObject({ column: z.string(), code: z.string() })),
  /** The text of the filter of the cell's table, if it has one. */
  filter: z.string().optional(),
  /**
   * For a decision about one measure: a hash of what the cell's figure was made of. Two publications may use one code for
   * different groups, and a cell that is safe in one need not be safe in the other.
   */
  basis: z.string().optional(),
});

export type Decision = z.output<typeof decisionSchema>;

/** A publication's decisions whose cells are in none of its tables just now. They are no part of its job. */
export const waitingSchema = z.array(decisionSchema).optional();
