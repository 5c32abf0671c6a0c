// How a setter of array storage finds its state, and learns of `Object.freeze`. A private field and `Object.isFrozen`
// would each cost more than the rest of the write, since the engine inlines neither across classes. So at its first
// assignment an instance gets an ordinary hidden property, and each setter stores that back, which fails once the
// instance is frozen. Defining it is slow, which is why the constructor does not.
import { answer, BEHIND, hasOwnState, ownState, Stateful, type State } from '../model/state.js';
import { isObject } from '../values/kinds.js';

/** Keeps the state from whoever finds the property. */
class Handle {
  readonly #state: State;

  constructor(state: State) {
    this.#state = state;
    // Vue wraps no object that is not extensible.
    Object.preventExtensions(this);
  }

  // oxlint-disable-next-line no-self-assign -- the store is the test
  static readonly open = (self: Handled): State => (self['(makeclass)'] = self['(makeclass)']).#state;

  static readonly peek = (handle: unknown): State | undefined =>
    isObject(handle) && #state in handle ? handle.#state : undefined;
}

export interface Handled {
  '(makeclass)': Handle;
}

/** The state of an array-stored instance. Throws if it is frozen, or is no such instance. */
export const writableState = Handle.open;
const { peek } = Handle;
for (const key of ['open', 'peek']) Reflect.deleteProperty(Handle, key);

/** A Proxy around the instance can reach its state only through the handle. */
export function showHandle(self: object): void {
  Reflect.get(self, '(makeclass)');
}

Object.defineProperty(Stateful.prototype, BEHIND, {
  get(this: Handled) {
    return answer(hasOwnState(this) ? ownState(this) : peek(this['(makeclass)']));
  },
});

Object.defineProperty(Stateful.prototype, '(makeclass)', {
  get(this: object) {
    if (!hasOwnState(this)) return undefined;
    const value = new Handle(ownState(this));
    Reflect.defineProperty(this, '(makeclass)', { value, writable: true });
    return value;
  },
});
