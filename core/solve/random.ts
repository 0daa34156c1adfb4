import { createCipheriv, createHmac } from 'node:crypto';

/** Gives numbers in [0, 1). */
export type Random = () => number;

/**
 * Numbers that depend on the seed alone: a linear congruential generator, with its bits mixed. Anyone can replay
 * them, so no choice that must be hidden from a reader may rest on them.
 */
export function randomNumbers(seed: number): Random {
  let state = seed >>> 0;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return (Math.imul(state ^ (state >>> 16), 0x9e3779b1) >>> 0) / 2 ** 32;
  };
}

const ZEROS = Buffer.alloc(4096);

/**
 * Numbers that nobody can replay without the secret: AES-256 in counter mode, keyed by an HMAC of the confidential
 * values. The values are sorted, so that renaming codes leaves the key as it is. Each purpose has its own stream, so
 * what a release shows of one tells nothing of another.
 */
export function secretNumbers(secret: Uint8Array, values: Float64Array, purpose: string): Random {
  const sorted = values.filter((value) => value !== 0).sort();
  const key = createHmac('sha256', secret).update(`${purpose}\n`).update(sorted).digest();
  const cipher = createCipheriv('aes-256-ctr', key, Buffer.alloc(16));
  let bytes = Buffer.alloc(0);
  let next = 0;
  return () => {
    if (next === bytes.length) [bytes, next] = [cipher.update(ZEROS), 0];
    next += 8;
    const [high, low] = [bytes.readUInt32LE(next - 8) >>> 11, bytes.readUInt32LE(next - 4)];
    return (high * 2 ** 32 + low) / 2 ** 53;
  };
}
