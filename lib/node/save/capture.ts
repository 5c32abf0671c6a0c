// An instance's state at one moment, with what its snapshot does not say.
import { isObject } from '../../values/kinds.js';
import { classOfInstance, dataOf, identityOf, partsOf } from './core.js';
import { valueAt } from './data.js';

export interface Capture {
  data: unknown;
  /** For each list in `data` that holds objects: which live element each item was. */
  elements: Map<unknown, unknown[]>;
  /** For each object in `data` that was an instance: its class. */
  classes: Map<unknown, unknown>;
}

export function capture(subject: object): Capture {
  const captured: Capture = { data: dataOf(subject), elements: new Map(), classes: new Map() };
  const visit = (live: unknown, data: object): void => {
    const Class = classOfInstance(live);
    if (Class) captured.classes.set(data, Class);
    const parts = partsOf(live, data);
    if (!Array.isArray(data)) {
      for (const [key, item] of Object.entries(data)) if (isObject(item)) visit(valueAt(parts, key), item);
    } else if (Array.isArray(parts) && parts.length === data.length && data.some(isObject)) {
      captured.elements.set(
        data,
        parts.map((part) => (isObject(part) ? (identityOf(part) ?? part) : undefined)),
      );
      for (const [index, item] of data.entries()) if (isObject(item)) visit(parts[index], item);
    }
  };
  if (isObject(captured.data)) visit(subject, captured.data);
  return captured;
}
