// What Tab offers. Node's completer cannot be left to handle `a.b.`: before Node 24 it evaluates `a.b` at each key press,
// which would start a builder, and since then it offers nothing on a Proxy.
import type { AsyncCompleter, CompleterResult } from 'node:readline';
import { types } from 'node:util';
import { printable } from '../../errors/show.js';
import { INSTANCE_HANDLERS, SHARED_HANDLERS } from '../../instance/groups.js';
import { findState, MODEL } from '../../model/state.js';
import { isPlainObject } from '../../values/kinds.js';
import { openLiteral, type Literal } from './literal.js';
import { find, isName, LOOSE_STEP, NAME, STEP, type Found } from './look-up.js';
import { namedIn } from './shape.js';

/** A name starts here, and is no member of something else. Three dots are a spread. */
const START = String.raw`(?<![\p{ID_Continue}$#]|(?<!\.\.)\.)`;
const LAST_STEP = String.raw`(?<dot>\??\.)(?<start>${NAME})?|(?<open>(?:\?\.)?\[)(?<quoted>'[^'\\]*|"[^"\\]*)`;
const MEMBER = new RegExp(String.raw`${START}(?<path>${NAME}(?:${STEP})*)(?:${LAST_STEP})$`, 'u');
const WORD = new RegExp(`${START}${NAME}$`, 'u');
const COMMAND = /^\s*(\.\w*)?$/;
const DESCRIBED = new RegExp(
  String.raw`(?<=^\s*\.describe\s+)(?<path>${NAME}(?:${LOOSE_STEP})*)(?:${LAST_STEP})$`,
  'u',
);

/** What every instance has is offered only when nothing else fits. */
const COMMON = new Set([
  ...Object.getOwnPropertyNames(Object.prototype),
  ...Object.keys({ ...INSTANCE_HANDLERS, ...SHARED_HANDLERS }),
  'toJSON',
]);

/** What the completer needs to know of the prompt. */
export interface Prompt {
  /** The earlier lines of a statement that is not finished. */
  unfinished: string;
  /** Tab was pressed. Otherwise this is for the preview, which can only add to what is typed, and which Enter accepts. */
  asked: boolean;
}

function namesOf(value: unknown): string[] {
  if (value === undefined || value === null) return [];
  // Listing a long array's own keys would take long, and none but `length` is a name.
  const indexed = Array.isArray(value) || types.isTypedArray(value) || typeof value === 'string';
  const names = Object.keys(findState(value)?.[MODEL].refresh().named ?? {});
  let holder: object | null = indexed ? Object.getPrototypeOf(value) : Object(value);
  for (; holder; holder = Object.getPrototypeOf(holder)) {
    for (const name of Object.getOwnPropertyNames(holder)) if (holder === value || isName(name)) names.push(name);
  }
  return names;
}

/** In code, only an object that is there can be given a key. `.describe` takes any path that the schema has. */
function keysOf({ value, shape }: Found, describing: boolean): string[] {
  const allowed = describing || isPlainObject(value) ? namedIn(shape).map(([name]) => name) : [];
  const isData = isPlainObject(value) || findState(value) || !shape;
  return [...new Set([...allowed, ...(describing && !isData ? [] : namesOf(value))])];
}

function quote(key: string, mark = "'"): string {
  return mark + printable(key.replaceAll('\\', '\\\\').replaceAll(mark, `\\${mark}`)) + mark;
}

function completeMember(access: RegExpExecArray, describing: boolean, asked: boolean): CompleterResult {
  const { path, dot, open, quoted, start = quoted?.slice(1) ?? '' }: Partial<Record<string, string>> = access.groups!;
  const keys = keysOf(find(path ?? ''), describing).filter((key) => key.startsWith(start));
  const particular = keys.filter((key) => !COMMON.has(key));
  const spell = (key: string): string | [] => {
    if (quoted) return `${path}${open}${quote(key, quoted[0])}]`;
    if (isName(key)) return `${path}${dot}${key}`;
    return asked ? `${path}${dot === '.' ? '' : dot}[${quote(key)}]` : [];
  };
  return [(particular.length > 0 ? particular : keys).sort().flatMap(spell), access[0]];
}

function completeKey({ shape, written, start }: Literal, asked: boolean): CompleterResult {
  const mark = /^["']/.exec(start)?.[0];
  const keys = namedIn(shape)
    .filter(([key, { closed }]) => !closed && !written.includes(key) && key.startsWith(start.slice(mark?.length)))
    .map(([key]) => `${isName(key) && !mark ? key : quote(key, mark)}: `);
  return [asked ? keys : keys.filter((key) => start && key.startsWith(start)), start];
}

function completeOwn(line: string, { unfinished, asked }: Prompt): CompleterResult | undefined {
  try {
    const described = DESCRIBED.exec(line);
    const access = described ?? MEMBER.exec(line);
    if (access) return completeMember(access, described !== null, asked);
    const literal = openLiteral(unfinished + line);
    const keys = literal && completeKey(literal, asked);
    // What starts no key may be a variable.
    return keys && (keys[0].length > 0 || !keys[1]) ? keys : undefined;
  } catch {
    // A broken schema or a user's Proxy must not end the session at a key press. Enter will show the error.
    return [[], line];
  }
}

/** Completes members and a literal's keys itself, and leaves commands and variables to Node's own completer. */
export function completer(
  builtIn: AsyncCompleter,
  prompt = (): Prompt => ({ unfinished: '', asked: true }),
): AsyncCompleter {
  return (line, callback) => {
    const own = completeOwn(line, prompt());
    if (own) return callback(null, own);
    const word = COMMAND.exec(line) ?? WORD.exec(line);
    return word ? builtIn(word[0], callback) : callback(null, [[], line]);
  };
}
