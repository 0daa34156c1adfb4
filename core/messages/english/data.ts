// Columns, hierarchies, tabulation and linking.

import type { Section } from '../wording.ts';

export const data = {} satisfies Section;
