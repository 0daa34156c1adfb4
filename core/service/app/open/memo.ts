/** The latest value for each of the few things last asked for. */
export class Memo<Value> {
  readonly #entries = new Map<number, { key: string; value: Value }>();

  get(id: number, key: string, compute: () => Value): Value {
    const known = this.#entries.get(id);
    const entry = known?.key === key ? known : { key, value: compute() };
    this.#entries.delete(id);
    this.#entries.set(id, entry);
    for (const old of [...this.#entries.keys()].slice(0, -3)) this.#entries.delete(old);
    return entry.value;
  }
}
