import { show } from '../../errors/show.js';

/** Adds an entry to a parsed object. `__proto__` is a key like any other. */
export function setEntry(object: Record<string, unknown>, key: string, value: unknown): void {
  if (key !== '__proto__') object[key] = value;
  else Object.defineProperty(object, key, { value, writable: true, enumerable: true, configurable: true });
}

/** The cause given for a key that one object has twice. */
export function duplicateKey(key: string): string {
  return `duplicate key ${show(key)}`;
}

/** An integer as a number or, where a number would change its digits, as it is. */
export function exactInteger(integer: bigint): number | bigint {
  const number = Number(integer);
  return String(number) === String(integer) ? number : integer;
}
