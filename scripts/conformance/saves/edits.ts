// Random edits of every kind that a saved file must follow.
import { transaction } from 'makeclass';
import type { Path } from './readers.js';

export const KINDS = ['set', 'add', 'remove', 'insert', 'reorder', 'rename', 'retype', 'move'] as const;

export interface FileEdit {
  kind: (typeof KINDS)[number];
  /** The entries that it writes, adds or removes. A reordering has none, but only its list. */
  targets: Path[];
  list?: Path;
  /** Makes it as a user's code would. */
  make(root: object): unknown;
}

/** A whole number from 0 to just under the limit. */
export type Below = (limit: number) => number;

// prettier-ignore
const TEXTS = [
  'word', 'two words', '', ' padded ', 'no', 'null', '3.10', '2024-01-02', '1:30', 'a: b', 'a #b', '- x', '*star', '[a], {b}',
  "it's", 'say "hi"', 'C:\\dir', 'naïve 日本語 🙂', 'one\ntwo', 'one\ntwo\n', '  deep\nflat\n\n', '\nlead', 'tab\there', 'bell\x07',
  '"""', "'''", '# hash', '// slash', 'a\r\nb', 'line\u2028break',
];
const NUMBERS = [0, 7, -12, 2.5, 1e21, 1e-7];
const KEYS = ['extra', 'two words', 'a.b', 'on', '10', 'ключ', 'x-y', '', '#', '<<'];

const isContainer = (value: unknown): value is object => typeof value === 'object' && value !== null;
const at = (root: object, path: Path): any => path.reduce((holder: any, key) => holder[key], root);

function places(value: unknown, path: Path = []): Path[] {
  const entries = Array.isArray(value) ? [...value.entries()] : Object.entries(isContainer(value) ? value : {});
  return [path, ...entries.flatMap(([key, item]) => places(item, [...path, key]))];
}

/** An edit of this data, unless it has no place for the kind that was drawn. */
export function randomEdit(data: object, below: Below, takesNull: boolean): FileEdit | undefined {
  const pick = <T>(items: readonly T[]): T => items[below(items.length)];
  const all = places(data);
  const where = (test: (value: any, path: Path) => unknown): Path | undefined =>
    pick(all.filter((path) => test(at(data, path), path)));
  const scalar = (): unknown =>
    pick([pick(TEXTS), pick(TEXTS), pick(NUMBERS), pick([true, false, takesNull ? null : 1])]);
  const some = <T>(make: () => T): T[] => Array.from({ length: below(4) }, make);
  const object = (depth: number): object => Object.fromEntries(some(() => [pick(KEYS), anything(depth + 1)]));
  const anything = (depth = 0): unknown =>
    depth > 2
      ? scalar()
      : pick([
          scalar,
          scalar,
          () => object(depth),
          () => some(() => anything(depth + 1)),
          () => some(() => object(depth + 1)),
        ])();
  /** Often a copy of a neighbour, which a schema is likelier to take. */
  const besides = (holder: object): unknown =>
    structuredClone(pick([...Object.values(holder).slice(0, 2), anything(), anything()]));
  const newKey = (holder: object): string =>
    pick([...KEYS, `key${below(100)}`, `key${below(100)}`].filter((key) => !(key in holder))) ?? 'spare';

  const kind = pick(KINDS);
  const path = where(
    {
      set: (value: unknown) => !isContainer(value),
      add: (value: unknown) => isContainer(value) && !Array.isArray(value),
      insert: Array.isArray,
      reorder: (value: unknown) => Array.isArray(value) && value.length > 1,
      rename: (_: unknown, steps: Path) => typeof steps.at(-1) === 'string',
    }[kind as string] ?? ((_: unknown, steps: Path) => steps.length > 0),
  );
  if (!path) return undefined;
  const [old, parent, key] = [at(data, path), path.slice(0, -1), path.at(-1)!];
  const remove = (root: object): unknown =>
    typeof key === 'number' ? at(root, parent).splice(key, 1) : delete at(root, parent)[key];
  const write = (target: Path, value: unknown): FileEdit => ({
    kind,
    targets: [target],
    make: (root) => (at(root, target.slice(0, -1))[target.at(-1)!] = structuredClone(value)),
  });
  switch (kind) {
    case 'set':
      return write(
        path,
        typeof old === 'string' ? pick([`${old}x`, pick(TEXTS)]) : typeof old === 'boolean' ? !old : pick(NUMBERS),
      );
    case 'retype':
      return write(path, anything());
    case 'add':
      return write([...path, newKey(old)], besides(old));
    case 'remove':
      return { kind, targets: [path], make: remove };
    case 'insert': {
      const [index, value] = [below(old.length + 1), besides(old)];
      return { kind, targets: [], list: path, make: (root) => at(root, path).splice(index, 0, structuredClone(value)) };
    }
    case 'reorder': {
      const [from, to] = [below(old.length), below(old.length)];
      const move = (list: unknown[]): unknown =>
        from === to ? list.reverse() : list.splice(to, 0, ...list.splice(from, 1));
      return { kind, targets: [], list: path, make: (root) => move(at(root, path)) };
    }
    default: {
      // To another key of the same object, or into another list or object.
      const isItem = typeof key === 'number';
      const fits = (value: unknown, steps: Path): boolean =>
        isContainer(value) && Array.isArray(value) === isItem && !parent.every((step, depth) => steps[depth] === step);
      const home = kind === 'rename' ? parent : where(fits);
      if (!home) return undefined;
      const name = isItem ? at(data, home).length : key in at(data, home) ? newKey(at(data, home)) : key;
      const make = (root: object): void =>
        transaction(() => {
          at(root, home)[name] = at(root, path);
          remove(root);
        });
      return { kind, targets: [path, [...home, name]], make };
    }
  }
}
