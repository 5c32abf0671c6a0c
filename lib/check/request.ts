// Runs a class's constructor for the library.
import type { State } from '../model/state.js';
import { takeBack, underWay, type Request } from '../model/under-way.js';
import type { Class } from '../values/kinds.js';

export function requestFor(
  type: Class,
  mode: Request['mode'],
  depth: number,
  data?: unknown,
  values?: Request['values'],
): Request {
  return { type, mode, depth, data, values, state: undefined };
}

/** The request that led to this construction, if it was the library that asked. */
export function takeRequest(type: Class, state: State): Request | undefined {
  const { request } = underWay;
  if (request?.type !== type || request.state) return undefined;
  request.state = state;
  return request;
}

/** Takes back what constructors have written to the copies of a `clone` or a `restore`. */
export function undoCopyWrites(): void {
  if (underWay.copying?.steps.length) takeBack(underWay.copying.steps, 0);
}

/** The new instance is judged on its own, whatever transaction or codec asked for it. */
export function instantiate(request: Request, argument: unknown): object {
  const { request: outer, waits, codec } = underWay;
  underWay.request = request;
  underWay.waits = false;
  underWay.codec = undefined;
  try {
    return new (request.type as unknown as new (data: unknown) => object)(argument);
  } finally {
    underWay.request = outer;
    underWay.waits = waits;
    underWay.codec = codec;
    if (request.data) undoCopyWrites();
  }
}
