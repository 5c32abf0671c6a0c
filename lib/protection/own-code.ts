import { currentEntry } from '../errors/entry.js';
import { warnOnce } from '../errors/warn.js';
import { findProperty, isFunction } from '../values/kinds.js';
import { isInScope, ownMethod } from './scope.js';
import { callersOf, callSites, hasCallSites, spanOf, staticMethodOf, type CallSite } from './call-sites.js';
import type { Model, Span } from '../model/model.js';

/** Finds a class's body in its script, once. `base` is the root constructor, if it is running. */
export function locate(model: Model, base?: object): void {
  if (model.made || model.span || !hasCallSites()) return;
  const span = (model.span = spanOf(model.type, base));
  if (span) for (const each of model.lineage()) each.familySpans.set(`${span.script} ${span.start}`, span);
}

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
        Reflect.defineProperty(holder, key, { [part]: ownMethod(model, code) });
      }
    }
  }
}

/** The body of `declaring`, of a subclass of it, or of an ancestor of `model`, in which a frame's code is written. */
function spanAround(model: Model, declaring: Model, site: CallSite | undefined): Span | undefined {
  if (!site) return undefined;
  const position = site.getPosition();
  // An async frame is a method that is waiting, not one that is calling.
  const covers = (span: Span | undefined): boolean =>
    !!span &&
    position >= span.start &&
    position < span.start + span.source.length &&
    site.getScriptHash() === span.script &&
    !site.isAsync();
  for (let each: Model | undefined = model; each; each = each.parent) if (covers(each.span)) return each.span;
  return [...declaring.familySpans.values()].find(covers);
}

/** Whether the nearest of these callers is written in the class's body, or is defining a class field for it. */
export function isWrittenInside(model: Model, declaring: Model, callers: CallSite[]): boolean {
  // For older JavaScript, compilers turn a class field into a call of a helper, whose name a minifier takes away.
  const definesField = (site: CallSite): boolean => {
    const span = site.isConstructor() && spanAround(model, declaring, site);
    return !!span && /^[^;,(]*\(this,\s*["']/.test(span.source.slice(site.getPosition() - span.start));
  };
  return !!spanAround(model, declaring, callers[0]) || callers.slice(1, 3).some(definesField);
}

/** Whether the caller is a static method of a subclass whose body is not known, since it was never constructed. */
function isStaticOfHeir(model: Model, declaring: Model, [caller]: CallSite[]): boolean {
  const name = caller && staticMethodOf(caller, declaring.type);
  // A function that was assigned to a class is enumerable, and is not written in its body.
  return !!name && !findProperty(model.type, name)?.enumerable;
}

/** True, with one warning, on an engine where the caller cannot be known: there nothing may be refused. */
export function cannotTell(): boolean {
  if (hasCallSites()) return false;
  warnOnce(cannotTell, '', () => "makeclass: this engine has no V8 call sites, so protection: 'caller' checks nothing");
  return true;
}

/** Whether the code that called `entry` is own code, for a member that `declaring` gave to an instance of `model`. */
export function isOwnCode(model: Model, declaring: Model, entry = currentEntry()!): boolean {
  if (isInScope(model, declaring)) return true;
  if (model.options.protection === 'caller' || declaring.options.protection === 'caller') {
    if (cannotTell()) return true;
    // The nearest frame nearly always settles it, and each question put to a frame costs time.
    const [nearest] = callSites(entry, 1);
    if (spanAround(model, declaring, nearest)) return true;
    const callers = callersOf(entry);
    return isWrittenInside(model, declaring, callers) || isStaticOfHeir(model, declaring, callers);
  }
  // Methods are wrapped at the first construction, so a static factory that was running by then is not.
  const callers = hasCallSites() ? callersOf(entry) : [];
  if (isStaticOfHeir(model, declaring, callers)) return true;
  const name = callers[0]?.getFunctionName();
  return !!name && isFunction(Reflect.get(model.type, name)) && isWrittenInside(model, declaring, callers);
}
