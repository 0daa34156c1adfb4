/**
 * Why a solve ended, in the same words for every solver. `limit` is any end without a proof: a limit on nodes, pivots or
 * time, a request to stop, or numerical failure. The status does not say whether there is a point to use.
 */
export type SolveStatus = 'optimal' | 'infeasible' | 'unbounded' | 'limit';
