import { ValidationError } from '../../errors/errors.js';
import { editing } from '../../fields/edit.js';
import type { Node } from '../../model/nodes.js';
import { refill } from '../../values/containers.js';
import { setOwn, type Dictionary } from '../../values/kinds.js';
import { guardHandler, setQuickly } from './traps.js';

/** Sets a key, or with no value removes it. */
function change(node: Node, key: string, ...value: [unknown] | []): void {
  const raw = node.raw as Dictionary;
  editing(node, (edit) => {
    const [present, previous] = [Object.hasOwn(raw, key), raw[key]];
    edit({
      added: value.length > 0 ? [[key, value[0]]] : [],
      removed: present ? [[key, previous]] : [],
      single: true,
      write(values, undoable) {
        if (values.length > 0) {
          setOwn(raw, key, values[0]);
          return () => (present ? setOwn(raw, key, previous) : delete raw[key]);
        }
        // Only a record of all the keys can give this one its place back.
        const before = undoable ? Object.entries(raw) : [];
        delete raw[key];
        return () => refill(raw, before);
      },
    });
  });
}

function remove(node: Node, key: string): void {
  try {
    change(node, key);
  } catch (error) {
    const missed =
      error instanceof ValidationError &&
      error.issues.some(({ code, path }) => code === 'required' && path.at(-1) === key);
    if (!missed) throw error;
    // Another branch of a union may take the key as `undefined`, which is how decoding would read its absence.
    try {
      change(node, key, undefined);
    } catch {
      throw error;
    }
  }
}

export const objectGuard = guardHandler({
  keyOf: (key) => key,
  inherited: (raw, key) => Reflect.get(raw, key),
  set: (node, key, value) => setQuickly(node, key, value) || change(node, key, value),
  remove,
});
