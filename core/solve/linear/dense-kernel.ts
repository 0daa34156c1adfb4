// The dense matrix product in which a large factorization spends most of its time, in WebAssembly SIMD. It uses no
// fused multiply-add, so its results are the same on every machine.
import compile from 'watr/compile';
import { ROWS_AT_ONCE, WIDEST_PANEL } from './tuning.ts';

/**
 * The product is computed in square tiles of this side. A tile's nine sums and its operands fit in sixteen SIMD
 * registers.
 */
const TILE = 3;
/** The distance between the starts of two rows in `right` and in `product`. */
export const ROW_PITCH = WIDEST_PANEL;

// Where the three arrays begin in the module's memory, counted in doubles.
const LEFT = 0;
const RIGHT = LEFT + (ROWS_AT_ONCE + 1) * WIDEST_PANEL;
const PRODUCT = RIGHT + WIDEST_PANEL * ROW_PITCH;
const END = PRODUCT + ROWS_AT_ONCE * ROW_PITCH;

export interface DenseKernel {
  /** Rows of `width` numbers, end to end. */
  readonly left: Float64Array;
  /** Rows `ROW_PITCH` apart. If the width is odd, a 0 must follow each, because terms are taken in pairs. */
  readonly right: Float64Array;
  /** Rows `ROW_PITCH` apart: entry (i, j) is the left's row i times the right's row j. */
  readonly product: Float64Array;
  multiply(leftRows: number, rightRows: number, width: number): void;
}

function source(): string {
  const each = (text: (i: number) => string) => Array.from({ length: TILE }, (_, i) => text(i)).join('\n');
  const all = (text: (i: number, j: number) => string) => each((i) => each((j) => text(i, j)));
  const get = (name: string) => `(local.get $${name})`;
  const bytes = (count: number) => `(i32.const ${8 * count})`;
  const advance = (name: string, step: string) => `(local.tee $${name} (i32.add ${get(name)} ${step}))`;
  const lane = (sum: string, place: number) => `(f64x2.extract_lane ${place} ${get(sum)})`;
  return `(module (memory (export "memory") ${Math.ceil((8 * END) / 65536)})
    (func (export "multiply") (param $rows i32) (param $columns i32) (param $width i32)
      (local $i i32) (local $j i32) (local $k i32) (local $right i32) (local $b v128)
      ${each((i) => `(local $left${i} i32) (local $a${i} v128)`)} ${all((i, j) => `(local $sum${i}${j} v128)`)}
      (local.set $width (i32.mul ${get('width')} ${bytes(1)}))
      (loop $rows
        ${each((i) => `(local.set $left${i} (i32.mul (i32.add ${get('i')} (i32.const ${i})) ${get('width')}))`)}
        (local.set $j (i32.const 0))
        (loop $columns
          ${all((i, j) => `(local.set $sum${i}${j} (v128.const i64x2 0 0))`)}
          (local.set $right (i32.mul ${get('j')} ${bytes(ROW_PITCH)}))
          (local.set $k (i32.const 0))
          (loop $terms
            ${each((i) => `(local.set $a${i} (v128.load offset=${8 * LEFT} (i32.add ${get(`left${i}`)} ${get('k')})))`)}
            ${each(
              (
                j,
              ) => `(local.set $b (v128.load offset=${8 * (RIGHT + j * ROW_PITCH)} (i32.add ${get('right')} ${get('k')})))
              ${each((i) => `(local.set $sum${i}${j} (f64x2.add ${get(`sum${i}${j}`)} (f64x2.mul ${get(`a${i}`)} ${get('b')})))`)}`,
            )}
            (br_if $terms (i32.lt_u ${advance('k', bytes(2))} ${get('width')})))
          (local.set $k (i32.add (i32.mul ${get('i')} ${bytes(ROW_PITCH)}) (i32.mul ${get('j')} ${bytes(1)})))
          ${all((i, j) => `(f64.store offset=${8 * (PRODUCT + i * ROW_PITCH + j)} ${get('k')} (f64.add ${lane(`sum${i}${j}`, 0)} ${lane(`sum${i}${j}`, 1)}))`)}
          (br_if $columns (i32.lt_u ${advance('j', `(i32.const ${TILE})`)} ${get('columns')})))
        (br_if $rows (i32.lt_u ${advance('i', `(i32.const ${TILE})`)} ${get('rows')})))))`;
}

/** Node's type definitions do not declare WebAssembly. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: Pick<DenseKernel, 'multiply'> & { memory: { buffer: ArrayBuffer } } };
};

let kernel: DenseKernel | undefined;

export function denseKernel(): DenseKernel {
  if (kernel) return kernel;
  const { memory, multiply } = new WebAssembly.Instance(new WebAssembly.Module(compile(source()))).exports;
  const part = (from: number, to: number) => new Float64Array(memory.buffer, 8 * from, to - from);
  kernel = { left: part(LEFT, RIGHT), right: part(RIGHT, PRODUCT), product: part(PRODUCT, END), multiply };
  return kernel;
}
