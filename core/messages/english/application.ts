// The window: its projects, edits and exports.

import type { Section } from '../wording.ts';

export const application = {} satisfies Section;
