// The fields that several schemas share.

import { z } from 'zod';
import { words } from '../messages/message.ts';

export const text = z.string().min(1);

export const amount = z.number().nonnegative();

export const version = z.literal(1, words('job.other-version')).default(1);
