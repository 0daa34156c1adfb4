// The schemas of the fields that many operations' inputs share.

import { resolve } from 'node:path';
import { z } from 'zod';

export const id = z.int();
export const index = z.int().nonnegative();
export const name = z.string().trim().min(1, 'it cannot be empty').max(200);

export const outputPath = z
  .string()
  .min(1)
  .transform((text) => resolve(text));
