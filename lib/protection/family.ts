// What is known of the code of a class, and of the subclasses that it has met.
import { currentEntry } from '../errors/entry.js';
import type { Model } from '../model/model.js';
import { factsOf } from '../schema/registry.js';
import { sourceOf } from '../values/class-source.js';
import { isFunction } from '../values/kinds.js';
import { findBody, spotOf, type Body, type Spot } from './class-body.js';
import { callersOf, dropsTailCalls, hasFrames, hidesClassNames, nameOf, type Frame } from './frames.js';

interface Family {
  own?: Body;
  /** The bodies of the class and of its subclasses. A class that is defined again and again has one. */
  readonly bodies: Map<string, Body>;
  /** The names under which a function was assigned to any of them. */
  readonly assigned: Set<unknown>;
  /** Where `makeClass` was called. */
  origin?: Spot;
}

const families = new WeakMap<Model, Family>();

function familyOf(model: Model): Family {
  if (!families.has(model)) families.set(model, { bodies: new Map(), assigned: new Set() });
  return families.get(model)!;
}

/** The names of the class's functions that are not written in its body. */
function foreignStatics({ type }: Model): string[] {
  return Object.entries(Object.getOwnPropertyDescriptors(type))
    .filter(([, { value }]) => isFunction(value) && !sourceOf(type).includes(sourceOf(value)))
    .map(([name]) => name);
}

/** Finds a class's body in its script, once. `base` is the root constructor, if it is running. */
export function locate(model: Model, base?: object): void {
  const family = familyOf(model);
  if (model.made || family.own || !hasFrames()) return;
  const body = (family.own = findBody(model.type, base, familyOf(model.parent!).origin));
  if (!body) return;
  const foreign = hidesClassNames ? foreignStatics(model) : [];
  for (const each of model.lineage()) {
    const { bodies, assigned } = familyOf(each);
    bodies.set(body.key, body);
    for (const name of foreign) assigned.add(name);
  }
}

/** The first to pass the test, of the bodies of `model`, of its ancestors, and of the subclasses of `declaring`. */
export function findOwn(model: Model, declaring: Model, test: (body: Body) => boolean): Body | undefined {
  for (let each: Model | undefined = model; each; each = each.parent) {
    const body = families.get(each)?.own;
    if (body && test(body)) return body;
  }
  return [...familyOf(declaring).bodies.values()].find(test);
}

/** Call when `makeClass` has made a class. */
export function noteMade(model: Model): void {
  if (!hasFrames()) return;
  // Bun does not say where a default constructor is, and this call is the nearest thing.
  if (dropsTailCalls) familyOf(model).origin = spotOf(callersOf(currentEntry()!)[0]);
  if (hidesClassNames && !watching) watchStatics(model.type);
}

let watching = false;

/** An assignment to a class goes up its ancestors, so it can be seen at the top even for a subclass that is not known. */
function watchStatics(top: object): void {
  watching = true;
  while (Object.getPrototypeOf(top) !== Function.prototype) top = Object.getPrototypeOf(top);
  const set = (target: object, key: PropertyKey, value: unknown, heir: object): boolean => {
    const known = isFunction(value) && (factsOf(heir) as Model | undefined);
    if (known) for (const each of known.lineage()) familyOf(each).assigned.add(key);
    return Reflect.set(target, key, value, heir);
  };
  // So that `instanceof` stays quick, and does not reach the Proxy.
  Object.defineProperty(top, Symbol.hasInstance, { value: Function.prototype[Symbol.hasInstance] });
  Object.setPrototypeOf(top, new Proxy(Object.create(Function.prototype), { set }));
}

/**
 * Whether the frame runs a static method of a subclass whose body is not known, since it was never constructed. A frame
 * does not give its `this`, but up to Node 22 it names the type of a class by the `Symbol.toStringTag` that it inherits.
 */
export function isStaticOfHeir(model: Model, declaring: Model, frame: Frame | undefined): boolean {
  const tag = { value: 'makeclass', configurable: true };
  if (frame?.getTypeName?.() !== 'Function' || !Reflect.defineProperty(declaring.type, Symbol.toStringTag, tag))
    return false;
  const descends = frame.getTypeName() === tag.value;
  Reflect.deleteProperty(declaring.type, Symbol.toStringTag);
  const name = descends && frame.getMethodName!();
  // A method has the name that it is called by. One that was put on the class from outside is not in its body.
  if (!name || !` ${nameOf(frame)}`.endsWith(` ${name}`) || familyOf(declaring).assigned.has(name)) return false;
  return !model.lineage().some((each) => foreignStatics(each).includes(name));
}
