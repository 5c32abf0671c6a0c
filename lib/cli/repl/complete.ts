// Node's completer cannot be left to handle `a.b.`: before Node 24 it evaluates `a.b` at each key press, which would
// start a builder, and since then it offers nothing on a Proxy.
import type { AsyncCompleter, CompleterResult } from 'node:readline';
import { types } from 'node:util';
import { INSTANCE_HANDLERS, SHARED_HANDLERS } from '../../instance/groups.js';
import { findState, MODEL } from '../../model/state.js';
import { isName, member, NAME, variable } from './look-up.js';

const STEP = String.raw`\??\.(${NAME})|(?:\?\.)?\[(?:(\d+)|'([^'\\]*)'|"([^"\\]*)")\]`;
const STEPS = new RegExp(STEP, 'gu');
/** A name starts here, and is no member of something else. Three dots are a spread. */
const START = String.raw`(?<![\p{ID_Continue}$#]|(?<!\.\.)\.)`;
const MEMBER = new RegExp(String.raw`${START}(?<root>${NAME})(?<steps>(?:${STEP})*)\??\.(?<start>${NAME})?$`, 'u');
const WORD = new RegExp(`${START}${NAME}$`, 'u');
const COMMAND = /^\s*(\.\w*)?$/;

/** What every instance has is offered only when nothing else fits. */
const COMMON = new Set([
  ...Object.getOwnPropertyNames(Object.prototype),
  ...Object.keys({ ...INSTANCE_HANDLERS, ...SHARED_HANDLERS }),
  'toJSON',
]);

function namesOf(value: unknown): string[] {
  if (value === undefined || value === null) return [];
  // Listing a long array's own keys would take long, and none but `length` is a name.
  const indexed = Array.isArray(value) || types.isTypedArray(value) || typeof value === 'string';
  const names = Object.keys(findState(value)?.[MODEL].refresh().named ?? {});
  let holder: object | null = indexed ? Object.getPrototypeOf(value) : Object(value);
  for (; holder; holder = Object.getPrototypeOf(holder)) {
    for (const name of Object.getOwnPropertyNames(holder)) names.push(name);
  }
  return [...new Set(names)].filter(isName);
}

function completeMember(text: string, { root, steps, start = '' }: Record<string, string>): CompleterResult {
  let value = variable(root);
  for (const [, ...keys] of steps.matchAll(STEPS)) value = member(value, keys.join(''));
  const names = namesOf(value).filter((name) => name.startsWith(start));
  const particular = names.filter((name) => !COMMON.has(name));
  const stem = text.slice(0, text.length - start.length);
  return [(particular.length > 0 ? particular : names).sort().map((name) => stem + name), text];
}

/** Completes members itself, and leaves commands and variables to Node's own completer. */
export function completer(builtIn: AsyncCompleter): AsyncCompleter {
  return (line, callback) => {
    const access = MEMBER.exec(line);
    if (access?.groups) return callback(null, completeMember(access[0], access.groups));
    const word = COMMAND.exec(line) ?? WORD.exec(line);
    return word ? builtIn(word[0], callback) : callback(null, [[], line]);
  };
}
