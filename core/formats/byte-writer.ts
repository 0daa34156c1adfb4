const COMMA = 44;
const ZERO = 48;
const LARGEST_SMALL_INTEGER = 2 ** 31 - 1;

/** Gathers text as UTF-8. For a file of millions of short fields, this is several times as fast as joining strings. */
export class ByteWriter {
  #bytes = Buffer.alloc(1 << 12);
  #length = 0;

  get length(): number {
    return this.#length;
  }

  text(text: string): this {
    // No UTF-16 code unit takes more than three bytes.
    const bytes = this.#withRoomFor(3 * text.length);
    const start = this.#length;
    for (let i = 0; i < text.length; i++) {
      const code = text.charCodeAt(i);
      if (code >= 0x80) {
        this.#length += bytes.write(text, start);
        return this;
      }
      bytes[start + i] = code;
    }
    this.#length += text.length;
    return this;
  }

  comma(): this {
    this.#withRoomFor(1)[this.#length++] = COMMA;
    return this;
  }

  /** Writes what `String(number)` gives. */
  number(number: number): this {
    if (!(Number.isInteger(number) && number >= 0 && number <= LARGEST_SMALL_INTEGER)) return this.text(String(number));
    let digits = 1;
    for (let limit = 10; limit <= number; limit *= 10) digits++;
    const bytes = this.#withRoomFor(digits);
    for (let at = this.#length + digits - 1, left = number | 0; at >= this.#length; at--) {
      const tens = (left / 10) | 0;
      bytes[at] = ZERO + left - 10 * tens;
      left = tens;
    }
    this.#length += digits;
    return this;
  }

  /** Hands over a copy of all that was written since the last call. */
  take(): Uint8Array {
    const taken = Buffer.from(this.#bytes.subarray(0, this.#length));
    this.#length = 0;
    return taken;
  }

  #withRoomFor(count: number): Buffer {
    if (this.#length + count > this.#bytes.length)
      this.#bytes = Buffer.concat([this.#bytes], 2 * (this.#length + count));
    return this.#bytes;
  }
}
