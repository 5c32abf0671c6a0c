// Decides whether the library's caller is a class's own code.
import { currentEntry } from '../errors/entry.js';
import { warnOnce } from '../errors/warn.js';
import type { Model } from '../model/model.js';
import { sourceOf } from '../values/class-source.js';
import { isFunction } from '../values/kinds.js';
import { holds } from './class-body.js';
import { findOwn, isStaticOfHeir } from './family.js';
import { callersOf, dropsTailCalls, framesAbove, hasFrames, isBuiltIn, nameOf, type Frame } from './frames.js';
import { hasTailCall, isPassedOn } from './indirect.js';
import { definesField, isMovedOut, mayBeMovedOut } from './lowering.js';
import { isInScope, ownMethod } from './scope.js';

export { locate } from './family.js';

/** For `protection: 'scope'`: makes every method of a class's body, static ones too, run as its own code. */
export function wrapMethods(model: Model): void {
  for (const holder of [model.type.prototype as object, model.type]) {
    for (const key of Reflect.ownKeys(holder)) {
      // What makeclass generated grants nothing, and what it installed is wrapped already.
      if (key === 'constructor' || model.ownMethods.has(key as string) || model.ownFields.has(key as string)) continue;
      const property: Record<string, unknown> = { ...Object.getOwnPropertyDescriptor(holder, key) };
      for (const part of ['value', 'get', 'set']) {
        const code = property[part];
        // A class in a static field must stay a class.
        if (!isFunction(code) || Object.hasOwn(code.prototype ?? {}, 'constructor')) continue;
        // A function that was assigned to the class is no static method.
        if (holder === model.type && property.enumerable && !sourceOf(holder).includes(sourceOf(code))) continue;
        Reflect.defineProperty(holder, key, { [part]: ownMethod(model, code) });
      }
    }
  }
}

/** Whether the code that called `entry` is written in one of the bodies, or was before a compiler moved it. */
export function isWrittenInside(model: Model, declaring: Model, callers: Frame[], entry: object): boolean {
  const written = callers.filter((frame) => !isBuiltIn(frame));
  return (
    !!findOwn(model, declaring, (body) => {
      const index = written.findIndex(
        (frame) => holds(body, frame, written) || isMovedOut(body, callers.slice(callers.indexOf(frame))),
      );
      return (
        index === 0 ||
        (index > 0 && isPassedOn(body, written[index], written.slice(0, index), entry)) ||
        (dropsTailCalls && hasTailCall(body, callers, entry))
      );
    }) || isDefiningField(model, declaring, callers)
  );
}

/** Whether a compiler's helper is defining a class field. A minifier takes its name away, so this goes by its caller. */
export function isDefiningField(model: Model, declaring: Model, callers: Frame[]): boolean {
  const near = callers.filter((frame) => !isBuiltIn(frame)).slice(1, 3);
  return !!findOwn(model, declaring, (body) => near.some((frame) => definesField(body, frame)));
}

/** What a refusal's message adds where the code that was refused may be the class's own, moved by a compiler. */
export function loweringHint(model: Model): string {
  const entry = currentEntry();
  const callers = entry && hasFrames() ? callersOf(entry).filter((frame) => !isBuiltIn(frame)) : [];
  return findOwn(model, model, (body) => mayBeMovedOut(body, callers, entry === model.type))
    ? '. If this code is a #private method, static block or static field, a compiler has moved it out of the class: set its target to ES2022'
    : '';
}

/** True, with one warning, on an engine where the caller cannot be known: there nothing may be refused. */
export function cannotTell(): boolean {
  if (hasFrames()) return false;
  warnOnce(
    cannotTell,
    '',
    () =>
      "makeclass: this engine does not show who calls, so anyone can write protected fields, read wo fields, construct despite new: false, and add undeclared names. Use protection: 'scope'",
  );
  return true;
}

/** Whether the code that called `entry` is own code, for a member that `declaring` gave to an instance of `model`. */
export function isOwnCode(model: Model, declaring: Model, entry = currentEntry()!): boolean {
  if (isInScope(model, declaring)) return true;
  const byCaller = model.options.protection === 'caller' || declaring.options.protection === 'caller';
  if (byCaller ? cannotTell() : !hasFrames()) return byCaller;
  if (byCaller && !dropsTailCalls) {
    // The nearest frame nearly always settles it, and each question put to a frame costs time.
    const [nearest] = framesAbove(entry, 1);
    if (nearest && findOwn(model, declaring, (body) => holds(body, nearest)) && !nearest.isAsync?.()) return true;
  }
  const callers = callersOf(entry);
  // `Error` may have been frozen since the last look.
  if (byCaller && cannotTell()) return true;
  const caller = callers.find((frame) => !isBuiltIn(frame));
  if (isStaticOfHeir(model, declaring, caller)) return true;
  // Under 'scope', methods are wrapped at the first construction, so a static factory that was running by then is not.
  return (
    (byCaller || isFunction(Reflect.get(model.type, nameOf(caller)))) &&
    isWrittenInside(model, declaring, callers, entry)
  );
}
