// Reading and writing files of data, problems and models.

import type { Section } from '../wording.ts';

export const files = {} satisfies Section;
