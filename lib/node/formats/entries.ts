// The rules for keys and integers that all formats share.
import { show } from '../../errors/show.js';

/** The cause given for a key that one object has twice. */
export function duplicateKey(key: string): string {
  return `duplicate key ${show(key)}`;
}

/** An integer as a number or, where a number would hold or print other digits, as it is. */
export function exactInteger(integer: bigint): number | bigint {
  const number = Number(integer);
  const same = Number.isFinite(number) && BigInt(number) === integer && String(number) === String(integer);
  return same ? number : integer;
}
