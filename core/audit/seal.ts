/** Whoever holds this can make a release. The import rules keep it within `core/audit`. */
export const SEAL = Symbol('sealed by the audit');
