// τ-Argus's metadata, hierarchies, rules and a priori files.

import type { Section } from '../wording.ts';

export const argus = {} satisfies Section;
