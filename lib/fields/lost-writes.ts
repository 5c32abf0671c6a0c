// A field holds a copy, so a write to the original afterwards, as in `(x.a ??= {}).b = 1`, reaches nothing. This looks
// at the first few small originals again once the job is over, and warns.
import { warnOnce } from '../errors/warn.js';
import { afterJob } from '../model/job.js';
import { findNode, type Node } from '../model/node.js';
import { placeOf } from '../model/paths.js';
import type { Field } from '../model/model.js';
import { entriesOf, isContainer, isSameData, type Container } from '../values/containers.js';

const MOST_PER_FIELD = 50;
const MOST_ENTRIES = 50;

const originals = new Map<Container, () => void>();
const counts = new Map<Field, number>();

/** All of a small value's keys and values, as one list. */
function outline(value: Container, parts: unknown[] = []): unknown[] | undefined {
  for (const [key, entry] of entriesOf(value)) {
    if (parts.push(key, entry) > 2 * MOST_ENTRIES) return undefined;
    if (isContainer(entry) && !findNode(entry) && !outline(entry, parts)) return undefined;
  }
  return parts;
}

function lookAgain(): void {
  const looks = [...originals.values()];
  originals.clear();
  counts.clear();
  for (const look of looks) {
    try {
      look();
    } catch {
      // A getter in the original may throw by now, and nobody is there to catch it.
    }
  }
}

/** Call when `stored` has taken the place of `given`. */
export function noteOriginal(field: Field, given: unknown, stored: unknown, place: () => string): void {
  const count = counts.get(field) ?? 0;
  // One that is given again, as a loop's scratch object is, has lost nothing so far.
  if (count >= MOST_PER_FIELD || counts.size >= MOST_PER_FIELD) return void originals.delete(given as Container);
  counts.set(field, count + 1);
  afterJob(lookAgain);
  const before = isContainer(given) && !findNode(given) && outline(given);
  if (!before) return;
  originals.set(given, () => {
    const after = outline(given);
    if (after?.length === before.length && before.every((part, index) => Object.is(part, after[index]))) return;
    if (isSameData(stored, given)) return;
    const text =
      'holds a copy, so a later write to the original was lost; read the copy back and write to that, or use merge';
    warnOnce(field, place().replace(/\[\d+\]/g, ''), () => `${place()}: ${text}`);
  });
}

/** Call when a search of an array or a Set knows of no copy of `wanted`. An equal element may be one all the same. */
export function warnIfCopied(node: Node, search: string, wanted: unknown): void {
  if (!isContainer(wanted) || findNode(wanted)) return;
  const text = `holds copies, so ${search} does not find the original; use an element that was read back`;
  if ([...(node.raw as unknown[])].some((item) => isSameData(item, wanted)))
    warnOnce(node.field, search, () => `${placeOf(node)}: ${text}`);
}
