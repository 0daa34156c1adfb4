// How a claim's witnesses and figures are stored as bytes.

interface Witness {
  readonly indices: Int32Array;
  readonly values: Float64Array;
}

/** What is stored is not trusted: whoever reads a claim back must have it audited again. */
export interface StoredClaim {
  readonly hidden: Uint8Array;
  readonly witnesses: readonly Witness[];
  readonly ranges?: { readonly lower: Float64Array; readonly upper: Float64Array } | undefined;
  readonly published?: Float64Array | undefined;
}

// Witnesses are stored end to end, little-endian: a 32-bit length, then that many of (32-bit cell, 64-bit amount).
export function packWitnesses(witnesses: readonly Witness[]): Buffer {
  const bytes = Buffer.alloc(witnesses.reduce((size, { indices }) => size + 4 + 12 * indices.length, 0));
  let at = 0;
  for (const { indices, values } of witnesses) {
    at = bytes.writeUInt32LE(indices.length, at);
    for (const [i, cell] of indices.entries()) at = bytes.writeDoubleLE(values[i], bytes.writeInt32LE(cell, at));
  }
  return bytes;
}

/** It stops where the bytes are damaged. The claim then fails its audit if it needed a witness that was lost. */
export function unpackWitnesses(bytes: Buffer): Witness[] {
  const witnesses: Witness[] = [];
  for (let at = 0; at + 4 <= bytes.length; ) {
    const length = bytes.readUInt32LE(at);
    if (at + 4 + 12 * length > bytes.length) break;
    const witness = { indices: new Int32Array(length), values: new Float64Array(length) };
    at += 4;
    for (let i = 0; i < length; i++, at += 12) {
      witness.indices[i] = bytes.readInt32LE(at);
      witness.values[i] = bytes.readDoubleLE(at + 4);
    }
    witnesses.push(witness);
  }
  return witnesses;
}

// A run's figures are 64-bit and little-endian: each cell's published value, or all lower ends and then all upper ones.
export function packFigures({ published, ranges }: StoredClaim): Buffer | null {
  const lists = published ? [published] : ranges ? [ranges.lower, ranges.upper] : [];
  const bytes = Buffer.alloc(8 * lists.length * (lists[0]?.length ?? 0));
  let at = 0;
  for (const list of lists) for (const figure of list) at = bytes.writeDoubleLE(figure, at);
  return lists.length > 0 ? bytes : null;
}

export function unpackFigures(bytes: Buffer | null, count: number): Pick<StoredClaim, 'published' | 'ranges'> {
  const list = (first: number) =>
    Float64Array.from({ length: count }, (_, i) => bytes?.readDoubleLE(8 * (first + i)) ?? 0);
  if (bytes?.length === 8 * count) return { published: list(0) };
  return bytes?.length === 16 * count ? { ranges: { lower: list(0), upper: list(count) } } : {};
}
