// Finds who is calling, and where a class's body stands in its script, from V8's structured stack traces.
import type { Span } from '../model/model.js';
import { constructorStarts, sourceOf } from '../values/class-source.js';
import type { Class } from '../values/kinds.js';

export interface CallSite {
  getScriptHash(): string;
  getPosition(): number;
  getFunctionName(): string | null;
  getLineNumber(): number | null;
  getColumnNumber(): number;
  getEnclosingLineNumber(): number;
  getEnclosingColumnNumber(): number;
  isConstructor(): boolean;
  isAsync(): boolean;
  getTypeName(): string | null;
  getMethodName(): string | null;
}

const keepSites = (_: unknown, sites: unknown): unknown => sites;

/** The frames above the latest call of `boundary`, nearest first. */
export function callSites(boundary: object, limit: number): CallSite[] {
  // oxlint-disable-next-line typescript/unbound-method -- it is only put back
  const { prepareStackTrace, stackTraceLimit } = Error;
  const holder: { stack?: CallSite[] } = {};
  Error.prepareStackTrace = keepSites;
  Error.stackTraceLimit = limit;
  try {
    Error.captureStackTrace(holder, boundary as () => void);
    // While V8 formats another error's stack it calls no hook, and gives text.
    return Array.isArray(holder.stack) ? holder.stack : [];
  } finally {
    Error.prepareStackTrace = prepareStackTrace;
    Error.stackTraceLimit = stackTraceLimit;
  }
}

let supported: boolean | undefined;

export function hasCallSites(): boolean {
  if (supported !== undefined) return supported;
  try {
    const [site] = callSites(callSites, 1);
    return (supported = site.getScriptHash().length + site.getPosition() + site.getEnclosingLineNumber() > 0);
  } catch {
    return (supported = false);
  }
}

/** The written code above `boundary`, nearest first. Built-ins such as `Object.assign` act for whoever called them. */
export function callersOf(boundary: object): CallSite[] {
  return callSites(boundary, 8).filter((site) => site.getLineNumber() !== null);
}

/**
 * The name of the static method that a frame is running, if its class descends from `ancestor`. A frame does not give
 * its `this`, but up to Node 22 it names the type of a class by the `Symbol.toStringTag` that the class inherits.
 */
export function staticMethodOf(site: CallSite, ancestor: Class): string | undefined {
  const tag = { value: 'makeclass', configurable: true };
  if (site.getTypeName() !== 'Function' || !Reflect.defineProperty(ancestor, Symbol.toStringTag, tag)) return undefined;
  const descends = site.getTypeName() === tag.value;
  Reflect.deleteProperty(ancestor, Symbol.toStringTag);
  return (descends && !site.isAsync() && site.getMethodName()) || undefined;
}

/** The frame of a class's constructor, if it is among those that led straight to `base`. */
function frameOf(type: Class, base: object): CallSite | undefined {
  const sites = callSites(base, Infinity);
  const above = callSites(type, Infinity).length;
  const site = sites[sites.length - above - 1];
  return above > 0 && site?.isConstructor() ? site : undefined;
}

/** How far into the class's text a written constructor's frame stands. */
function offsetInSource(site: CallSite, source: string): number | undefined {
  const lineStarts = [
    0,
    ...Array.from(source.matchAll(/\r\n|[\n\r\u2028\u2029]/g), (end) => end.index + end[0].length),
  ];
  const linesDown = site.getLineNumber()! - site.getEnclosingLineNumber();
  const offsets: number[] = [];
  for (const index of constructorStarts(source)) {
    const line = lineStarts.findLastIndex((start) => start <= index);
    // On the class's first line, columns also count whatever stands before the class.
    if (line > 0 && index - lineStarts[line] + 1 !== site.getEnclosingColumnNumber()) continue;
    const from = linesDown > 0 ? lineStarts[line + linesDown] - 1 : index - site.getEnclosingColumnNumber();
    offsets.push(from + site.getColumnNumber());
  }
  return (
    offsets.find((offset) => source.startsWith('super', offset)) ?? offsets.find((offset) => offset < source.length)
  );
}

function spanAt(site: CallSite, type: Class): Span | undefined {
  const source = sourceOf(type);
  // A default constructor has no text, so its frame stands where it starts: at the `class` keyword.
  const written =
    site.getLineNumber() !== site.getEnclosingLineNumber() ||
    site.getColumnNumber() !== site.getEnclosingColumnNumber();
  const offset = written ? offsetInSource(site, source) : 0;
  if (offset === undefined) return undefined;
  const start = site.getPosition() - offset;
  return { script: site.getScriptHash(), start, source };
}

/** Starts to construct a class, only to see its frame, and stops before any instance exists. */
function probe(type: Class): CallSite | undefined {
  let open: object | null = type;
  while (open && !Object.isExtensible(open)) open = Object.getPrototypeOf(open);
  const parent: unknown = Object.getPrototypeOf(open);
  if (typeof parent !== 'function') return undefined;
  let site: CallSite | undefined;
  function Probe(): never {
    site = frameOf(type, Probe);
    throw new Error('stopped');
  }
  Object.setPrototypeOf(open, Object.setPrototypeOf(Probe, parent));
  try {
    Reflect.construct(type, [{}]);
  } catch {
    // Stopped by the probe, or by a constructor that wanted real arguments and so cannot be found this way.
  } finally {
    Object.setPrototypeOf(open, parent);
  }
  return site;
}

/**
 * Where a class's body stands. While `base` constructs an instance of it, a written constructor is on the stack. V8
 * leaves default constructors off, but those run no user's code before `super`, so they can be probed unnoticed.
 */
export function spanOf(type: Class, base?: object): Span | undefined {
  const site = (base && frameOf(type, base)) ?? probe(type);
  return site && spanAt(site, type);
}
