import { exposuresOf, strongestGuard } from '../rules/exposures.ts';
import { type Guard, type MarkedTable, nameOf } from '../rules/marked.ts';
import type { SparseVector } from '../solve/sparse.ts';
import type { Layout } from '../table/layout.ts';
import { cellsWithStatus, type Problem, Status } from '../table/problem.ts';
import type { Table } from '../table/table.ts';
import { ExposureCheck } from './exposure-check.ts';
import { WitnessCheck } from './witness-check.ts';

export type { Guard };

/** A pattern, and the evidence that it is safe. */
export interface Claim {
  readonly hidden: Uint8Array;
  readonly witnesses: readonly SparseVector[];
}

export type Verdict =
  | {
      readonly safe: true;
      readonly release: Release;
      /** The releases of the other tables that were protected along with it. */
      readonly linked: readonly Release[];
      /** How far each cell is proved to move, in units. Confidential. */
      readonly provedAbove: Float64Array;
      readonly provedBelow: Float64Array;
      /** In a table of counts, the sensitive cells whose proof needs a table with fractions in it. */
      readonly fractional: number;
    }
  | { readonly safe: false; readonly fault: string };

const SEAL = Symbol('sealed by the audit');

/**
 * What may be published, and nothing else: it holds no hidden value, and does not tell primary
 * cells from secondary ones. Only `audit` makes one, and writers of publishable files take nothing else.
 */
export class Release {
  readonly guard: Guard;
  readonly layout: Layout;
  readonly decimals: number;
  readonly response: string | undefined;
  readonly #published: Float64Array;

  constructor(seal: typeof SEAL, { problem, layout, response }: Table, hidden: Uint8Array, guard: Guard) {
    if (seal !== SEAL) throw new TypeError('Only the audit makes a Release.');
    this.guard = guard;
    this.layout = layout;
    this.decimals = problem.decimals;
    this.response = response;
    this.#published = layout.keys.map((_, cell) => (hidden[cell] ? Number.NaN : problem.value[cell]));
    Object.freeze(this);
  }

  /** Each cell's value in units, or NaN where it is hidden. Throws on anything but a real release. */
  static valuesOf(release: Release): Float64Array {
    if (!(#published in release)) throw new TypeError('Only a Release made by the audit can be published.');
    return release.#published.slice();
  }
}

/** Checks every witness, every sensitive cell and every union. One flaw refuses the whole claim. */
export function audit(table: MarkedTable, { hidden, witnesses }: Claim, guard = strongestGuard(table)): Verdict {
  const { problem } = table;
  const name = (cell: number) => nameOf(table, cell);
  const refuse = (fault: string): Verdict => ({ safe: false, fault });
  if (hidden.length !== problem.cellCount) return refuse('the pattern is for another table');
  if (guard === 'full' && !table.contributions) return refuse('the guard "full" needs to know the contributors');
  const check = new WitnessCheck(problem, hidden);
  const exposures = exposuresOf(table, guard);
  const exposure = new ExposureCheck(exposures);
  for (const [i, witness] of witnesses.entries()) {
    const sound = check.admit(witness);
    if (typeof sound === 'string') return refuse(`witness ${i + 1} ${sound}`);
    exposure.admit(sound);
  }
  for (const [cell, status] of problem.status.entries()) {
    if (status === Status.fixed && hidden[cell]) return refuse(`${name(cell)} must be published, but is hidden`);
    if (status === Status.hidden && !hidden[cell]) return refuse(`${name(cell)} must be hidden, but is published`);
    if (status === Status.sensitive && !check.protects(cell)) return refuse(`no witness protects ${name(cell)}`);
    if (exposure.threatsTo(cell).length > 0) return refuse(`no witness keeps ${name(cell)} from an insider`);
  }
  for (const union of exposures.unions) {
    if (!exposure.changesSum(union) || !exposure.coversParts(union))
      return refuse(`the hidden parts of ${name(union.total)} add up to a known, sensitive sum`);
  }
  const { provedAbove, provedBelow } = check;
  const fractional = problem.isCounts ? countFractional(problem, { hidden, witnesses }) : 0;
  const linked = table.others
    .filter(({ isOut }) => !isOut)
    .map((other) => new Release(SEAL, other.table, hidden.subarray(other.firstCell), other.guard));
  return { safe: true, release: new Release(SEAL, table, hidden, guard), linked, provedAbove, provedBelow, fractional };
}

function countFractional(problem: Problem, { hidden, witnesses }: Claim): number {
  const check = new WitnessCheck(problem, hidden, true);
  for (const witness of witnesses) check.admit(witness);
  return cellsWithStatus(problem, Status.sensitive).filter((cell) => !check.protects(cell)).length;
}
