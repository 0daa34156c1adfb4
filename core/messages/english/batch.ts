// Batch files, and jobs that are exported for τ-Argus.

import type { Section } from '../wording.ts';
import { syntax } from './batch/syntax.ts';

export const batch = { ...syntax } satisfies Section;
