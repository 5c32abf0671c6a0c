// Remembers where the user's code entered the library.

let current: object | undefined;
let forwarded: object | undefined;

/** The library function that the user's code called. Stack traces and the caller check both start just above it. */
export function currentEntry(): object | undefined {
  return current;
}

export function forgetEntry(): void {
  current = forwarded = undefined;
}

/** Runs `work` on behalf of `entry`, which must be the function that calls this. */
export function enter<T>(entry: object, work: () => T): T {
  const isForwarded = entry === forwarded;
  forwarded = undefined;
  // A tail call, so that on Bun the latest frame of this function is always the current entry's.
  if (isForwarded) return work();
  const outer = current;
  current = entry;
  try {
    return work();
  } finally {
    current = outer;
  }
}

/** Calls a method for the library's caller. If the method is the library's own, that caller stays the one who counts. */
export function forward(method: (...args: unknown[]) => unknown, self: unknown, args: unknown[]): unknown {
  forwarded = method;
  try {
    return method.apply(self, args);
  } finally {
    forwarded = undefined;
  }
}
