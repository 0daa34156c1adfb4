/** Numbers in [0, 1) that depend on the seed alone: a linear congruential generator, with its bits mixed. */
export function randomNumbers(seed: number): () => number {
  let state = seed >>> 0;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return (Math.imul(state ^ (state >>> 16), 0x9e3779b1) >>> 0) / 2 ** 32;
  };
}
