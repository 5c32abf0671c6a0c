import type { Class } from '../values/kinds.js';
import type { Field } from '../model/model.js';
import type { State } from '../model/state.js';

/** How the library wants an instance built. It travels past the user's constructors, which see only their argument. */
export interface Request {
  readonly type: Class;
  /** `nested` and `decode` are an outsider's `new`; `decode` also refuses what only a snapshot may hold.
   * `factory` is a generated constructor, which may construct but stands for its caller otherwise. */
  readonly mode: 'nested' | 'decode' | 'restore' | 'clone' | 'factory';
  /** How many containers enclose the new instance. */
  readonly depth: number;
  /** For `restore`, the snapshot; for `clone`, the patch. It replaces whatever the constructors pass up. */
  readonly data?: unknown;
  /** For `clone`: the copied state, by field name. */
  readonly values?: Map<string, [Field, unknown]>;
  /** Set by the root constructor. */
  state?: State;
  /** Set by the root constructor: what to do once the user's constructors have run. */
  done?: () => void;
}

export function requestFor(
  type: Class,
  mode: Request['mode'],
  depth: number,
  data?: unknown,
  values?: Request['values'],
): Request {
  return { type, mode, depth, data, values, state: undefined, done: undefined };
}

let pending: Request | undefined;
let running: Request | undefined;

/** Whether the library is running this instance's constructors now. */
export function isBeingMade(state: State): boolean {
  return running?.state === state;
}

/** The request that led to this construction, if it was the library that asked. */
export function takeRequest(type: Class): Request | undefined {
  const request = pending;
  if (request?.type !== type) return undefined;
  pending = undefined;
  return request;
}

/** Runs the class's constructor for the library. */
export function instantiate(request: Request, argument: unknown): object {
  const outer = pending;
  pending = request;
  const outerRunning = running;
  running = request;
  try {
    return new (request.type as unknown as new (data: unknown) => object)(argument);
  } finally {
    pending = outer;
    running = outerRunning;
    request.done?.();
  }
}
