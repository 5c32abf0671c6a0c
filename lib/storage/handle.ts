// How a setter of array storage finds its state, and learns of `Object.freeze`. A private field and `Object.isFrozen`
// would each cost more than the rest of the write, since the engine inlines neither across classes. So at its first
// assignment an instance gets an ordinary hidden property, and each setter stores that back, which fails once the
// instance is frozen. Defining it is slow, which is why the constructor does not.
import { hasOwnState, ownState, Stateful, type State } from '../model/state.js';

/** Keeps the state from whoever finds the property. */
class Handle {
  readonly #state: State;

  constructor(state: State) {
    this.#state = state;
  }

  // oxlint-disable-next-line no-self-assign -- the store is the test
  static readonly open = (self: Handled): State => (self['(makeclass)'] = self['(makeclass)']).#state;
}

export interface Handled {
  '(makeclass)': Handle;
}

/** The state of an array-stored instance. Throws if it is frozen, or is no such instance. */
export const writableState = Handle.open;
Reflect.deleteProperty(Handle, 'open');

Object.defineProperty(Stateful.prototype, '(makeclass)', {
  get(this: object) {
    if (!hasOwnState(this)) return undefined;
    const value = new Handle(ownState(this));
    Reflect.defineProperty(this, '(makeclass)', { value, writable: true });
    return value;
  },
});
