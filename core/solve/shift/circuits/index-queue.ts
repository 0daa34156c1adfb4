/** A set of numbers from 0 up, from which the least or the greatest can be taken quickly. It is a bit set with a summary. */
export class IndexQueue {
  readonly #bits: Int32Array;
  /** One bit for each word of `#bits` that is not 0. */
  readonly #summary: Int32Array;
  /** No word of the summary outside these two is in use. */
  #first: number;
  #last = -1;

  constructor(size: number) {
    this.#bits = new Int32Array((size >> 5) + 1);
    this.#summary = new Int32Array((size >> 10) + 1);
    this.#first = this.#summary.length;
  }

  add(index: number): void {
    const group = index >> 10;
    this.#bits[index >> 5] |= 1 << (index & 31);
    this.#summary[group] |= 1 << ((index >> 5) & 31);
    if (group < this.#first) this.#first = group;
    if (group > this.#last) this.#last = group;
  }

  /** Returns −1 if the set is empty. */
  takeLeast(): number {
    while (this.#first <= this.#last && this.#summary[this.#first] === 0) this.#first++;
    if (this.#first > this.#last) return this.#emptied();
    const word = 32 * this.#first + lowestBit(this.#summary[this.#first]);
    return this.#take(word, lowestBit(this.#bits[word]));
  }

  takeGreatest(): number {
    while (this.#first <= this.#last && this.#summary[this.#last] === 0) this.#last--;
    if (this.#first > this.#last) return this.#emptied();
    const word = 32 * this.#last + highestBit(this.#summary[this.#last]);
    return this.#take(word, highestBit(this.#bits[word]));
  }

  #take(word: number, bit: number): number {
    this.#bits[word] &= ~(1 << bit);
    if (this.#bits[word] === 0) this.#summary[word >> 5] &= ~(1 << (word & 31));
    return 32 * word + bit;
  }

  #emptied(): number {
    this.#first = this.#summary.length;
    this.#last = -1;
    return -1;
  }
}

const highestBit = (word: number) => 31 - Math.clz32(word);
const lowestBit = (word: number) => highestBit(word & -word);
