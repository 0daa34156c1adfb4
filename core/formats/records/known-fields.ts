/** Only fields of ASCII characters are remembered. */
const ALPHABET = 128;
/** The trie stops growing at this size, so a column of identifiers takes at most 4 MB. */
const MOST_NODES = 1 << 14;

/**
 * Remembers a number for each spelling of a field, and finds it again in a longer text without making a string. It is a
 * trie. It may decline to remember a field, so the caller must have another way to find the number.
 */
export class KnownFields {
  /** For each node and character, the next node. The root is node 0, and is nobody's child. */
  readonly #children = new Uint16Array(MOST_NODES * ALPHABET);
  readonly #numbers = new Int32Array(MOST_NODES).fill(-1);
  #nodeCount = 1;

  /** The number of the field from `start` up to `end`, or −1. */
  find(text: string, start: number, end: number): number {
    let node = 0;
    for (let at = start; at < end; at++) {
      const character = text.charCodeAt(at);
      node = character < ALPHABET ? this.#children[node * ALPHABET + character] : 0;
      if (node === 0) return -1;
    }
    return this.#numbers[node];
  }

  remember(field: string, number: number): void {
    if (this.#nodeCount + field.length > MOST_NODES) return;
    let node = 0;
    for (let at = 0; at < field.length; at++) {
      const character = field.charCodeAt(at);
      if (character >= ALPHABET) return;
      const edge = node * ALPHABET + character;
      this.#children[edge] ||= this.#nodeCount++;
      node = this.#children[edge];
    }
    this.#numbers[node] = number;
  }
}
