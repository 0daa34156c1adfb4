// The schemas of the fields that many operations' inputs share.

import { resolve } from 'node:path';
import { z } from 'zod';
import { words } from '../../messages/message.ts';

export const id = z.int();
export const index = z.int().nonnegative();
export const name = z.string().trim().min(1, words('request.empty-name')).max(200);

export const outputPath = z
  .string()
  .min(1)
  .transform((text) => resolve(text));
