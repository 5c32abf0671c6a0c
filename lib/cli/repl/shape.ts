// What a schema says of a place in an instance, in one form for all kinds of schema.

/** One place: a field, a key or an item. */
export interface Shape {
  type: string;
  /** `rw`, `ro` or `wo`, and then words such as `protected`. */
  traits: string[];
  required: boolean;
  /** A function, if it is computed. */
  fallback?: unknown;
  checks: [name: string, setting: unknown][];
  purpose?: string;
  /** Data from outside may not set it. */
  closed?: boolean;
  /** The keys that the schema names here. */
  names(): string[];
  /** The place one step in, if the schema allows one. `ANY_KEY` stands for the keys that it does not name. */
  at(key: string | number): Shape | undefined;
}

export const ANY_KEY = '*';

/** The places that the schema names inside one, by key. */
export function namedIn(shape: Shape | undefined): [string, Shape][] {
  return (shape?.names() ?? []).flatMap((name): [string, Shape][] => {
    const inner = shape?.at(name);
    return inner ? [[name, inner]] : [];
  });
}
