// Corrections, periods, templates and the settings of a source.

import type { Section } from '../../wording.ts';

export const editions = {} satisfies Section;
