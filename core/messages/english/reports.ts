// Verdicts, reports, and the words that go with a published table.

import type { Section } from '../wording.ts';

export const reports = {} satisfies Section;
