/** One figure for each member of a block: the same for all, a list, or a function of the member's place in the block. */
export type Figures = number | ArrayLike<number> | ((place: number) => number);

/** Consecutive variables, or consecutive rows, of one kind. Only a block knows where its members are in a model. */
export class Block {
  readonly name: string;
  readonly count: number;
  readonly #first: number;

  /** It follows the block `after`, and is otherwise the first. */
  constructor(name: string, count: number, after?: Block) {
    this.name = name;
    this.count = count;
    this.#first = after?.end ?? 0;
  }

  /** The number that follows its last member's. */
  get end(): number {
    return this.#first + this.count;
  }

  /** The model's number for the member at this place. */
  at(place: number): number {
    return this.#first + place;
  }

  /** The place of a variable or row of the model within this block, or −1 if it is in another. */
  placeOf(number: number): number {
    return number >= this.#first && number < this.end ? number - this.#first : -1;
  }

  /** Its part of a vector over the entire model. This is a view, not a copy. */
  of(vector: Float64Array): Float64Array {
    return vector.subarray(this.#first, this.end);
  }

  /** Sets its part of a vector over the entire model. */
  write(vector: Float64Array | Uint8Array, figures: Figures): void {
    const first = this.#first;
    if (typeof figures === 'number') vector.fill(figures, first, this.end);
    else if (typeof figures === 'function') for (let i = 0; i < this.count; i++) vector[first + i] = figures(i);
    else if (figures.length === this.count) vector.set(figures, first);
    else throw new RangeError(`The block "${this.name}" has ${this.count} members, not ${figures.length}.`);
  }
}

/** A new vector that has these figures in these blocks, and ends where the last of them does. */
export function vectorOf(...parts: (readonly [Block, Figures])[]): Float64Array {
  const vector = new Float64Array(Math.max(0, ...parts.map(([block]) => block.end)));
  for (const [block, figures] of parts) block.write(vector, figures);
  return vector;
}
