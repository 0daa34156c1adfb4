// The application: what its core and its window tell the user.

import type { Section } from '../wording.ts';
import { edits } from './application/edits.ts';
import { requests } from './application/requests.ts';
import { states } from './application/states.ts';
import { workspace } from './application/workspace.ts';

export const application = { ...edits, ...requests, ...states, ...workspace } satisfies Section;
