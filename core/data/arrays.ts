/** Without `start`, −∞ for an empty list. */
export function largestOf(values: ArrayLike<number>, start = -Infinity): number {
  let largest = start;
  for (let i = 0; i < values.length; i++) largest = Math.max(largest, values[i]);
  return largest;
}

/** Without `start`, ∞ for an empty list. */
export function leastOf(values: ArrayLike<number>, start = Infinity): number {
  let least = start;
  for (let i = 0; i < values.length; i++) least = Math.min(least, values[i]);
  return least;
}

export function sumOf(values: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  return sum;
}

export function doubled<T extends Int32Array | Float64Array>(array: T): T {
  const larger = new (array.constructor as new (length: number) => T)(2 * array.length);
  larger.set(array);
  return larger;
}

/** Each once, ascending. It works in place. */
export function distinctSorted(values: Float64Array): Float64Array {
  values.sort();
  let count = 0;
  for (let i = 0; i < values.length; i++)
    if (count === 0 || values[i] !== values[count - 1]) values[count++] = values[i];
  return values.subarray(0, count);
}
