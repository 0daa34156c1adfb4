// Batch files, and jobs that are exported for τ-Argus.

import type { Section } from '../wording.ts';

export const batch = {} satisfies Section;
