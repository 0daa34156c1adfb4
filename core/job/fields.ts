// The fields that several schemas share.

import { z } from 'zod';

export const text = z.string().min(1);

export const amount = z.number().nonnegative();

export const version = z.literal(1, 'this version of Cellward reads jobs of version 1').default(1);
