/**
 * Runs `act`, and returns undefined if it throws. It is for work such as cleaning up, whose failure must neither stop
 * the program nor hide an earlier error.
 */
export function quietly<Result>(act: () => Result): Result | undefined {
  try {
    return act();
  } catch {
    return undefined;
  }
}
