// The application: what its core and its window tell the user.

import type { Section } from '../wording.ts';
import { editions } from './application/editions.ts';
import { edits } from './application/edits.ts';
import { publication } from './application/publication.ts';
import { releasing } from './application/releasing.ts';
import { requests } from './application/requests.ts';
import { states } from './application/states.ts';
import { workspace } from './application/workspace.ts';

export const application = {
  ...editions,
  ...edits,
  ...publication,
  ...releasing,
  ...requests,
  ...states,
  ...workspace,
} satisfies Section;
