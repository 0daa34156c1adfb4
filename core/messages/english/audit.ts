// What the audit can find wrong with a claim.

import type { Section } from '../wording.ts';

export const audit = {} satisfies Section;
