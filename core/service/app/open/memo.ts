/** A value may be a large table, so only this many are kept. */
const MOST_KEPT = 3;

/** A cache of one value for each of the ids last asked for. A value is computed again when its key changes. */
export class Memo<Value> {
  readonly #entries = new Map<number, { key: string; value: Value }>();

  get(id: number, key: string, compute: () => Value): Value {
    const known = this.#entries.get(id);
    const entry = known?.key === key ? known : { key, value: compute() };
    this.#entries.delete(id);
    this.#entries.set(id, entry);
    for (const old of [...this.#entries.keys()].slice(0, -MOST_KEPT)) this.#entries.delete(old);
    return entry.value;
  }
}
