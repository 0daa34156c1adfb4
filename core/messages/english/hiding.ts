// Suppression and interval protection.

import type { Section } from '../wording.ts';

export const hiding = {} satisfies Section;
