// A tag is a number that stands for a position, whatever table it is in and however that table numbers its cells. It is a
// hash of the position's variables and codes, in any order, without those at a total. Tags pair up the cells of different
// measures, of different editions, and of different runs.

import { isListOfCells, type Layout, nodeAt } from './layout.ts';

/** Two tags below this can be added exactly. */
const MODULUS = 2 ** 52;
const SEEDS = [0x811c9dc5, 0x9e3779b9];

/** The tag of one code of one variable: two multiplicative hashes, of 26 bits each. */
export function tagOf(variable: string, code: string): number {
  const text = `${variable.toLowerCase()}\n${code}`;
  let [high, low] = SEEDS;
  for (let i = 0; i < text.length; i++) {
    high = scrambled(high ^ text.charCodeAt(i), 0x85ebca6b);
    low = scrambled(low + text.charCodeAt(i), 0xc2b2ae35);
  }
  return tagFrom(high, low);
}

const NUMBERS = new Float64Array(2);
const WORDS = new Int32Array(NUMBERS.buffer);

/** A hash of a number and of an earlier hash, in the range of a tag. */
export function hashOfNumber(value: number, before = 0): number {
  NUMBERS[0] = value;
  NUMBERS[1] = before;
  let [high, low] = SEEDS;
  for (const word of WORDS) {
    high = scrambled(high ^ word, 0x85ebca6b);
    low = scrambled(low + word, 0xc2b2ae35);
  }
  return tagFrom(high, low);
}

const tagFrom = (high: number, low: number) =>
  (scrambled(high, 0xc2b2ae35) >>> 6) * 2 ** 26 + (scrambled(low, 0x85ebca6b) >>> 6);

function scrambled(bits: number, factor: number): number {
  const product = Math.imul(bits ^ (bits >>> 16), factor);
  return product ^ (product >>> 13);
}

export const joinTags = (one: number, other: number): number => (one + other) % MODULUS;

/** The tag of each cell's position. `common` is that of whatever all the cells have in common. */
export function tagsOfCells(layout: Layout, common = 0): Float64Array {
  const tags = new Float64Array(layout.keys.length).fill(common);
  const hasTotals = !isListOfCells(layout);
  for (const [d, { name, hierarchy }] of layout.dimensions.entries()) {
    const ofNodes = hierarchy.codes.map((code, node) => (hasTotals && node === 0 ? 0 : tagOf(name, code)));
    for (let cell = 0; cell < tags.length; cell++)
      tags[cell] = joinTags(tags[cell], ofNodes[nodeAt(layout, layout.keys[cell], d)]);
  }
  return tags;
}
