import { exposuresOf, lackFor, usualGuard } from '../rules/exposures.ts';
import { type Guard, type MarkedTable, nameOf } from '../rules/marked.ts';
import { roundingRanges, type Standard, unprovable } from '../rules/standard.ts';
import type { SparseVector } from '../solve/sparse.ts';
import type { Layout } from '../table/layout.ts';
import { cellsWithStatus, narrowed, type Problem, type Ranges, Status } from '../table/problem.ts';
import type { Table } from '../table/table.ts';
import { type ChangeFindings, type ChangeStandard, checkChanges } from './changes.ts';
import { ExposureCheck } from './exposure-check.ts';
import { InsiderCheck } from './insider-check.ts';
import { WitnessCheck } from './witness-check.ts';

export type { Guard };

/** What is to be published, and the evidence that it is safe. */
export interface Claim {
  readonly hidden: Uint8Array;
  readonly witnesses: readonly SparseVector[];
  /** Under interval protection. */
  readonly ranges?: Ranges | undefined;
  /** Under adjustment and rounding, which hide nothing: what each cell is to show, in units. */
  readonly published?: Float64Array | undefined;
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
      /** The sensitive cells that an insider can narrow by means of earlier releases, whatever is hidden now. */
      readonly narrowedBefore: readonly number[];
      /** The sensitive cells that a rounding is not proved to leave their levels. */
      readonly short: readonly number[];
      readonly changes?: ChangeFindings;
    }
  | { readonly safe: false; readonly fault: string };

const SEAL = Symbol('sealed by the audit');

/**
 * What may be published, and nothing else: it holds no hidden value, and does not tell sensitive
 * cells from secondary ones. Only `audit` makes one, and writers of publishable files take nothing else.
 */
export class Release {
  readonly guard: Standard['guard'];
  readonly method: Standard['method'];
  /** Of a rounding, in units. */
  readonly base: number | undefined;
  readonly layout: Layout;
  readonly decimals: number;
  readonly response: string | undefined;
  readonly #published: Float64Array;
  readonly #ranges: Ranges | undefined;

  constructor(
    seal: typeof SEAL,
    { problem, layout, response }: Table,
    claim: Claim,
    standard: Standard,
    firstCell = 0,
  ) {
    if (seal !== SEAL) throw new TypeError('Only the audit makes a Release.');
    const own = (figures: Float64Array) => figures.slice(firstCell, firstCell + layout.keys.length);
    const values = claim.published ? own(claim.published) : problem.value;
    this.guard = standard.guard;
    this.method = standard.method;
    this.base = standard.method === 'round' ? standard.base : undefined;
    this.layout = layout;
    this.decimals = problem.decimals;
    this.response = response;
    this.#published = layout.keys.map((_, cell) => (claim.hidden[firstCell + cell] ? Number.NaN : values[cell]));
    this.#ranges = claim.ranges && { lower: own(claim.ranges.lower), upper: own(claim.ranges.upper) };
    Object.freeze(this);
  }

