// Releases and previews from the window.

import type { Section } from '../../wording.ts';

export const releasing = {} satisfies Section;
