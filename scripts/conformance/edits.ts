import fc from 'fast-check';

type Key = string | number;

/** One change at some depth, which can be made to an instance and to plain data alike. */
export interface Edit {
  /** The object or array that is changed. */
  path: Key[];
  action: 'set' | 'delete' | 'push' | 'unshift' | 'splice' | 'pop' | 'reverse';
  key: Key;
  value: unknown;
}

/** Every value in a document with its path, the document itself first. */
function places(value: unknown, path: Key[] = []): { path: Key[]; value: unknown }[] {
  const entries = Array.isArray(value) ? [...value.entries()] : Object.entries(isContainer(value) ? value : {});
  return [{ path, value }, ...entries.flatMap(([key, item]) => places(item, [...path, key]))];
}

function isContainer(value: unknown): value is object {
  return typeof value === 'object' && value !== null;
}

const ODD_VALUES = [null, true, false, 0, -1, 1.5, 1e6, '', 'text', [], {}, ['text'], [1, 1], { extra: 1 }];
const ODD_KEYS = ['extra', 'x-extra', 'two words', '0'];

/** Makes seeded edits that are often plausible, by drawing on the keys and values of a schema and of its files. */
export class EditMaker {
  readonly #numbers: Iterator<number>;
  readonly #keys: string[];
  readonly #values: unknown[];
  readonly #valuesByKey = new Map<Key | undefined, unknown[]>();

  constructor(seed: number, count: number, schema: unknown, documents: unknown[]) {
    // No edit draws more than ten numbers.
    this.#numbers = fc.sample(fc.noBias(fc.nat()), { seed, numRuns: count * 10 }).values();
    const inFiles = documents.flatMap((document) => places(document).slice(1));
    const inSchema = places(schema);
    const under = (keyword: string) => inSchema.filter(({ path }) => path.at(-2) === keyword);
    this.#keys = [...ODD_KEYS, ...[...inFiles, ...under('properties')].map(({ path }) => String(path.at(-1)))];
    this.#values = [...ODD_VALUES, ...[...inFiles, ...under('enum')].map(({ value }) => value)];
    for (const { path, value } of inFiles) {
      this.#valuesByKey.set(path.at(-1), [...(this.#valuesByKey.get(path.at(-1)) ?? []), value]);
    }
  }

  next(document: object): Edit {
    const { path, value: holder } = this.#pick(places(document).filter(({ value }) => isContainer(value)));
    if (Array.isArray(holder)) {
      const actions = ['set', 'set', 'push', 'push', 'unshift', 'splice', 'pop', 'reverse'] as const;
      const key = this.#pick([0, ...holder.keys()]);
      return { path, action: this.#pick(actions), key, value: this.#value(holder) };
    }
    const present = Object.keys(Object(holder));
    const key = this.#pick(this.#pick([present, present, this.#keys].filter((keys) => keys.length > 0)));
    return {
      path,
      action: this.#pick(['set', 'set', 'delete'] as const),
      key,
      value: this.#value(this.#valuesByKey.get(key)),
    };
  }

  #value(likely: unknown[] = []): unknown {
    return this.#pick(this.#pick([likely, this.#values, ODD_VALUES].filter((values) => values.length > 0)));
  }

  #pick<T>(items: readonly T[]): T {
    return items[this.#numbers.next().value % items.length];
  }
}

/** Makes the edit as a user's code would. */
export function apply({ path, action, key, value }: Edit, root: object): void {
  // The path was read from this same document, and array actions are only made for arrays.
  const holder = path.reduce((parent: any, step) => parent[step], root);
  if (action === 'set') holder[key] = structuredClone(value);
  else if (action === 'delete') delete holder[key];
  else if (action === 'splice') holder.splice(key, 1);
  else if (action === 'pop' || action === 'reverse') holder[action]();
  else holder[action](structuredClone(value));
}
