import { createScanner, printParseErrorCode, visit } from 'jsonc-parser';
import { show, type Path } from '../../errors/show.js';
import { MAX_DEPTH } from '../../limits.js';
import { isObject, setOwn } from '../../values/kinds.js';
import { Source, TOO_DEEP, type Parsed, type Part } from '../source.js';
import { duplicateKey } from './entries.js';

type Container = unknown[] | Record<string, unknown>;
type Offsets = Record<Part, number>;

const LONGEST_SHORT_TEXT = 2 ** 16;
const END_OF_ROW = 'the end of the line (JSON Lines have one whole value a line)';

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
  EndOfFileExpected: 'expected nothing after the first value (JSON Lines go in a .jsonl file, one value a line)',
  UnexpectedEndOfComment: 'expected the */ that ends this comment',
  UnexpectedEndOfString: 'expected the " that ends this string',
  InvalidUnicode: 'expected four hexadecimal digits after \\u',
  InvalidEscapeCharacter: 'expected a valid escape (a backslash is written \\\\)',
  InvalidCharacter: 'expected a tab or other control character to be escaped',
};

/** The parser's own `parse` lets `__proto__` set a prototype, keeps the last of two keys, and has no depth limit. */
function build(source: Source, end: string): unknown {
  const top: unknown[] = [];
  const open: Container[] = [top];
  let key = '';
  const add = (value: unknown): void => {
    const parent = open[open.length - 1];
    if (Array.isArray(parent)) parent.push(value);
    else setOwn(parent, key, value);
  };
  const begin = (container: Container, offset: number): void => {
    if (open.length > MAX_DEPTH) throw source.error(offset, TOO_DEEP);
    add(container);
    open.push(container);
  };
  visit(
    source.text,
    {
      onObjectBegin: (offset) => begin({}, offset),
      onArrayBegin: (offset) => begin([], offset),
      onObjectEnd: () => open.pop(),
      onArrayEnd: () => open.pop(),
      onLiteralValue: add,
      onObjectProperty(name, offset) {
        if (Object.hasOwn(open[open.length - 1], name)) throw source.error(offset, duplicateKey(name));
        key = name;
      },
      onError(code, offset, length) {
        const found = length > 0 ? show(source.text.slice(offset, offset + length)) : end;
        throw source.syntaxError(source.position(offset), `${CAUSES[printParseErrorCode(code)]}, got ${found}`);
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

/** Where each entry of the object or array at `start` is written. */
function entriesAt(text: string, start: number): Map<string, Offsets> {
  const entries = new Map<string, Offsets>();
  let depth = 0;
  let key: { name: string; offset: number } | undefined;
  const value = (offset: number): void => {
    if (depth !== 1) return;
    entries.set(key?.name ?? String(entries.size), { key: start + (key?.offset ?? offset), value: start + offset });
  };
  const begin = (offset: number): void => {
    value(offset);
    depth++;
  };
  // The parser stops after the first value; its complaint about the rest of the text is of no interest.
  visit(
    text.slice(start),
    {
      onObjectBegin: begin,
      onArrayBegin: begin,
      onObjectEnd: () => depth--,
      onArrayEnd: () => depth--,
      onLiteralValue: (_, offset) => value(offset),
      onObjectProperty: (name, offset) => (key = depth === 1 ? { name, offset } : key),
    },
    { allowTrailingComma: true },
  );
  return entries;
}

/** Positions are found on demand, one container at a time: a tree of them is many times the size of the data. */
function locator(source: Source): Parsed['locate'] {
  let known: Map<number, Map<string, Offsets>> | undefined;
  return (path: Path, part: Part) => {
    known ??= new Map();
    const scanner = createScanner(source.text, true);
    scanner.scan();
    let at: Offsets = { key: scanner.getTokenOffset(), value: scanner.getTokenOffset() };
    for (const step of path) {
      const entries = known.get(at.value) ?? entriesAt(source.text, at.value);
      known.set(at.value, entries);
      const next = entries.get(String(step));
      if (!next) return source.position(at.value);
      at = next;
    }
    return source.position(at[part]);
  };
}

/** JSON, with comments and trailing commas: one document, or none if there is only space and comments. `end` is for messages. */
export function parseJson(source: Source, end = 'the end of the text'): Parsed[] {
  const data = parseShort(source.text) ?? build(source, end);
  return data === undefined ? [] : [{ data, locate: locator(source) }];
}

/** JSON Lines: a document for each line that is not blank. */
export function* parseJsonLines({ file, text, firstLine }: Source): Iterable<Parsed> {
  for (const [index, line] of text.split('\n').entries()) {
    if (line) yield* parseJson(new Source(file, line, firstLine + index), END_OF_ROW);
  }
}
