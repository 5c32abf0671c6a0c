// Says why a value is being looked at.
import type { Field } from '../model/model.js';
import { MODEL, type State } from '../model/state.js';
import { underWay, type Context } from '../model/under-way.js';

export type { Context };

/** How a write differs from an assignment. Under `restore`, it is trusted with any field. */
export type Manner = Partial<Pick<Context, 'mode' | 'decoded' | 'transforms'>>;

export function contextFor(mode: Context['mode'], state?: State, field?: Field): Context {
  return {
    mode,
    state,
    field,
    coerce: mode !== 'verify' && !!state?.[MODEL].options.coerce,
    transforms: mode !== 'restore',
    decoded: false,
    waits: field !== undefined && underWay.waits,
    lenient: false,
    nests: false,
    shares: false,
    origins: undefined,
  };
}

export function writeContext(state: State, field: Field, manner?: Manner): Context {
  return manner
    ? Object.assign(contextFor(manner.mode ?? 'assign', state, field), manner)
    : contextFor('assign', state, field);
}
