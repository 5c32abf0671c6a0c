// JSON, with comments and trailing commas, and JSON Lines, as plain data.
import { printParseErrorCode, visit } from 'jsonc-parser';
import { show } from '../../errors/show.js';
import { GROWTH_PER_KEY, MAX_DEPTH } from '../../limits.js';
import { isObject, setOwn } from '../../values/kinds.js';
import { heapWatch, isFull, needRoom, watched } from '../heap.js';
import { Source, TOO_DEEP, type Parsed } from '../source.js';
import { duplicateKey } from './entries.js';
import { jsonLocator } from './json-places.js';

/** An object or array that is being filled, with its latest key and the number of its keys. */
interface Open {
  container: unknown[] | Record<string, unknown>;
  key: string;
  keys: number;
}

const LONGEST_SHORT_TEXT = 2 ** 16;

/** What a message calls the end of the text, and what it advises for more after the first value. */
const OF_FILE = { end: 'the end of the text', more: 'JSON Lines go in a .jsonl file, one value a line' };
const OF_ROW = {
  end: 'the end of the line (JSON Lines have one whole value a line)',
  more: 'JSON Lines have one whole value a line',
};

const CAUSES: Record<string, string> = {
  InvalidSymbol: 'expected a JSON value, or a key in double quotes',
  InvalidNumberFormat: 'expected a number',
  UnexpectedEndOfNumber: 'expected a number',
  PropertyNameExpected: 'expected a key in double quotes',
  ValueExpected: 'expected a value',
  ColonExpected: 'expected a colon',
  CommaExpected: 'expected a comma',
  CloseBraceExpected: 'expected a closing }',
  CloseBracketExpected: 'expected a closing ]',
  EndOfFileExpected: 'expected nothing after the first value',
  UnexpectedEndOfComment: 'expected the */ that ends this comment',
  UnexpectedEndOfString: 'expected the " that ends this string',
  InvalidUnicode: 'expected four hexadecimal digits after \\u',
  InvalidEscapeCharacter: 'expected a valid escape (a backslash is written \\\\)',
  InvalidCharacter: 'expected a tab or other control character to be escaped',
};

/** The parser's own `parse` lets `__proto__` set a prototype, keeps the last of two keys, and has no depth limit. */
function build(source: Source, { end, more }: typeof OF_FILE): unknown {
  const top: unknown[] = [];
  const open: Open[] = [];
  let inner: Open = { container: top, key: '', keys: 0 };
  const add = (value: unknown): void => {
    if (Array.isArray(inner.container)) inner.container.push(value);
    else setOwn(inner.container, inner.key, value);
  };
  const begin = (container: Open['container'], offset: number): void => {
    if (open.push(inner) > MAX_DEPTH) throw source.error(offset, TOO_DEEP);
    inner = { container, key: '', keys: 0 };
  };
  const finish = (): void => {
    const { container } = inner;
    inner = open.pop()!; // `begin` has pushed it.
    // A list that has grown keeps room for 16 more items, and a copy does not.
    add(Array.isArray(container) && container.length < 1000 ? container.slice() : container);
  };
  visit(
    watched(source),
    {
      onObjectBegin: (offset) => begin({}, offset),
      onArrayBegin: (offset) => begin([], offset),
      onObjectEnd: finish,
      onArrayEnd: finish,
      onLiteralValue: add,
      onObjectProperty(name, offset) {
        if (Object.hasOwn(inner.container, name)) throw source.error(offset, duplicateKey(name));
        if (isFull(++inner.keys)) needRoom(source.file, inner.keys * GROWTH_PER_KEY);
        inner.key = name;
      },
      onError(code, offset, length) {
        const found = length > 0 ? show(source.text.slice(offset, offset + length)) : end;
        const name = printParseErrorCode(code);
        const advice = name === 'EndOfFileExpected' ? ` (${more})` : '';
        throw source.syntaxError(source.position(offset), `${CAUSES[name]}${advice}, got ${found}`);
      },
    },
    { allowTrailingComma: true, allowEmptyContent: true },
  );
  return top[0];
}

/** How many keys the objects in a value have, or NaN if it is nested past the limit. */
function countKeys(value: unknown, depth: number): number {
  if (!isObject(value)) return 0;
  if (depth >= MAX_DEPTH) return NaN;
  const items = Object.values(value);
  return items.reduce((sum, item) => sum + countKeys(item, depth + 1), Array.isArray(value) ? 0 : items.length);
}

/**
 * The fast way for a short text, such as a row: `JSON.parse`, wherever `build` is sure to give the same. Every key ends
 * in a quote and a colon, so if the data has as many keys as the text has of those, none was written twice.
 */
function parseShort(text: string): unknown {
  // Node 24's JSON.parse can mistake a key that has an escape for one that it has met before.
  if (text.length > LONGEST_SHORT_TEXT || text.includes('\\')) return undefined;
  try {
    const data: unknown = JSON.parse(text);
    return countKeys(data, 0) === (text.match(/"\s*:/g)?.length ?? 0) ? data : undefined;
  } catch {
    return undefined;
  }
}

/** One document, or none if there is only space and comments. */
export function parseJson(source: Source, wording = OF_FILE): Parsed[] {
  const data = parseShort(source.text) ?? build(source, wording);
  return data === undefined ? [] : [{ data, locate: jsonLocator(source) }];
}

/** JSON Lines: a document for each line that is not blank. */
export function* parseJsonLines({ file, text, firstLine }: Source): Iterable<Parsed> {
  const watch = heapWatch(file);
  for (let start = 0, line = firstLine; start < text.length; line++) {
    const end = text.indexOf('\n', start) + 1 || text.length + 1;
    watch(end - start);
    if (end - start > 1) yield* parseJson(new Source(file, text.slice(start, end - 1), line), OF_ROW);
    start = end;
  }
}
