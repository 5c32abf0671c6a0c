// The spelling of a number that YAML and TOML read back as it is.
import { exactInteger } from '../formats/entries.js';

/** A finite number. A float has a point, which YAML 1.1 needs even before an exponent. */
export function numberText(value: number | bigint, asFloat = false): string {
  const text = String(value);
  if (typeof value === 'bigint' || text.includes('.')) return text;
  // A large number prints other digits than it holds, and those would be read as a bigint.
  const isInteger =
    !asFloat && Math.abs(value) < 2 ** 63 && !text.includes('e') && exactInteger(BigInt(text)) === value;
  return isInteger ? text : text.replace(/(?=e)|$/, '.0');
}
