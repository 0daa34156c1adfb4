import * as fc from 'fast-check';
import { setTestHome } from './home.js';
import { SEED } from './seed.js';

fc.configureGlobal({ seed: SEED });
setTestHome();
