// Seeded, so that a failure repeats. CELLWARD_SEED tries other cases.
export const SEED = Number(process.env.CELLWARD_SEED ?? 1);
