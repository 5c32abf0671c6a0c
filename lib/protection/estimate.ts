// Whether a frame can be in a class's body, where its place is one in the source and the class's text is compiled.
// That leaves the function's name, and the order of places in a file.
import { membersOf } from '../values/class-source.js';
import { dropsTailCalls, nameOf, placeOf, scriptOf, type Frame } from './frames.js';

/** False only if the frame, or the stack around it, shows that it is outside. */
export type Estimate = (frame: Frame, stack: Frame[]) => boolean;

const CLOSURE = /=>|function|static\s*\{/;

/** Whether a class's text has a function that the frame could be running. */
function hasFunction(source: string, members: string, className: string, frame: Frame): boolean {
  const name = nameOf(frame);
  // Bun shows a module's own code without brackets.
  if (frame.getFunctionName() === '' && !(frame as { toString(): string }).toString().endsWith(')')) return false;
  // Firefox names a closure or an initialiser after whatever is around it, and a computed key can give any name.
  if (!frame.isNative && !/^\w+$/.test(name)) return true;
  if (name[0] === '<' || name === className || /\]:|(?<!Symbol\.\w+)\]\(.*\)\s*\{/.test(members)) return true;
  const word = /[\p{L}\d_$#]+(?=\]?$)/u.exec(name)?.[0].replaceAll('$', '\\$');
  const named = String.raw`(class|function\W*) ${word}\b|(?<![\w$])${word}(["']|\]?\s*([?|&]*[=:]|\(([^()]|\([^()]*\))*\)\s*\{))`;
  // A schema's functions have names, so the closures in the `extends` clause need not count.
  return word ? RegExp(named).test(source) : CLOSURE.test(members);
}

/** Whether a member has `new` of what could be the class itself, somewhere after `start`. */
function constructsAfter(members: string[], start: RegExp): boolean {
  return members.some((text) =>
    [...text.matchAll(/\bnew ([\w$]+)/g)].some(
      ({ index, 1: name }) => !(name in globalThis) && start.test(text.slice(0, index)),
    ),
  );
}

/** `centre` is a place in the class, which `isFirst` if it is on its first line. `maker` constructed it first. */
export function estimate(
  source: string,
  className: string,
  [script, centre, isFirst]: [script?: string, centre?: number, isFirst?: boolean],
  maker?: Frame,
): Estimate {
  const members = membersOf(source);
  const text = members.join('\n');
  const isStranger = (frame: Frame): boolean => !hasFunction(source, text, className, frame);
  // Places outside the class. What lies beyond one, as seen from the class, is outside too.
  const fences = isFirst ? [centre! - (centre! % 1e8)] : [];
  if (
    maker &&
    scriptOf(maker) === script &&
    (isStranger(maker) || !constructsAfter(members, nameOf(maker) ? /^/ : CLOSURE))
  )
    fences.push(placeOf(maker));
  // Bun gives a static field's initialiser no frame, and shows the code around the class in its place.
  const around = dropsTailCalls && maker && constructsAfter(members, /\bstatic [\w$#]+ ?=/) && placeOf(maker);
  return (frame, stack) => {
    const place = placeOf(frame);
    if (place === around) return true;
    if (isStranger(frame)) return false;
    if (!centre || !scriptOf(frame)) return true;
    const isBetween = (fence: number): boolean => (fence - centre) * (place - fence) > 0;
    if (fences.some(isBetween)) return false;
    // While static members are set up, the code around the class stands in its header.
    const outside = stack.some((each) => nameOf(each).startsWith('<static')) ? [] : stack;
    return !outside.some((each) => isBetween(placeOf(each)) && scriptOf(each) === script && isStranger(each));
  };
}
