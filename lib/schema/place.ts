// Checks the keys at one place in a schema, and names that place in errors.
import { SchemaError } from '../errors/errors.js';
import { show, type Path } from '../errors/show.js';
import { suggest } from '../errors/suggest.js';
import { isFunction, isPlainObject, isString, type Dictionary } from '../values/kinds.js';

/** What a key of a schema takes: how a message names it, and the test. */
export type Expectation = readonly [description: string, test: (value: unknown) => boolean];

/** What to add to the message about an unknown key, given the suggestion that its spelling alone leads to. */
export type Hint = (key: string, value: unknown, nearMiss: string) => string;

export const ANYTHING: Expectation = ['', () => true];
export const TEXT: Expectation = ['a string', isString];
export const FLAG: Expectation = ['true or false', (value) => typeof value === 'boolean'];
export const FUNCTION: Expectation = ['a function', isFunction];
export const MAP: Expectation = ['an object', isPlainObject];
export const LIST: Expectation = ['a list', Array.isArray];
export const NAMES: Expectation = [
  'a list of names',
  (value) => Array.isArray(value) && Array.from(value).every(isString),
];

export function either(...options: Expectation[]): Expectation {
  return [options.map(([description]) => description).join(' or '), (value) => options.some(([, test]) => test(value))];
}

export function oneOf(...words: string[]): Expectation {
  return either(...words.map((word): Expectation => [show(word), (value) => value === word]));
}

/** A spot in a schema, which knows how to complain about what stands there. */
export class Place {
  constructor(
    readonly root: string,
    readonly path: Path = [],
  ) {}

  at(...keys: Path): Place {
    return new Place(this.root, [...this.path, ...keys]);
  }

  fail(reason: string): never {
    throw new SchemaError(this.path, reason, { root: this.root });
  }

  expect(value: unknown, [description, test]: Expectation): void {
    if (!test(value)) this.fail(`expected ${description}, got ${show(value)}`);
  }

  /** Checks an object's keys against a table, and returns those that are set. `T` is what the table describes. */
  read<T>(object: unknown, table: Record<keyof T, Expectation>, hint?: Hint): T {
    this.expect(object, MAP);
    const settings: Dictionary = Object.create(null);
    for (const [key, value] of Object.entries(object as Dictionary)) {
      if (!Object.hasOwn(table, key)) {
        const nearMiss = suggest(key, Object.keys(table));
        this.at(key).fail(`unknown key${hint?.(key, value, nearMiss) ?? nearMiss}`);
      }
      if (value === undefined) continue;
      this.at(key).expect(value, table[key as keyof T]);
      settings[key] = value;
    }
    return settings as T;
  }
}
