// What the Proxies of instances and of containers share about freezing, sealing and defining.
import { undoCopyWrites } from '../check/request.js';
import { enter } from '../errors/entry.js';
import { MakeClassError } from '../errors/errors.js';
import type { State } from '../model/state.js';
import { underWay } from '../model/under-way.js';

/** What is about to be fixed could not be taken back later. */
export function beforeFixing(trap: object, state: State, place: () => string): void {
  if (underWay.copying?.states.has(state)) undoCopyWrites();
  if (!underWay.waits || !underWay.effects.some((effect) => effect.state === state)) return;
  enter(trap, () => {
    throw new MakeClassError(`${place()}: cannot be frozen or sealed in a transaction that has changed it`);
  });
}

/** Whether the engine would refuse a definition for the target's sake, which it does only after the trap has written. */
export function contradicts(target: object, key: PropertyKey, property: PropertyDescriptor): boolean {
  const own = Object.getOwnPropertyDescriptor(target, key);
  return own
    ? !own.configurable && (!!property.configurable || (!!property.enumerable && !own.enumerable))
    : !Object.isExtensible(target);
}

/** Whether a descriptor asks for no more than an assignment gives. */
export function isPlainData(property: PropertyDescriptor): boolean {
  return !(
    'get' in property ||
    'set' in property ||
    [property.writable, property.enumerable, property.configurable].includes(false)
  );
}

/** Whether a descriptor is one of those with which `Object.seal` and `Object.freeze` fix an existing property. */
export function isFixing(target: object, property: PropertyDescriptor): boolean {
  const keys = Object.keys(property);
  return (
    !Object.isExtensible(target) &&
    keys.every((key) => (key === 'configurable' || key === 'writable') && !Reflect.get(property, key))
  );
}
