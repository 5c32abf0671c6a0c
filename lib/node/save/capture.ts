// An instance's state at one moment, with what its snapshot does not say.
import type { Path } from '../../errors/show.js';
import { growth } from '../../limits.js';
import { isObject } from '../../values/kinds.js';
import { classOfInstance, dataOf, followItems, partsOf, presentOf } from './core.js';
import { valueAt } from './data.js';
import type { Order } from './match.js';
import type { Sides } from './plan.js';

interface List {
  /** The live elements, if any is an object. */
  elements?: unknown[];
  /** Which items are left, later on. Only for a list with equal neighbours, where no comparison can tell. */
  follow?: (live: unknown) => Order | undefined;
}

export interface Capture {
  data: unknown;
  /** What is known of some of the lists in `data`. */
  lists: Map<unknown, List>;
  /** For each object in `data` that was an instance: its class. */
  classes: Map<unknown, unknown>;
}

export function capture(subject: object): Capture {
  const captured: Capture = { data: dataOf(subject), lists: new Map(), classes: new Map() };
  const path: Path = [];
  const visit = (live: unknown, data: object): void => {
    const Class = classOfInstance(live);
    if (Class) captured.classes.set(data, Class);
    const parts = partsOf(live, data);
    const visitAt = (item: unknown, key: Path[number]): void => {
      if (!isObject(item)) return;
      path.push(key);
      visit(valueAt(parts, key), item);
      path.pop();
    };
    growth.watch?.(1);
    if (!Array.isArray(data)) {
      for (const key in data) visitAt(data[key as keyof object], key);
    } else if (Array.isArray(parts) && parts.length === data.length) {
      const elements = data.some(isObject) ? parts.slice() : undefined;
      const follow = data.some((item, index) => item === data[index + 1]) ? followItems(subject, path) : undefined;
      if (elements ?? follow) captured.lists.set(data, { elements, follow });
      if (elements) data.forEach(visitAt);
    }
  };
  if (isObject(captured.data)) visit(subject, captured.data);
  return captured;
}

/** For a list in an earlier state and one in the present: the items that are known to be the same. */
export function knownOrder(before: Capture, now: Capture): Sides['known'] {
  return (old, list, live) => {
    const [was, is] = [before.lists.get(old), now.lists.get(list)];
    const followed = was?.follow?.(live);
    if (!was?.elements || !is?.elements) return followed;
    const indexes = new Map(was.elements.map((element, index) => [presentOf(element), index]));
    return is.elements.map((element, index) => (isObject(element) ? indexes.get(element) : followed?.[index]));
  };
}
