// Jobs and their options.

import type { Section } from '../wording.ts';

export const jobs = {} satisfies Section;
