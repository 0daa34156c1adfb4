// The project file.

import type { Section } from '../wording.ts';

export const project = {} satisfies Section;
