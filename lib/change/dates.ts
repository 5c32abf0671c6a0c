// A Date is held by reference, like a nested instance. One whose owner would hear of a change gets setters of its own,
// which are not enumerable, and make each change to it a change of its owners.
import { enter } from '../errors/entry.js';
import { OWNERS } from '../model/state.js';
import type { Callable } from '../values/kinds.js';
import { change } from './change.js';
import { reportToOwners } from './effects.js';
import type { Owned } from './owners.js';
import { onUndo } from './undo.js';

const watched = new WeakMap<Date, Owned>();

function setter(name: string): PropertyDescriptor {
  function set(this: Date, ...args: unknown[]): unknown {
    const native = (): unknown => (Object.getPrototypeOf(this)[name] as Callable).apply(this, args);
    const owners = watched.get(this)?.[OWNERS];
    if (!owners) return native();
    return enter(set, () =>
      change(() => {
        const before = this.getTime();
        onUndo(undefined, () => Date.prototype.setTime.call(this, before));
        const result = native();
        if (!Object.is(before, this.getTime())) reportToOwners(owners, () => [this, new Date(before)]);
        return result;
      }),
    );
  }
  return { value: set, writable: true, configurable: true };
}

const SETTERS = Object.getOwnPropertyNames(Date.prototype)
  .filter((name) => name.startsWith('set'))
  .map((name) => [name, setter(name)] as const);

export function watchDate(date: Date): Owned {
  if (!watched.has(date)) {
    watched.set(date, { [OWNERS]: undefined });
    // A spy stays where it is, and a frozen Date takes none.
    for (const [name, property] of SETTERS)
      if (!Object.hasOwn(date, name)) Reflect.defineProperty(date, name, property);
  }
  return watched.get(date)!;
}
