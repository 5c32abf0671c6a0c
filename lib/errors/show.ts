/** Where a value stands: field names, keys and indexes, outermost first. */
export type Path = (string | number)[];

const LONGEST_TEXT = 60;
const MOST_ITEMS = 4;

/** Escapes the characters that a terminal would obey or hide, so that a user's text stays text. */
export function printable(text: string): string {
  return text.replace(
    /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

function shorten(text: string): string {
  return text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT)}…` : text;
}

function list(items: string[], total: number): string {
  return (total > items.length ? [...items, '…'] : items).join(', ');
}

function showObject(value: object, nested: boolean): string {
  if (Array.isArray(value)) {
    const items = nested ? [] : Array.from(value.slice(0, MOST_ITEMS), (item) => show(item, true));
    return `[${list(items, value.length)}]`;
  }
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? 'an invalid Date' : `Date ${value.toISOString()}`;
  const name: unknown = Object.getPrototypeOf(value)?.constructor?.name;
  if (typeof name === 'string' && name && name !== 'Object') return `an instance of ${shorten(name)}`;
  // Keys only: the object may be data meant for a class with a write-only field.
  const keys = Object.keys(value);
  const shown = nested ? [] : keys.slice(0, MOST_ITEMS).map((key) => `${showPath([key])}: …`);
  return keys.length > 0 ? `{ ${list(shown, keys.length)} }` : '{}';
}

/** A short, one-line form of any value. It never throws, and reads no field of an instance. */
export function show(value: unknown, nested = false): string {
  try {
    if (typeof value === 'string') return printable(JSON.stringify(shorten(value)));
    if (typeof value === 'bigint') return `${shorten(String(value))}n`;
    if (typeof value === 'function') return 'a function';
    return printable(typeof value === 'object' && value ? showObject(value, nested) : shorten(String(value)));
  } catch {
    return 'an unreadable value';
  }
}

/** A path as code would spell it, after `root` if there is one: `Order.lines[0].qty`. */
export function showPath(path: readonly (string | number)[], root = ''): string {
  return path.reduce<string>((text, key) => {
    if (typeof key === 'number' || !/^[\p{L}_$][\p{L}\d_$-]*$/u.test(key)) return `${text}[${show(key)}]`;
    return text ? `${text}.${shorten(key)}` : shorten(key);
  }, printable(root));
}
