// Where the keys and values of a TOML text stand. The parser keeps no positions, and a syntax tree that has them is
// hundreds of times the size of its text. Nothing is judged here: broken text is walked as well as it can be.
import { MAX_DEPTH } from '../../limits.js';
import { TOO_DEEP, type Source } from '../source.js';
import type { Skips } from './locator.js';

/** A piece of the text, and its offset. */
export interface Token {
  text: string;
  offset: number;
}

/** What `walkToml` reports, in the order of the text. */
export interface TomlVisitor {
  /** A `[table]` or `[[list]]` header, by its opening brackets and the parts of its key. */
  onHeader(brackets: Token, key: Token[]): void;
  /** A scalar or an opening bracket, inside `depth` other brackets. An array's item has no key. */
  onValue(value: Token, key: Token[], depth: number): void;
  /** The bracket that ends an array or an inline table. */
  onClose?(bracket: Token): void;
  /** Only for a text that the parser has accepted. What is skipped is not reported. */
  skips?: Skips;
}

const SPACE = /[ \t]*(?:#[^\n]*)?/y;
const KEY_TOKEN = /[^\s#"'.,=[\]{}]+|\[\[|[^]/y;
const VALUE_TOKEN = /(?:\d{4}-\d\d-\d\d (?=\d))?[^\s#"',[\]{}]+|[^]/y;

function endOfMatch(pattern: RegExp, text: string, start: number): number {
  pattern.lastIndex = start;
  return pattern.test(text) ? pattern.lastIndex : start;
}

/** By hand, because a regular expression runs out of stack on a long string. */
function endOfString(text: string, start: number): number {
  const quote = text[start];
  const fence = text.startsWith(quote.repeat(3), start) ? quote.repeat(3) : quote;
  for (let at = start + fence.length; at < text.length; at++) {
    if (text[at] === '\\' && quote === '"') at++;
    else if (text[at] === '\n' && fence === quote) return at;
    else if (text[at] === quote && text.startsWith(fence, at) && (fence === quote || text[at + 3] !== quote)) {
      return at + fence.length;
    }
  }
  return text.length;
}

/** Walks the whole text, or only the array or inline table that opens at `inline`. Refuses what is nested too deep. */
export function walkToml(source: Source, visitor: TomlVisitor, inline?: number): void {
  const { text } = source;
  const { skips } = visitor;
  const open: string[] = [];
  let inKey = inline === undefined;
  let key: Token[] = [];
  let header: Token | undefined;
  let previous = '';
  for (let end = inline ?? 0, offset; (offset = endOfMatch(SPACE, text, end)) < text.length;) {
    const first = text[offset];
    const quoted = first === '"' || first === "'";
    end = quoted ? endOfString(text, offset) : endOfMatch(inKey ? KEY_TOKEN : VALUE_TOKEN, text, offset);
    const token = { text: text.slice(offset, end), offset };
    if (first === '\n') {
      if (open.length === 0) [inKey, key, header] = [true, [], undefined];
    } else if (first === ',') {
      inKey = open.at(-1) === '{';
    } else if (first === ']' || first === '}') {
      if (header) visitor.onHeader(header, key);
      else if (open.length > 0) visitor.onClose?.(token);
      [inKey, key, header] = [false, [], undefined];
      if (open.length === 1 && inline !== undefined) return;
      if (open.pop()) skips?.close(offset);
    } else if (!inKey) {
      visitor.onValue(token, key, open.length);
      const opens = first === '[' || first === '{';
      const after = opens && offset !== inline && skips?.open(offset);
      [inKey, key] = [first === '{' && !after, []];
      if (after) end = after;
      else if (opens) open.push(first);
    } else if (first === '=') inKey = false;
    else if (first === '[') header = token;
    else if (first !== '.' && (key.length === 0 || previous === '.')) key.push(token);
    if (open.length + key.length > MAX_DEPTH) throw source.error(key[0]?.offset ?? offset, TOO_DEEP);
    previous = first;
  }
}
