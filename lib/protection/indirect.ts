// Own code whose frame is not the nearest: a wrapper's frames stand before it, or the engine dropped it.
import { sourceOf } from '../values/class-source.js';
import type { Callable } from '../values/kinds.js';
import type { Body } from './class-body.js';
import { dropsTailCalls, isBuiltIn, nameOf, type Frame } from './frames.js';

const TRAP = /^([gs]et|de(lete|fine)Property)\d*$/;

const isTrap = (frame: Frame): boolean => TRAP.test(nameOf(frame).split('.').pop()!);

/** The name by which code calls the entry. A class, a trap and an accessor are reached in other ways, and have none. */
function calledAs(entry: object): string | undefined {
  const { name } = entry as Callable;
  const source = sourceOf(entry);
  const isCalled = !source.startsWith('class') && !(TRAP.test(name) && source.startsWith(`function ${name}`));
  return isCalled ? name.split('.').pop() : undefined;
}

/**
 * Whether the frames before `own` only pass on what it did, as those of a Proxy around the instance do. They are traps,
 * or stand in for the container's method that it called.
 */
export function isPassedOn(body: Body, own: Frame, between: Frame[], entry: object): boolean {
  const offset = body.offsetOf(own) ?? Infinity;
  const [call, handsThis] = /^[\w$#]*\(([^()]*\bthis\s*[,)])?/.exec(body.source.slice(offset)) ?? [];
  if (between.every(isTrap) && (!call || /(Object|Reflect)\.$/.test(body.source.slice(0, offset)))) return true;
  const standIn = between.at(-1)!;
  // Vue's array methods end in a call of one helper, so on Bun only that is left of them.
  const isVues = dropsTailCalls && /^(noTracking|[\w$]{1,2}$)/.test(nameOf(standIn));
  const name = isVues && /push|pop|shift|splice/.test(calledAs(entry)!) ? calledAs(entry)! : nameOf(standIn);
  return (
    !handsThis &&
    between.filter((frame) => !isTrap(frame)).length <= 3 &&
    (isTrap(between[0]) ? name in Array.prototype : name === calledAs(entry)) &&
    /^(Proxy|undefined)$/.test(standIn.getTypeName?.() as string)
  );
}

const OPERATION = String.raw`(update|merge|reset|clone|applyPatch)\d*\b`;

/** Whether the body ends a function in a call that may be of the entry, or of the built-in that led to it. */
export function hasTailCall({ source }: Body, [nearest]: Frame[], entry: object): boolean {
  return [calledAs(entry), nearest && isBuiltIn(nearest) && nameOf(nearest)].some((name) => {
    if (!name) return false;
    // An operation can be imported under another name, and a method can be called by a computed one.
    const unnamed = RegExp(`^${OPERATION}`).test(name) ? String.raw`[^.\w$](?!${OPERATION})[\w$]+\(this,` : '\\]\\(';
    const callee = name === 'accessor' ? String.raw`this\.[\w$]+` : name.replace(/\W/g, '\\$&');
    const named = String.raw`(?<![\w$])${callee}(\)|\.call|\.apply)?\(`;
    return RegExp(String.raw`(\breturn|=>(?!\s*\{))[^;]*(${named}|${unnamed})`).test(source);
  });
}
