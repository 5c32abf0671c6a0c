// The classes of a document that has too many to make at once.
import { enter } from '../errors/entry.js';
import { setOwn } from '../values/kinds.js';

/** One named thing that a document defines. */
export interface Entry<T> {
  name: string;
  make: () => T;
  /** It is made when it is first read, and not before. */
  lazy?: true;
  /** Its name if an earlier entry has `name`. Without one, it replaces that entry. */
  fullName?: string;
}

/** The things that the entries make, by name. */
export function onDemand<T>(entries: Entry<T>[]): Record<string, T> {
  const record = {};
  for (const { name, make, lazy, fullName = name } of entries) {
    const key = Object.hasOwn(record, name) ? fullName : name;
    let made: T | undefined;
    const get = (): T => (made ??= enter(get, make));
    const set = (value: T): void => void (made = value);
    if (!lazy) setOwn(record, key, make());
    else Object.defineProperty(record, key, { get, set, enumerable: true, configurable: true });
  }
  return record;
}
