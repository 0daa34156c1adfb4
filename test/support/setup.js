import * as fc from 'fast-check';

// Seeded, so that a failure repeats. CELLWARD_SEED tries other cases.
fc.configureGlobal({ seed: Number(process.env.CELLWARD_SEED ?? 1) });
