/** For work whose failure must not stop the rest, or hide the fault that called for it. Undefined if it failed. */
export function quietly<Result>(act: () => Result): Result | undefined {
  try {
    return act();
  } catch {
    return undefined;
  }
}
