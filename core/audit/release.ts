import type { ClaimParts, Standard } from '../rules/claim.ts';
import type { MarkedTable } from '../rules/marked.ts';
import type { Layout } from '../table/layout.ts';
import type { Ranges } from '../table/problem.ts';
import { SEAL } from './seal.ts';

/**
 * What may be published, and nothing else: it holds no hidden value, and does not tell sensitive
 * cells from secondary ones. Only the audit makes one, and writers of publishable files take nothing else.
 */
export class Release {
  readonly guard: Standard['guard'];
  readonly method: Standard['method'];
  /** The rounding base in units, if the table is rounded. */
  readonly base: number | undefined;
  readonly layout: Layout;
  readonly decimals: number;
  readonly response: string | undefined;
  /** The name of its measure, if it is one of several. */
  readonly measure: string | undefined;
  /** The releases of the measures that come after it. They have the same layout. */
  readonly further: readonly Release[];
  readonly #published: Float64Array;
  readonly #ranges: Ranges | undefined;

  /** In a problem of several tables, this table's cells are numbered from `firstCell`. */
  constructor(
    seal: typeof SEAL,
    { problem, layout, response, measure }: Pick<MarkedTable, 'problem' | 'layout' | 'response' | 'measure'>,
    claim: ClaimParts,
    standard: Standard,
    firstCell = 0,
    further: readonly Release[] = [],
  ) {
    if (seal !== SEAL) throw new TypeError('Only the audit makes a Release.');
    const ofThisTable = (figures: Float64Array) => figures.slice(firstCell, firstCell + layout.keys.length);
    const values = claim.published ? ofThisTable(claim.published) : problem.value;
    this.guard = standard.guard;
    this.method = standard.method;
    this.base = 'base' in standard ? standard.base : undefined;
    this.layout = layout;
    this.decimals = problem.decimals;
    this.response = response;
    this.measure = measure;
    this.further = Object.freeze([...further]);
    this.#published = layout.keys.map((_, cell) => (claim.hidden[firstCell + cell] ? Number.NaN : values[cell]));
    this.#ranges = claim.ranges && { lower: ofThisTable(claim.ranges.lower), upper: ofThisTable(claim.ranges.upper) };
    Object.freeze(this);
  }

  /** Each cell's value in units, or NaN where it is hidden. Throws on anything but a real release. */
  static valuesOf(release: Release): Float64Array {
    if (!(#published in release)) throw new TypeError('Only a Release made by the audit can be published.');
    return release.#published.slice();
  }

  /** A release and those of its further measures. */
  static measuresOf(release: Release): Release[] {
    return [release, ...release.further];
  }

  /** The ends of the hidden cells' intervals, in units, if it has intervals. */
  static rangesOf(release: Release): Ranges | undefined {
    return structuredClone(release.#ranges);
  }
}
