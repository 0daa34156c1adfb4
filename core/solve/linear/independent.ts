import { indicesWhere, picked, type SparseMatrix, type SparseVector } from '../sparse.ts';
import { CONTRADICTION, ELIMINATION_ZERO } from './tuning.ts';

/**
 * The equations of matrix·x = rhs that the earlier ones do not imply, found by Gaussian elimination. Each row is
 * reduced as a dense vector, so this suits up to a few thousand equations.
 */
export function independentRows(matrix: SparseMatrix, rhs: Float64Array): Int32Array {
  const { starts, columns, values, columnCount } = matrix;
  const basis: (SparseVector & { pivot: number; rhs: number })[] = [];
  const reduced = new Float64Array(columnCount);
  return indicesWhere(matrix.rowCount, (row) => {
    let reducedRhs = rhs[row];
    if (starts[row] === starts[row + 1]) return Math.abs(reducedRhs) > CONTRADICTION;
    reduced.fill(0);
    for (let k = starts[row]; k < starts[row + 1]; k++) reduced[columns[k]] = values[k];
    for (const { pivot, indices, values: coefficients, rhs: basisRhs } of basis) {
      const factor = reduced[pivot];
      if (Math.abs(factor) < ELIMINATION_ZERO) continue;
      for (let i = 0; i < indices.length; i++) reduced[indices[i]] -= factor * coefficients[i];
      reducedRhs -= factor * basisRhs;
    }
    const indices = indicesWhere(columnCount, (j) => Math.abs(reduced[j]) > ELIMINATION_ZERO);
    // An equation that contradicts the others is kept, so that a solver still finds the system infeasible.
    if (indices.length === 0) return Math.abs(reducedRhs) > CONTRADICTION;
    const pivot = indices.reduce((best, j) => (Math.abs(reduced[j]) > Math.abs(reduced[best]) ? j : best));
    const pivotValue = reduced[pivot];
    const coefficients = picked(reduced, indices).map((coefficient) => coefficient / pivotValue);
    basis.push({ pivot, indices, values: coefficients, rhs: reducedRhs / pivotValue });
    return true;
  });
}
