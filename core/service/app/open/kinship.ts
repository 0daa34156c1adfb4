// Which releases are of the same source as a dataset, and so bind its tables.
//
// Data that have replaced one another are a family. A released family also binds any other that it resembles, unless the
// user has declared them other data. That carries on from one released family to the next: a year's release ties each of
// its quarters to the others.

import { isJjInput } from '../../../job/input.ts';
import type { StoredEdition } from '../../../project/document.ts';
import { identityOf } from '../../../project/editions.ts';
import type { Project } from '../../../project/project.ts';
import type { Binding } from '../../../project/releases.ts';
import { LEAST_SHARED, sharedRecords } from '../../editions/resemblance.ts';
import type { Dataset } from '../../input/dataset.ts';
import { orInputError } from '../faults.ts';
import { dataOf, readingOf } from './binding.ts';

export interface Kin {
  /** The releases in force that bind, oldest first. */
  readonly bindings: readonly Binding[];
  /** Those of them that are of other families. */
  readonly resembled: readonly Binding[];
  /** Those that resemble the data, and that the user has declared other data. */
  readonly denied: readonly Binding[];
}

type Pair = readonly [StoredEdition, StoredEdition];

export interface KinshipHost {
  open(edition: StoredEdition): Promise<Dataset>;
  mayWrite(): boolean;
  /** Called when a comparison has shown that further releases bind. */
  onFound(): void;
}

export const identityOfRelease = ({ data, edition }: Binding): string => identityOf(data, edition);

export class Kinship {
  readonly #project: Project;
  readonly #host: KinshipHost;
  /** NaN for a pair of which one cannot be read. */
  readonly #shares = new Map<string, number>();
  readonly #comparisons = new Map<string, Promise<number>>();

  constructor(project: Project, host: KinshipHost) {
    this.#project = project;
    this.#host = host;
  }

  identity(edition: StoredEdition): string {
    return identityOf(dataOf(this.#project, edition), edition);
  }

  /** Whether two identities are of data that have replaced one another. `edition` need not be in the project yet. */
  areOneFamily(edition: StoredEdition, one: string, other: string): boolean {
    const familyOf = this.#families(edition, this.#project.releases.bindings());
    return familyOf(one) === familyOf(other);
  }

  /** As far as the files have been compared. Whatever bears on safety must await `of` first. */
  known(edition: StoredEdition): Kin {
    return this.#search(edition).kin;
  }

  isSettled(edition: StoredEdition): boolean {
    return this.#search(edition).pending.length === 0;
  }

  async of(edition: StoredEdition): Promise<Kin> {
    for (;;) {
      const { kin, pending } = this.#search(edition);
      if (pending.length === 0) return kin;
      for (const pair of pending) await this.share(pair);
    }
  }

  /** The share of the smaller edition's records that the other has too. */
  share(pair: Pair): Promise<number> {
    const key = this.#keyOf(pair);
    const comparison =
      this.#comparisons.get(key) ?? this.#compare(pair, key).finally(() => this.#comparisons.delete(key));
    this.#comparisons.set(key, comparison);
    return comparison;
  }

  async #compare(pair: Pair, key: string): Promise<number> {
    const known = this.#knownShare(key);
    if (known !== undefined) return known;
    const opened = Promise.all(pair.map((edition) => this.#host.open(edition)));
    const { value: share = Number.NaN } = await orInputError(
      opened.then(([one, other]) => sharedRecords(one.file, other.file)),
    );
    this.#shares.set(key, share);
    if (!Number.isNaN(share) && this.#host.mayWrite()) this.#project.results.keepResemblance(key, share);
    if (share >= LEAST_SHARED) this.#host.onFound();
    return share;
  }

  #keyOf(pair: Pair): string {
    return pair
      .map((edition) => readingOf(this.#project, edition))
      .sort()
      .join(' ');
  }

  #knownShare(key: string): number | undefined {
    const share = this.#shares.get(key) ?? this.#project.results.resemblance(key);
    if (share !== undefined) this.#shares.set(key, share);
    return share;
  }

  /** `pending` holds the pairs that have yet to be compared. */
  #search(edition: StoredEdition): { kin: Kin; pending: Pair[] } {
    const all = this.#project.releases.bindings();
    const pending: Pair[] = [];
    if (all.length === 0) return { kin: { bindings: [], resembled: [], denied: [] }, pending };
    const familyOf = this.#families(edition, all);
    const own = familyOf(this.identity(edition));
    const families = Map.groupBy(all, (binding) => familyOf(identityOfRelease(binding)));
    const declared = (this.#project.history.document.otherData ?? []).map((pair) => pair.map(familyOf));
    const areOther = (one: string, other: string) =>
      declared.some((pair) => pair.includes(one) && pair.includes(other));
    const denied: Binding[] = [];
    const reached = new Set([own]);
    // A set's iterator also visits the entries that are added on the way.
    for (const family of reached) {
      const editions = [
        ...(family === own ? [edition] : []),
        ...(families.get(family) ?? []).map((one) => one.edition),
      ];
      for (const [other, bindings] of families) {
        if (reached.has(other)) continue;
        const isDenied = areOther(family, other) || areOther(own, other);
        if (isDenied && family !== own) continue;
        const shares = bindings.flatMap((binding) =>
          editions.map((one) => this.#shareSoFar(one, binding.edition, pending)),
        );
        if (!shares.some((share) => share >= LEAST_SHARED)) continue;
        if (isDenied) denied.push(...bindings);
        else reached.add(other);
      }
    }
    const bindings = all.filter((binding) => reached.has(familyOf(identityOfRelease(binding))));
    const resembled = bindings.filter((binding) => !families.get(own)?.includes(binding));
    return { kin: { bindings, resembled, denied }, pending };
  }

  #shareSoFar(one: StoredEdition | undefined, other: StoredEdition | undefined, pending: Pair[]): number {
    if (!one || !other || isJjInput(one.input) || isJjInput(other.input)) return 0;
    const share = this.#knownShare(this.#keyOf([one, other]));
    if (share === undefined) pending.push([one, other]);
    return share ?? 0;
  }

  /** For any identity, the one that stands for its family. */
  #families(edition: StoredEdition, bindings: readonly Binding[]): (identity: string) => string {
    const parents = new Map<string, string>();
    const familyOf = (identity: string): string => {
      const parent = parents.get(identity);
      return parent === undefined ? identity : familyOf(parent);
    };
    const join = (one: string, other: string) => {
      if (familyOf(one) !== familyOf(other)) parents.set(familyOf(other), familyOf(one));
    };
    const { datasets } = this.#project.history.document;
    for (const one of [edition, ...datasets, ...bindings.flatMap((binding) => binding.edition ?? [])])
      for (const replaced of one.corrects ?? []) join(this.identity(one), replaced);
    // Without its edition, a release may be of any sheet of its workbook.
    const data = dataOf(this.#project, edition);
    if (bindings.some((one) => !one.edition && one.data === data)) join(this.identity(edition), data);
    return familyOf;
  }
}
