// What compilers make of a class for a target before ES2022: helpers define its fields, and its `#private` methods
// become functions that stand after it.
import { constructorRanges, hasWrittenConstructor, sourceOf } from '../values/class-source.js';
import { holds, isInScript, type Body } from './class-body.js';
import { isBuiltIn, nameOf, type Frame } from './frames.js';

/** Whether the frame is a constructor's, and is calling `helper(this, key, …)`. */
export function definesField(body: Body, frame: Frame): boolean {
  if (!body.constructs || !holds(body, frame, [])) return false;
  const [start, end] = body.constructs;
  const offset = body.offsetOf(frame);
  const text = body.source.slice(start, end);
  // Beside a `super` in a branch, the fields are defined by an arrow function.
  const isNamedSo = frame.isConstructor?.() !== false || text.replaceAll(' ', '').includes(`${nameOf(frame)}=(...`);
  if (offset === undefined && !isNamedSo) return false;
  // A computed key is a variable from outside the constructor.
  const calls = text.matchAll(/[\w$.[\]"']*\)?\(\s*this,\s*(?:["'`/]|([\w$]+),(?<!\W\1\W[^]+))/g);
  const at = offset! - start;
  return [...calls].some(({ index, 0: call }) => offset === undefined || (at >= index && at < index + call.length));
}

const isAfter = (body: Body, frame: Frame): boolean =>
  isInScript(body, frame) && (body.offsetOf(frame) ?? Infinity) >= body.source.length;

/** Whether the class's text calls a function of this name as compilers call a `#private` method or accessor. */
function callsAsPrivate(source: string, name: string): boolean {
  // The set of objects that have the private methods, which a constructor joins first of all.
  const [, joined, passed] =
    /super\(.*?\)[;,]\s*(?:([\w$]+)\.add\(this\)|[^;]*?\(this, ?([\w$]+)\))/.exec(source) ?? [];
  const [self = '#'] = /(?<=^class )[\w$]+/.exec(source) ?? [];
  const brand = joined ?? passed ?? '#';
  const calls = String.raw`, ?${name}\)\.(call|bind)\(|\(this, _\w+, \{[^}]* ${name}\b|\W${name}\.(call|bind)\((\w+\(${brand},|${self}\b)|\W${brand},(([^;()]|\([^()]*\))*,)? ?${name}[,)]`;
  return RegExp(calls.replaceAll('$', '\\$')).test(source);
}

/** Whether the first of the frames runs a `#private` method that a compiler took out of the body. */
export function isMovedOut(body: Body, [frame, ...callers]: Frame[]): boolean {
  if (!frame) return false;
  if (isBuiltIn(frame)) return isMovedOut(body, callers);
  if (!isAfter(body, frame)) return false;
  // Firefox names a closure after the function that it is written in.
  const [name] = nameOf(frame).split('/');
  if (/^[\w$]+$/.test(name) && callsAsPrivate(body.source, name)) return true;
  // The class's text does not name a method that only other private ones call, nor a closure that one gives `forEach`.
  const couldBe = name ? /^_|_(fn|[gs]et)\d*$|^.{1,3}$/.test(name) : !!callers[0] && isBuiltIn(callers[0]);
  return couldBe && isMovedOut(body, callers);
}

/** Whether the first of the frames, which is not in the body, may have been written there. */
export function mayBeMovedOut(body: Body, [frame, caller]: Frame[], constructing: boolean): boolean {
  const { source } = body;
  if (!frame || !isAfter(body, frame) || /\.#|\bstatic\s*(\{|[\w$#]+\s*=)/.test(source)) return false;
  // A bundler treats this library as it treats the class.
  const bundleIsLowered =
    constructorRanges(
      sourceOf(
        class {
          field = 0;
        },
      ),
    ).length > 0;
  const fieldsAreLowered =
    !!body.constructs &&
    (!hasWrittenConstructor(source) || /\(this(,\s*["'`]|\))/.test(source.slice(...body.constructs)));
  if (bundleIsLowered || fieldsAreLowered || /\)\.call\(/.test(source)) return true;
  // A static initialiser leaves no mark in the class. It comes right after it, bare or in a function that is called at once.
  const offset = body.offsetOf(frame)!;
  const calledAtOnce = !nameOf(frame) && !!caller && isInScript(body, caller) && body.offsetOf(caller)! > offset;
  return offset < source.length + 300 && (constructing || calledAtOnce || source.startsWith('class _'));
}
