let current: object | undefined;

/** The library function that the user's code called. Stack traces and the caller check both start just above it. */
export function currentEntry(): object | undefined {
  return current;
}

/** Runs `work` on behalf of `entry`, which must be the function that calls this. */
export function enter<T>(entry: object, work: () => T): T {
  const outer = current;
  current = entry;
  try {
    return work();
  } finally {
    current = outer;
  }
}
