import { indicesWhere, picked, type SparseMatrix, type SparseVector } from '../sparse.ts';

/** The entries are small whole numbers, or near that, so what is left below this is rounding error. */
const DUST = 1e-9;

/** The equations matrix·x = rhs that earlier ones do not imply, by Gaussian elimination. It suits a few thousand. */
export function independentRows(matrix: SparseMatrix, rhs: Float64Array): Int32Array {
  const { starts, columns, values, columnCount } = matrix;
  const basis: (SparseVector & { pivot: number; rhs: number })[] = [];
  const rest = new Float64Array(columnCount);
  return indicesWhere(matrix.rowCount, (row) => {
    let right = rhs[row];
    rest.fill(0);
    for (let k = starts[row]; k < starts[row + 1]; k++) rest[columns[k]] = values[k];
    for (const { pivot, indices, values: own, rhs: ownRight } of basis) {
      const factor = rest[pivot];
      if (Math.abs(factor) < DUST) continue;
      for (let i = 0; i < indices.length; i++) rest[indices[i]] -= factor * own[i];
      right -= factor * ownRight;
    }
    const indices = indicesWhere(columnCount, (j) => Math.abs(rest[j]) > DUST);
    // One that contradicts the others stays, for a solver to find.
    if (indices.length === 0) return Math.abs(right) > 1e-6;
    const pivot = indices.reduce((best, j) => (Math.abs(rest[j]) > Math.abs(rest[best]) ? j : best));
    const size = rest[pivot];
    return basis.push({ pivot, indices, values: picked(rest, indices).map((own) => own / size), rhs: right / size });
  });
}
