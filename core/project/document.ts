import { z } from 'zod';
import { inputSchema, type Job, jobSchema } from '../job/job.ts';

/** What a column is for. A `count` column makes each row a cell of a ready-made table, not a record. */
export const ROLES = ['code', 'amount', 'contributor', 'count', 'largest', 'unused'] as const;
export type Role = (typeof ROLES)[number];

export const datasetSchema = z.strictObject({
  id: z.int(),
  name: z.string(),
  input: inputSchema,
  /** The stored files that its tables may name. */
  files: z.array(z.strictObject({ name: z.string(), id: z.int() })),
  /** Roles that the user chose over the detected ones. */
  roles: z.array(z.strictObject({ column: z.string(), role: z.enum(ROLES) })),
});

/** A job without its input, which the dataset supplies. */
export const settingsSchema = jobSchema.omit({ version: true, input: true });

export const documentSchema = z.strictObject({
  datasets: z.array(datasetSchema),
  tables: z.array(z.strictObject({ id: z.int(), name: z.string(), dataset: z.int(), settings: settingsSchema })),
});

/** Everything that the user edits. Each edit stores a whole one, so undo is a step back. */
export type ProjectDocument = z.output<typeof documentSchema>;
export type DatasetEntry = ProjectDocument['datasets'][number];
export type TableEntry = ProjectDocument['tables'][number];
export type Settings = TableEntry['settings'];

export function jobOf(dataset: DatasetEntry, settings: Settings): Job {
  return { version: 1, input: dataset.input, ...settings };
}
