// Finds the object literal that is being typed, and what its schema says of it.
import { find, NAME, STEP } from './look-up.js';
import type { Shape } from './shape.js';

/** An open bracket. */
interface Frame {
  bracket: string;
  shape?: Shape;
  /** The keys that are written already. */
  keys: string[];
  items: number;
  /** The tokens since the bracket or the last comma. */
  entry: string[];
}

/** An object literal, where a key is next. */
export interface Literal {
  shape: Shape;
  written: string[];
  /** As much of the key as is typed, with its quote if it has one. */
  start: string;
}

const TOKEN = /\/\/.*|\/\*[^]*?(?:\*\/|$)|(["'`])(?:(?!\1)[^\\]|\\[^])*\1?|[\p{ID_Continue}$]+|\S/gu;
const PATH = String.raw`(?<![\p{ID_Continue}$.])(${NAME}(?:${STEP})*?)`;
/** What stands before a literal that gives the keys of a class or a value, and before one that gives a list's item. */
const BEFORE_WHOLE = [
  String.raw`\bnew\s+${PATH}\s*\(`,
  String.raw`${PATH}\.decode\(`,
  String.raw`\b(?:update|merge|clone|restore)\(\s*${PATH}\s*,`,
  String.raw`${PATH}\s*=`,
].map((source) => new RegExp(String.raw`${source}\s*$`, 'u'));
const BEFORE_ITEM = new RegExp(String.raw`${PATH}\.(?:push|unshift)\(\s*$`, 'u');
const LONGEST_PATH = 300;

function unquoted(token: string): string {
  return token.replace(/^["']|["']$/g, '');
}

function shapeAfter(text: string): Shape | undefined {
  const whole = BEFORE_WHOLE.map((pattern) => pattern.exec(text)?.[1]).find(Boolean);
  return whole ? find(whole).shape : find(BEFORE_ITEM.exec(text)?.[1] ?? '').shape?.at(0);
}

function shapeWithin({ bracket, shape, entry, items }: Frame): Shape | undefined {
  if (bracket === '[') return entry.length === 0 ? shape?.at(items) : undefined;
  return entry.length === 2 && entry[1] === ':' ? shape?.at(unquoted(entry[0])) : undefined;
}

/** The literal that the code ends in, if a key is next and a schema is known for it. */
export function openLiteral(code: string): Literal | undefined {
  const frames: Frame[] = [];
  let last = '';
  for (const { 0: token, index } of code.matchAll(TOKEN)) {
    const frame = frames.at(-1);
    last = index + token.length === code.length ? token : '';
    if (/^\/[/*]/.test(token)) continue;
    if (')]}'.includes(token)) frames.pop();
    else if (token === ',' && frame) {
      frame.keys.push(unquoted(frame.entry[0] ?? ''));
      [frame.entry, frame.items] = [[], frame.items + 1];
    } else {
      if ('([{'.includes(token)) {
        const before = code.slice(Math.max(index - LONGEST_PATH, 0), index);
        const shape = token === '(' ? undefined : ((frame && shapeWithin(frame)) ?? shapeAfter(before));
        frames.push({ bracket: token, shape, keys: [], items: 0, entry: [] });
      }
      frame?.entry.push(token);
    }
  }
  const { bracket, shape, keys = [], entry = [] } = frames.at(-1) ?? {};
  const [start = ''] = entry;
  const isKeyNext = entry.length === 0 ? !/^\/[/*]/.test(last) : entry.length === 1 && start === last;
  return bracket === '{' && shape && isKeyNext ? { shape, written: keys, start } : undefined;
}
