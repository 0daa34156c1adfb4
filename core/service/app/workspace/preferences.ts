import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { z } from 'zod';
import { homeFolder } from '../../../system/home.ts';

/** A small JSON file in Cellward's own folder. One that is lost or damaged gives the defaults. */
export class PreferenceFile<Schema extends z.ZodType> {
  value: z.output<Schema>;
  readonly #path: string;

  /** `schema` must accept `{}`. */
  constructor(name: string, schema: Schema) {
    this.#path = join(homeFolder(), name);
    try {
      this.value = schema.parse(JSON.parse(readFileSync(this.#path, 'utf8')));
    } catch {
      this.value = schema.parse({});
    }
  }

  save(value: z.output<Schema>): void {
    this.value = value;
    try {
      mkdirSync(dirname(this.#path), { recursive: true, mode: 0o700 });
      writeFileSync(this.#path, JSON.stringify(value), { mode: 0o600 });
    } catch {
      // A read-only profile must not stop the work: the preference then lasts until closing.
    }
  }
}

export const themeSchema = z.enum(['system', 'light', 'dark']);
export const preferencesSchema = z.object({
  recent: z.array(z.string()).default([]),
  /** Where data were last imported from. */
  dataFolder: z.string().optional(),
  theme: themeSchema.default('system'),
});
