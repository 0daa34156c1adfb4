// The command line.

import type { Section } from '../wording.ts';

export const commands = {} satisfies Section;
