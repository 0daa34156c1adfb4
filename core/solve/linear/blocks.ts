import { addTo, indicesWhere, picked, type SparseMatrix, selectRows, times, timesTransposed } from '../sparse.ts';
import { conjugateGradients } from './conjugate-gradients.ts';
import { Direct } from './direct.ts';
import type { NormalEquations } from './normal.ts';
import { Product } from './product.ts';

export interface BlockOptions {
  /** Further terms of the power series that preconditions. Each costs as much as a step. */
  readonly seriesTerms?: number | undefined;
  /** Changes to the general back end once that would be quicker. */
  readonly mayGiveUp?: boolean | undefined;
  readonly shouldStop: () => boolean;
}

const MOST_STEPS = 2000;
/** After so many steps for one Θ, it is worth finding out what the general back end would cost. */
const STEPS_BEFORE_ASKING = 150;

/** A matrix's rows, divided into those of independent blocks and those that link them. */
export class Split {
  readonly blockRows: Int32Array;
  readonly linkingRows: Int32Array;
  readonly blocks: SparseMatrix;
  readonly links: SparseMatrix;

  constructor(matrix: SparseMatrix, linking: Uint8Array | undefined) {
    this.blockRows = indicesWhere(matrix.rowCount, (row) => !linking?.[row]);
    this.linkingRows = indicesWhere(matrix.rowCount, (row) => linking?.[row]);
    this.blocks = selectRows(matrix, this.blockRows);
    this.links = selectRows(matrix, this.linkingRows);
  }

  parts(all: Float64Array): Float64Array[] {
    return [this.blockRows, this.linkingRows].map((rows) => picked(all, rows));
  }

  whole(ofBlocks: Float64Array, ofLinks: Float64Array): Float64Array {
    const all = new Float64Array(ofBlocks.length + ofLinks.length);
    for (let i = 0; i < ofBlocks.length; i++) all[this.blockRows[i]] = ofBlocks[i];
    for (let i = 0; i < ofLinks.length; i++) all[this.linkingRows[i]] = ofLinks[i];
    return all;
  }
}

/**
 * Castro, "A specialized interior-point algorithm for multicommodity network flows" and "An interior-point approach for primal
 * block-angular problems". With A·Θ·Aᵀ = [B C; Cᵀ D], B falls into one small factor for each block, and conjugate gradients
 * solve with the Schur complement D − Cᵀ·B⁻¹·C. They stop on the residual, not on the papers' angle: that is the table's additivity.
 */
export class Blocks implements NormalEquations {
  innerSteps = 0;
  readonly #matrix: SparseMatrix;
  readonly #options: BlockOptions;
  readonly #split: Split;
  readonly #b: Direct;
  readonly #c: Product;
  readonly #d: Direct;
  readonly #inBlocks: Float64Array;
  #work = 0;
  /** When Θ last changed. */
  #then = { work: 0, steps: 0, theta: new Float64Array() as Float64Array, shift: 0 };
  #general: Direct | undefined;
  #hasGivenUp = false;

  constructor(matrix: SparseMatrix, linking: Uint8Array | undefined, options: BlockOptions) {
    this.#matrix = matrix;
    this.#options = options;
    this.#split = new Split(matrix, linking);
    this.#b = new Direct(this.#split.blocks, options.shouldStop);
    this.#c = new Product(this.#split.blocks, this.#split.links);
    this.#d = new Direct(this.#split.links, options.shouldStop);
    this.#inBlocks = new Float64Array(this.#split.blockRows.length);
  }

  get updateWork(): number {
    return this.#b.updateWork + 2 * this.#c.work + this.#d.updateWork;
  }

  get work(): number {
    return this.#work + this.#b.work + this.#d.work + (this.#general?.work ?? 0);
  }

  update(theta: Float64Array, shift: number): void {
    this.#then = { work: this.work, steps: this.innerSteps, theta, shift };
    for (const part of this.#hasGivenUp ? [this.#general] : [this.#b, this.#c, this.#d]) part?.update(theta, shift);
    if (!this.#hasGivenUp) this.#work += 2 * this.#c.work;
  }

  solve(rhs: Float64Array, tolerance: number): Float64Array {
    if (this.#hasGivenUp && this.#general) return this.#general.solve(rhs, tolerance);
    const { matrix: c } = this.#c;
    const [first, second] = this.#split.parts(rhs);
    const spare = new Float64Array(second.length);
    addTo(second, -1, timesTransposed(c, this.#b.solve(first, tolerance), spare));
    const { x, steps } = conjugateGradients(second, {
      multiply: (v, into) => {
        this.#d.multiply(v, into);
        addTo(into, -1, this.#throughBlocks(v, spare));
      },
      precondition: (v, into) => {
        this.#d.divide(v, into);
        for (let term = 0; term < (this.#options.seriesTerms ?? 0); term++) {
          addTo(this.#throughBlocks(into, spare), 1, v);
          this.#d.divide(spare, into);
        }
      },
      tolerance,
      goesOn: (steps) => steps < MOST_STEPS && !this.#options.shouldStop() && !this.#givesUp(steps),
    });
    this.innerSteps += steps;
    if (this.#hasGivenUp) {
      this.update(this.#then.theta, this.#then.shift);
      return this.solve(rhs, tolerance);
    }
    addTo(first, -1, times(c, x));
    return this.#split.whole(this.#b.solve(first, tolerance), x);
  }

  /** Cᵀ·B⁻¹·C·v */
  #throughBlocks(v: Float64Array, into: Float64Array): Float64Array {
    const { matrix: c } = this.#c;
    this.#b.divide(times(c, v, this.#inBlocks), this.#inBlocks);
    this.#work += 2 * c.values.length + 10 * v.length;
    return timesTransposed(c, this.#inBlocks, into);
  }

  /** The steps only grow harder toward the optimum, so once they cost more than a factorization there is no way back. */
  #givesUp(steps: number): boolean {
    if (!this.#options.mayGiveUp || this.innerSteps + steps - this.#then.steps < STEPS_BEFORE_ASKING) return false;
    this.#general ??= new Direct(this.#matrix, this.#options.shouldStop);
    this.#hasGivenUp = this.work - this.#then.work > this.#general.updateWork + 4 * this.#general.solveWork;
    return this.#hasGivenUp;
  }
}
