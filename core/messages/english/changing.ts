// Adjustment and rounding.

import type { Section } from '../wording.ts';

export const changing = {} satisfies Section;