  /** Each cell's value in units, or NaN where it is hidden. Throws on anything but a real release. */
  static valuesOf(release: Release): Float64Array {
    if (!(#published in release)) throw new TypeError('Only a Release made by the audit can be published.');
    return release.#published.slice();
  }

  /** The ends of the hidden cells' intervals, in units, if it has intervals. */
  static rangesOf(release: Release): Ranges | undefined {
    return structuredClone(release.#ranges);
  }
}

const refuse = (fault: string): Verdict => ({ safe: false, fault });

/** One flaw refuses the whole claim. A bare guard stands for suppression under it. */
export function audit(table: MarkedTable, claim: Claim, asked: Standard | Guard = usualGuard(table)): Verdict {
  const standard: Standard = typeof asked === 'string' ? { method: 'suppress', guard: asked } : asked;
  const isChanged = standard.method === 'cta' || standard.method === 'round';
  if (claim.hidden.length !== table.problem.cellCount) return refuse('the pattern is for another table');
  if (
    isChanged !== (claim.published !== undefined) ||
    (standard.method === 'interval') !== (claim.ranges !== undefined)
  )
    return refuse('the result is of another method');
  if (unprovable(table, standard.method)) return refuse('nothing can be proved together with the earlier releases');
  return isChanged ? auditChanged(table, claim, standard) : auditHidden(table, claim, standard);
}

function releasesOf(table: MarkedTable, claim: Claim, standard: Standard) {
  const linked = table.others
    .filter(({ isOut, isCrossing }) => !isOut && !isCrossing)
    .map(
      ({ table: other, guard, firstCell }) =>
        new Release(SEAL, other, claim, standard.method === 'suppress' ? { ...standard, guard } : standard, firstCell),
    );
  return { safe: true, release: new Release(SEAL, table, claim, standard), linked } as const;
}

function auditChanged(table: MarkedTable, claim: Claim, standard: ChangeStandard): Verdict {
  const changes = checkChanges(table, claim.published as Float64Array, standard);
  if (changes.faults.length > 0 || claim.hidden.some(Boolean)) return refuse(changes.faults[0] ?? 'a cell is hidden');
  const passed = { ...releasesOf(table, claim, standard), fractional: 0, narrowedBefore: [], changes };
  if (standard.method === 'cta') {
    const none = new Float64Array(claim.hidden.length);
    return { ...passed, provedAbove: none, provedBelow: none, short: [] };
  }
  // To its reader, a rounding is an interval around every cell.
  const problem = narrowed(table.problem, roundingRanges(table, claim.published as Float64Array, standard.base));
  const check = new WitnessCheck(problem, new Uint8Array(problem.cellCount).fill(1));
  for (const [i, witness] of claim.witnesses.entries()) {
    const sound = check.admit(witness);
    if (typeof sound === 'string') return refuse(`witness ${i + 1} ${sound}`);
  }
  const short = cellsWithStatus(problem, Status.sensitive).filter((cell) => !check.protects(cell));
  return { ...passed, provedAbove: check.provedAbove, provedBelow: check.provedBelow, short };
}

function holdsValues({ value }: Problem, { lower, upper }: Ranges): boolean {
  const isEnd = (end: number) => Number.isSafeInteger(end) || Math.abs(end) === Infinity;
  return value.every(
    (own, cell) => lower[cell] <= own && own <= upper[cell] && isEnd(lower[cell]) && isEnd(upper[cell]),
  );
}

/** Checks every witness, every sensitive cell and every union. A reader who is given intervals has those for bounds. */
function auditHidden(table: MarkedTable, claim: Claim, standard: Exclude<Standard, ChangeStandard>): Verdict {
  const { hidden, witnesses, ranges } = claim;
  const { guard } = standard;
  const name = (cell: number) => nameOf(table, cell);
  if (ranges && !holdsValues(table.problem, ranges)) return refuse('an interval does not hold its value');
  const problem = narrowed(table.problem, ranges);
  const lack = lackFor(table, guard);
  if (lack) return refuse(`the guard "${guard}" needs to know ${lack}`);
  const check = new WitnessCheck(problem, hidden);
  const exposures = exposuresOf(table, guard);
  const exposure = new ExposureCheck(exposures);
  using insiders = new InsiderCheck(table.problem, exposures);
  for (const [i, witness] of witnesses.entries()) {
    const sound = check.admit(witness);
    if (typeof sound === 'string') return refuse(`witness ${i + 1} ${sound}`);
    exposure.admit(sound);
    insiders.admit(sound);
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
  const threatened = cellsWithStatus(problem, Status.sensitive).filter((cell) => insiders.threatsTo(cell).length > 0);
  for (const cell of threatened) {
    if (!insiders.threatsTo(cell).every((threat) => insiders.isUnavoidable(cell, threat)))
      return refuse(`no witness gives ${name(cell)} its levels against an insider`);
  }
  const narrowedBefore = table.others.some(({ isOut }) => isOut) ? insiders.narrowedByEarlierReleases(threatened) : [];
  const { provedAbove, provedBelow } = check;
  const fractional = problem.isCounts && problem.decimals === 0 ? countFractional(problem, { hidden, witnesses }) : 0;
  return { ...releasesOf(table, claim, standard), provedAbove, provedBelow, fractional, narrowedBefore, short: [] };
}

function countFractional(problem: Problem, { hidden, witnesses }: Claim): number {
  const check = new WitnessCheck(problem, hidden, true);
  for (const witness of witnesses) check.admit(witness);
  return cellsWithStatus(problem, Status.sensitive).filter((cell) => !check.protects(cell)).length;
}
