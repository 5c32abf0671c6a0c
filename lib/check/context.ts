import type { Node } from '../model/nodes.js';
import type { Field } from '../model/model.js';
import type { State } from '../model/state.js';

/**
 * Why a value is being looked at.
 * - `assign`: a write. `new`, `decode`, `restore`: a construction, where Date and bigint may come encoded.
 * - `verify`: nothing may be converted; the question is whether the value is valid as it stands.
 */
export type Mode = 'assign' | 'new' | 'decode' | 'restore' | 'verify';

/** The circumstances of one value's way into a field. */
export interface Intake {
  readonly mode: Mode;
  readonly state: State | undefined;
  readonly field: Field | undefined;
  coerce: boolean;
  /** The value has been through its codec before, so it is kept if it is valid, rather than decoded again. */
  decoded: boolean;
  /** For each copy of a container that already belongs to this field, the container's node. */
  origins: Map<object, Node> | undefined;
}

export function intakeFor(mode: Mode, state?: State, field?: Field): Intake {
  const coerce = mode !== 'verify' && !!state?.[0].options.coerce;
  return { mode, state, field, coerce, decoded: false, origins: undefined };
}
