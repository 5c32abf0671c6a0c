import { show } from '../../errors/show.js';

/** The cause given for a key that one object has twice. */
export function duplicateKey(key: string): string {
  return `duplicate key ${show(key)}`;
}

/** An integer as a number or, where a number would change its digits, as it is. */
export function exactInteger(integer: bigint): number | bigint {
  const number = Number(integer);
  return String(number) === String(integer) ? number : integer;
}
