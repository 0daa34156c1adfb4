// Each new project draws a secret of its own, and its patterns differ with that. Loaded into a core's process, this
// makes every such secret the same, so that a test of the window repeats.
import crypto from 'node:crypto';
import { syncBuiltinESMExports } from 'node:module';
import { SECRET_BYTES } from '../../core/system/secret.ts';

const { randomBytes } = crypto;
crypto.randomBytes = (size, ...rest) => (size === SECRET_BYTES ? Buffer.alloc(size, 7) : randomBytes(size, ...rest));
syncBuiltinESMExports();
