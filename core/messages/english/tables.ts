// Building, protecting and auditing tables.

import type { Section } from '../wording.ts';

export const tables = {} satisfies Section;
