// Files of records, and their risk.

import type { Section } from '../wording.ts';

export const records = {} satisfies Section;
