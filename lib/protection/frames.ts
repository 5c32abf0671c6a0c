// Reads the call stack: the call sites of V8 and Bun, and the text of Firefox.
import { enter } from '../errors/entry.js';
import { sourceOf } from '../values/class-source.js';
import type { Class } from '../values/kinds.js';

/** A call site. What is optional here is missing on some engine. */
export interface Frame {
  getFunctionName(): string | null;
  getFileName(): string | null;
  getLineNumber(): number | null;
  getColumnNumber(): number;
  getScriptNameOrSourceURL?(): string | null;
  getScriptHash?(): string;
  getPosition?(): number;
  getEnclosingLineNumber?(): number;
  getEnclosingColumnNumber?(): number;
  getTypeName?(): string | null;
  getMethodName?(): string | null;
  isConstructor?(): boolean;
  isAsync?(): boolean;
  isNative?(): boolean;
}

const keepSites = (_: unknown, sites: unknown): unknown => sites;

/** Firefox writes `name@file:line:column`. V8 gives text too while it formats another stack, but indents it. */
function readText(stack: string): Frame[] {
  const lines = stack.split(/^[\w .]+\*/m)[0].matchAll(/^(?! )(.*?)@(.*):(\d+):(\d+)$/gm);
  return Array.from(lines, ([, name, file, line, column]) => ({
    getFunctionName: () => name || null,
    getFileName: () => file,
    getLineNumber: () => +line,
    getColumnNumber: () => +column,
  }));
}

let readable: boolean | undefined;

/** The frames above the latest call of `boundary`, nearest first. There are none where `Error` is frozen, or cannot tell. */
export function framesAbove(boundary: object, limit: number): Frame[] {
  // oxlint-disable-next-line typescript/unbound-method -- it is only put back
  const { prepareStackTrace, stackTraceLimit } = Error;
  const limited = 'captureStackTrace' in Error && Reflect.set(Error, 'stackTraceLimit', limit);
  if (!limited || !Reflect.set(Error, 'prepareStackTrace', keepSites)) {
    if (limited) Error.stackTraceLimit = stackTraceLimit;
    readable = false;
    return [];
  }
  const holder: { stack?: Frame[] | string } = {};
  // Bun takes any function of the same name for the boundary, so for now it gets a name that no other has.
  const name = dropsTailCalls && Object.getOwnPropertyDescriptor(boundary, 'name');
  try {
    if (name) Reflect.defineProperty(boundary, 'name', { value: '<boundary>' });
    Error.captureStackTrace(holder, boundary as () => void);
    const { stack = '' } = holder;
    return Array.isArray(stack) ? stack : readText(stack);
  } finally {
    if (name) Reflect.defineProperty(boundary, 'name', name);
    Error.prepareStackTrace = prepareStackTrace;
    Error.stackTraceLimit = stackTraceLimit;
  }
}

/** The engine leaves out the frame of a function that ends in a call, as Bun does. */
export let dropsTailCalls = false;

/** A static method's frame does not name its class, as up to Node 22. */
export let hidesClassNames = false;

/** Whether this engine shows enough, in its stacks and in the text of its classes, to tell who calls. */
export function hasFrames(): boolean {
  if (readable !== undefined) return readable;
  // A class, because its code is strict in any bundle, and only strict code makes tail calls.
  class Trial {
    static tail(): Frame[] {
      return this.look();
    }
    static look(): Frame[] {
      // oxlint-disable-next-line typescript/unbound-method -- it only marks a frame
      return [...framesAbove(this.look, 1)];
    }
  }
  try {
    const [frame] = Trial.tail();
    hidesClassNames = frame.getTypeName?.() === 'Function';
    dropsTailCalls = frame.getFunctionName() !== Trial.tail.name;
    // Text with frames missing, as Safari is said to give, is too little to go by.
    return (readable = sourceOf(Trial).startsWith('class') && (!dropsTailCalls || !!frame.isNative));
  } catch {
    return (readable = false);
  }
}

export const nameOf = (frame: Frame | undefined): string => frame?.getFunctionName() ?? '';

/** A line and a column as one number, for comparing. */
export const placeOf = (frame: Frame): number => frame.getLineNumber()! * 1e8 + frame.getColumnNumber();

export const isBuiltIn = (frame: Frame): boolean => frame.getLineNumber() === null || !!frame.isNative?.();

/** What identifies a frame's script. Bun gives none for a default constructor. */
export function scriptOf(frame: Frame): string | undefined {
  return frame.getScriptHash?.() ?? (String(frame.getFileName()).replace(/^\[source.*/, '') || undefined);
}

/** Whether a frame's place is one in the user's source, and not in the compiled text that `toString` gives. */
export function isMapped(frame: Frame): boolean {
  const script = frame.getPosition ? '' : frame.getScriptNameOrSourceURL?.();
  const file = script && encodeURI(String(frame.getFileName()).replaceAll('\\', '/'));
  return dropsTailCalls || (!!file && (!script.endsWith(file) || /\.([cm]?ts|[jt]sx)\b[^/]*$/.test(file)));
}

/** Who called `entry`, nearest first. An async frame is a function that is waiting, not one that is calling. */
export function callersOf(entry: object): Frame[] {
  const frames = framesAbove(entry, 10);
  // The entry's own frame is gone where it ended in its call of `enter`.
  return (dropsTailCalls && frames.length === 0 ? framesAbove(enter, 10) : frames).filter((each) => !each.isAsync?.());
}

/** The frame of a class's constructor, then its callers, if it is among those that led to `base`. */
function framesFrom(type: Class, base: object): Frame[] | undefined {
  const places = (frames: Frame[]): string => frames.map(placeOf).join();
  const frames = framesAbove(base, 100);
  const above = places(framesAbove(type, 100));
  // Matched by their places, not counted, because a deep stack is cut short.
  const index = frames.findIndex((_, at) => frames[at + 1] && above.startsWith(places(frames.slice(at + 1))));
  return index < 0 || frames[index].isConstructor?.() === false ? undefined : frames.slice(index);
}

/** Starts to construct a class, only to see its frame, and stops before any instance exists. */
function probe(type: Class): Frame[] | undefined {
  let open: object | null = type;
  while (open && !Object.isExtensible(open)) open = Object.getPrototypeOf(open);
  const parent: unknown = Object.getPrototypeOf(open);
  if (typeof parent !== 'function') return undefined;
  let frames: Frame[] | undefined;
  function Probe(): never {
    frames = framesFrom(type, Probe);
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
  return frames?.slice(0, 1);
}

/**
 * The frame of a class's constructor, then those of its real callers. While `base` constructs an instance, a written
 * constructor is on the stack. V8 leaves default ones off, but those run no user's code before `super`, so they can be
 * probed unnoticed.
 */
export function constructorFrames(type: Class, base?: object): Frame[] | undefined {
  return (base && framesFrom(type, base)) ?? probe(type);
}
