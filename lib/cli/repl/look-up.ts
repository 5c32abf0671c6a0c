// Finds what a name or a path at the prompt stands for, without running a builder, a getter or a group's handler.
import { runInThisContext } from 'node:vm';
import { isShown } from '../../change/store.js';
import type { Path } from '../../errors/show.js';
import { modelOf, type Model } from '../../model/model.js';
import { findNode, isLive } from '../../model/node.js';
import { pathTo } from '../../model/paths.js';
import { Built, fieldsOf, findState, held, MODEL, peek, type State } from '../../model/state.js';
import { factsOf } from '../../schema/registry.js';
import { findProperty } from '../../values/kinds.js';
import { classShape } from './class-shape.js';
import type { Shape } from './shape.js';

/** The source of a pattern for an identifier. */
export const NAME = String.raw`[\p{ID_Start}_$][\p{ID_Continue}$]*`;

const INDEX = String.raw`(?:\?\.)?\[(?:\d+|'[^'\\]*'|"(?:[^"\\]|\\.)*")\]`;

/** The source of a pattern for one step of a path in code. */
export const STEP = String.raw`\??\.${NAME}|${INDEX}`;

/** Messages also write `.runs-on`, and pages `.*` and `[]`. */
export const LOOSE_STEP = String.raw`\??\.[\p{ID_Continue}$*-]+|\[\]|${INDEX}`;

const STEPS = new RegExp(LOOSE_STEP, 'guy');
const FIRST_NAME = new RegExp(`^${NAME}`, 'u');

/** What is at a path, and what the schema says of it. Either may be absent. */
export interface Found {
  value: unknown;
  shape: Shape | undefined;
}

/** Whether the text is an identifier. */
export function isName(text: string): boolean {
  return FIRST_NAME.exec(text)?.[0] === text;
}

function keyOf(step: string): string | number {
  const text = step.replace(/^\??\./, '');
  if (!text.startsWith('[')) return text;
  if (text[1] === '"') return JSON.parse(text.slice(1, -1));
  return text[1] === "'" ? text.slice(2, -2) : Number(text.slice(1, -1));
}

/** A variable's name and the keys after it, if that is all the text is. */
export function parsePath(text: string): [name: string, ...Path] | undefined {
  const name = FIRST_NAME.exec(text)?.[0] ?? '';
  const steps = text.slice(name.length).match(STEPS) ?? [];
  try {
    return name && name + steps.join('') === text ? [name, ...steps.map(keyOf)] : undefined;
  } catch {
    // An escape that JSON does not have.
    return undefined;
  }
}

/** A variable's value. What `const`, `let` and `class` declare is not on `globalThis`, so only a script can see it. */
function variable(name: string): unknown {
  try {
    return runInThisContext(name);
  } catch {
    return undefined;
  }
}

/** A property's value, if it is there already and an outsider may read it. */
function member(holder: unknown, key: string): unknown {
  if (holder === undefined || holder === null) return undefined;
  const state = findState(holder);
  const field = state?.[MODEL].refresh().properties[key];
  if (!state || !field) return findProperty(Object(holder), key)?.value;
  if (!isShown(field)) return undefined;
  return field.rule.async ? Promise.prototype : held(state, field);
}

/** The class that a value is, or is an instance of. */
export function modelFor(value: unknown): Model | undefined {
  return findState(value)?.[MODEL].refresh() ?? (factsOf(value) && modelOf(value as object));
}

function instanceShape(state: State): Shape {
  const entries = fieldsOf(state).map((field) => [field.name, peek(state, field)]);
  const stored = entries.filter(([, value]) => value !== undefined && !(value instanceof Built));
  return classShape(state[MODEL], Object.fromEntries(stored));
}

/** The shape that a class, an instance or a guarded container brings with it. */
function ownShape(value: unknown): Shape | undefined {
  const [state, node, model] = [findState(value), findNode(value), modelFor(value)];
  if (model) return state ? instanceShape(state) : classShape(model);
  if (!node || !isLive(node)) return undefined;
  return pathTo(node).reduce<Shape | undefined>((shape, key) => shape?.at(key), instanceShape(node.state));
}

/** What is one step further. */
export function stepInto({ value, shape }: Found, key: string | number): Found {
  const declared = shape?.at(Array.isArray(value) && /^\d+$/.test(String(key)) ? Number(key) : key);
  // `classes` makes some of its classes when they are first read.
  const isClasses = value !== undefined && value === Reflect.get(globalThis, 'classes');
  const inner = isClasses ? Reflect.get(Object(value), key) : member(value, String(key));
  // A class's own `name` and `length` are not its fields of those names.
  if (declared && factsOf(value)) return { value: undefined, shape: declared };
  return { value: inner, shape: declared && !modelFor(inner) ? declared : ownShape(inner) };
}

/** What a path stands for. */
export function lookUp([name, ...keys]: [string, ...Path]): Found {
  const value = variable(name);
  return keys.reduce(stepInto, { value, shape: ownShape(value) });
}

/** The same for a path that is still text. */
export function find(text: string): Found {
  const path = parsePath(text);
  return path ? lookUp(path) : { value: undefined, shape: undefined };
}
