// Measures, filters and decisions in the window.

import type { Section } from '../../wording.ts';

export const publication = {} satisfies Section;
