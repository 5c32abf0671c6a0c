// Node prints a Proxy's target without its traps, and comparisons go by own keys, so both would find nothing. But each
// first reads the object's `Symbol.toStringTag`. That read makes the object show what it holds, until the job ends.
import { afterJob } from '../model/job.js';
import { framesAbove } from '../protection/frames.js';

const revealed = new Map<object, PropertyKey[]>();

/** Whether `node:assert`, or another of Node's comparisons, is what has led to this call of `callee`. */
export function isCompared(callee: object, frames: number): boolean {
  return framesAbove(callee, frames).some((each) => each.getFileName()?.includes('util/comparisons'));
}

export function conceal(object: object): void {
  if (revealed.size === 0 || !revealed.has(object)) return;
  // Last first, which lets the engine give the object its old shape back.
  for (const key of revealed.get(object)!.reverse()) Reflect.deleteProperty(object, key);
  revealed.delete(object);
  if (Array.isArray(object)) object.length = 0;
  if (object instanceof Map || object instanceof Set) nativeOf(object).clear.call(object);
}

export function nativeOf(collection: object): Pick<Map<unknown, unknown>, 'clear'> {
  return collection instanceof Map ? Map.prototype : Set.prototype;
}

function concealAll(): void {
  for (const object of revealed.keys()) conceal(object);
}

/** A program that looks at very many objects must not have them all kept. */
const MOST_REVEALED = 1000;

export function reveal(object: object, properties: [string, PropertyDescriptor][]): void {
  conceal(object);
  // The latest may be the other half of a pair, and Node goes on looking at all that encloses the pair.
  if (revealed.size >= MOST_REVEALED && !isCompared(reveal, 4)) [...revealed.keys()].slice(0, -1).forEach(conceal);
  const added = properties.filter(
    ([key, property]) =>
      !Object.hasOwn(object, key) &&
      Reflect.defineProperty(object, key, { ...property, enumerable: true, configurable: true }),
  );
  revealed.set(
    object,
    added.map(([key]) => key),
  );
  afterJob(concealAll);
}
