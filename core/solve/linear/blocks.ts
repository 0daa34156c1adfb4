import { addTo, indicesWhere, picked, type SparseMatrix, selectRows, times, timesTransposed } from '../sparse.ts';
import { conjugateGradients } from './conjugate-gradients.ts';
import { Direct } from './direct.ts';
import type { NormalEquations } from './normal.ts';
import { Product } from './product.ts';
import { MOST_SCHUR_STEPS, SOLVES_PER_FACTOR, STEPS_BEFORE_FALLBACK } from './tuning.ts';

export interface BlockOptions {
  /**
   * The terms of the power-series preconditioner beyond the first. Each costs as much as a step of conjugate gradients.
   */
  readonly seriesTerms?: number | undefined;
  /** Whether to change to the general back end once that would be quicker. */
  readonly mayFallBack?: boolean | undefined;
  readonly shouldStop: () => boolean;
}

/** A matrix's rows, divided into those of independent blocks and those that link them. */
export class RowSplit {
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

  /** The inverse of `parts`. */
  merged(ofBlocks: Float64Array, ofLinks: Float64Array): Float64Array {
    const all = new Float64Array(ofBlocks.length + ofLinks.length);
    for (let i = 0; i < ofBlocks.length; i++) all[this.blockRows[i]] = ofBlocks[i];
    for (let i = 0; i < ofLinks.length; i++) all[this.linkingRows[i]] = ofLinks[i];
    return all;
  }
}

/**
 * Castro, "A specialized interior-point algorithm for multicommodity network flows" and "An interior-point approach for
 * primal block-angular problems". With the blocks' rows first, the normal equations are
 *
 *     [ B   C ] [ y₁ ]   [ r₁ ]          (D − Cᵀ·B⁻¹·C)·y₂ = r₂ − Cᵀ·B⁻¹·r₁
 *     [ Cᵀ  D ] [ y₂ ] = [ r₂ ],   so    B·y₁ = r₁ − C·y₂
 *
 * B is block diagonal, so its factor is small. Conjugate gradients solve with the Schur complement, preconditioned by
 * the first terms of the power series of its inverse, Σ (D⁻¹·Cᵀ·B⁻¹·C)ⁱ·D⁻¹.
 *
 * The papers stop conjugate gradients on an angle. Here they stop on the residual, because that is the amount by which
 * the table fails to add up.
 */
export class Blocks implements NormalEquations {
  innerSteps = 0;
  readonly #matrix: SparseMatrix;
  readonly #options: BlockOptions;
  readonly #split: RowSplit;
  readonly #b: Direct;
  readonly #c: Product;
  readonly #d: Direct;
  readonly #inBlocks: Float64Array;
  #work = 0;
  /** The arguments of the last `update`, and the counters at that time. */
  #lastUpdate = { work: 0, steps: 0, theta: new Float64Array() as Float64Array, regularization: 0 };
  #general: Direct | undefined;
  #hasFallenBack = false;

  constructor(matrix: SparseMatrix, linking: Uint8Array | undefined, options: BlockOptions) {
    this.#matrix = matrix;
    this.#options = options;
    this.#split = new RowSplit(matrix, linking);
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

  update(theta: Float64Array, regularization: number): void {
    this.#lastUpdate = { work: this.work, steps: this.innerSteps, theta, regularization };
    for (const part of this.#hasFallenBack ? [this.#general] : [this.#b, this.#c, this.#d])
      part?.update(theta, regularization);
    if (!this.#hasFallenBack) this.#work += 2 * this.#c.work;
  }

  solve(rhs: Float64Array, tolerance: number): Float64Array {
    if (this.#hasFallenBack && this.#general) return this.#general.solve(rhs, tolerance);
    const { matrix: c } = this.#c;
    const [first, second] = this.#split.parts(rhs);
    const scratch = new Float64Array(second.length);
    addTo(second, -1, timesTransposed(c, this.#b.solve(first, tolerance), scratch));
    const { x, steps } = conjugateGradients(second, {
      multiply: (v, into) => {
        this.#d.multiply(v, into);
        addTo(into, -1, this.#throughBlocks(v, scratch));
      },
      precondition: (v, into) => {
        this.#d.solveUnrefined(v, into);
        for (let term = 0; term < (this.#options.seriesTerms ?? 0); term++) {
          addTo(this.#throughBlocks(into, scratch), 1, v);
          this.#d.solveUnrefined(scratch, into);
        }
      },
      tolerance,
      mayContinue: (steps) => steps < MOST_SCHUR_STEPS && !this.#options.shouldStop() && !this.#fallsBack(steps),
    });
    this.innerSteps += steps;
    if (this.#hasFallenBack) {
      this.update(this.#lastUpdate.theta, this.#lastUpdate.regularization);
      return this.solve(rhs, tolerance);
    }
    addTo(first, -1, times(c, x));
    return this.#split.merged(this.#b.solve(first, tolerance), x);
  }

  /** Cᵀ·B⁻¹·C·v */
  #throughBlocks(v: Float64Array, into: Float64Array): Float64Array {
    const { matrix: c } = this.#c;
    this.#b.solveUnrefined(times(c, v, this.#inBlocks), this.#inBlocks);
    this.#work += 2 * c.values.length + 10 * v.length;
    return timesTransposed(c, this.#inBlocks, into);
  }

  /**
   * Changes to the general back end if the steps for this Θ have cost more than it would. The change is for good,
   * because the Schur complement's conditioning only gets worse towards the optimum.
   */
  #fallsBack(steps: number): boolean {
    if (!this.#options.mayFallBack || this.innerSteps + steps - this.#lastUpdate.steps < STEPS_BEFORE_FALLBACK)
      return false;
    this.#general ??= new Direct(this.#matrix, this.#options.shouldStop);
    this.#hasFallenBack =
      this.work - this.#lastUpdate.work > this.#general.updateWork + SOLVES_PER_FACTOR * this.#general.solveWork;
    return this.#hasFallenBack;
  }
}
