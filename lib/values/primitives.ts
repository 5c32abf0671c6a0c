// Each kind of primitive is one bit, so a type's whole set of them is a mask and checking one is a single `&`.
export const STRING = 1;
export const INTEGER = 2;
export const FRACTION = 4;
const INFINITE = 8;
export const NAN = 16;
export const BOOLEAN = 32;
export const NULL = 64;
export const BIGINT = 128;
export const UNDEFINED = 256;
export const NUMBER = INTEGER | FRACTION | INFINITE;
export const PRIMITIVE = 511;

/** The value's bit, or 0 for an object, a function or a symbol. */
export function bitOf(value: unknown): number {
  if (typeof value === 'string') return STRING;
  if (typeof value === 'number') {
    if (Number.isInteger(value)) return INTEGER;
    return Number.isFinite(value) ? FRACTION : Number.isNaN(value) ? NAN : INFINITE;
  }
  if (typeof value === 'boolean') return BOOLEAN;
  if (value === null) return NULL;
  if (value === undefined) return UNDEFINED;
  return typeof value === 'bigint' ? BIGINT : 0;
}

const SINGLE_TESTS = new Map<number, (value: unknown) => boolean>([
  [STRING, (value) => typeof value === 'string'],
  [INTEGER, Number.isInteger],
  // Only NaN differs from itself. With the two tests in the other order, a write takes a quarter longer.
  [NUMBER, (value) => value === value && typeof value === 'number'],
  [NUMBER | NAN, (value) => typeof value === 'number'],
  [BOOLEAN, (value) => typeof value === 'boolean'],
]);

/** A mask as a function. For the common ones it is small enough to be inlined many times over. */
export function testFor(mask: number): (value: unknown) => boolean {
  return SINGLE_TESTS.get(mask) ?? ((value) => (mask & bitOf(value)) !== 0);
}
