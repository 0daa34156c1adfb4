// The algorithms that group records.

import type { Section } from '../wording.ts';

export const grouping = {} satisfies Section;
