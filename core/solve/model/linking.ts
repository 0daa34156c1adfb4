// Finds a block-angular structure in equations of the form total = Σ parts, for the solver of Castro, "An interior-point
// approach for primal block-angular problems".
import { Direct } from '../linear/direct.ts';
import { indicesWhere, type SparseMatrix, selectRows } from '../sparse.ts';
import { ASSUMED_GRADIENT_STEPS, MOST_FAMILIES } from './tuning.ts';

/**
 * Divides the rows into families in which a variable is a part at most once, and a total at most once. In a table, that makes
 * one family of the lines along each dimension.
 */
export function familiesOf(
  { rowCount, columnCount, starts, columns }: SparseMatrix,
  totalOf: Int32Array,
): Uint8Array[] {
  const families: Uint8Array[] = [];
  let left = indicesWhere(rowCount, () => true);
  while (left.length > 0 && families.length < MOST_FAMILIES) {
    const family = new Uint8Array(rowCount);
    const taken = new Uint8Array(2 * columnCount);
    for (const row of left) {
      const roleAt = (k: number) => 2 * columns[k] + Number(columns[k] === totalOf[row]);
      let k = starts[row];
      while (k < starts[row + 1] && !taken[roleAt(k)]) k++;
      if (k < starts[row + 1]) continue;
      for (k = starts[row]; k < starts[row + 1]; k++) taken[roleAt(k)] = 1;
      family[row] = 1;
    }
    families.push(family);
    left = left.filter((row) => !family[row]);
  }
  return families;
}

/**
 * Taking one family out as the linking rows leaves a block for each slice of the table. This finds the family that leaves
 * the least work, counted as one factorization and a typical number of steps of conjugate gradients.
 */
export function bestLinking(matrix: SparseMatrix, totalOf: Int32Array, families: Uint8Array[]): Uint8Array | undefined {
  if (families.length < 2) return undefined;
  const works = families.map((family) => {
    const isTotal = new Uint8Array(matrix.columnCount);
    const links = indicesWhere(matrix.rowCount, (row) => family[row]);
    for (const row of links) isTotal[totalOf[row]] = 1;
    const inSlices = indicesWhere(matrix.rowCount, (row) => !family[row] && !isTotal[totalOf[row]]);
    const blocks = new Direct(selectRows(matrix, inSlices), () => false);
    return blocks.updateWork + ASSUMED_GRADIENT_STEPS * (blocks.solveWork + 20 * links.length);
  });
  return families[works.indexOf(Math.min(...works))];
}
