/** An empty list gives `start`. */
export function largestOf(values: ArrayLike<number>, start = -Infinity): number {
  let largest = start;
  for (let i = 0; i < values.length; i++) largest = Math.max(largest, values[i]);
  return largest;
}

/** An empty list gives `start`. */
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

/** A copy with twice the length, for an array that has run out of space. */
export function doubled<T extends Int32Array | Float64Array>(array: T): T {
  const larger = new (array.constructor as new (length: number) => T)(2 * array.length);
  larger.set(array);
  return larger;
}

/** The distinct values in ascending order. It overwrites `values`, and returns a view of their start. */
export function distinctSorted(values: Float64Array): Float64Array {
  values.sort();
  let count = 0;
  for (let i = 0; i < values.length; i++)
    if (count === 0 || values[i] !== values[count - 1]) values[count++] = values[i];
  return values.subarray(0, count);
}

export function concatenated(lists: readonly Float64Array[]): Float64Array {
  const all = new Float64Array(lists.reduce((length, list) => length + list.length, 0));
  let at = 0;
  for (const list of lists) {
    all.set(list, at);
    at += list.length;
  }
  return all;
}
