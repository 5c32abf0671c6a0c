// Finds the functions that a document names.
import { BuildError, SchemaError } from '../errors/errors.js';
import { show, type Path } from '../errors/show.js';
import { suggest } from '../errors/suggest.js';
import type { RuleKeys } from '../schema/rule.js';
import { isPlainObject, type Dictionary } from '../values/kinds.js';

/** A function of the host's. Its arguments are `any`, because a document's classes have no static type. */
export type HostFunction = (this: any, ...args: any[]) => unknown;

type Call = (self: unknown, ...args: unknown[]) => unknown;

/**
 * For each key that takes a function: that function, when it is a call of a method. `self` is `undefined` while a
 * default is checked at definition, and the method then has its say at the first construction.
 */
const AS_METHOD = {
  default: (call) => (self) => call(self),
  invariants: (call) => (self) => call(self),
  transform: (call) => (value, self) => (self ? call(self, value) : value),
  validation: (call) => (value, self) => !self || call(self, value),
  methods: (call) =>
    function (this: unknown, ...args) {
      return call(this, ...args);
    },
} satisfies Record<string, (call: Call) => HostFunction>;

/** A key of a schema that takes a function. */
type Use = keyof typeof AS_METHOD | 'builder' | 'trigger' | 'componentLoader';

export type RuleUse = Use & keyof RuleKeys;

function callOf(name: string): Call {
  return (self, ...args) => {
    const method: unknown = Reflect.get(Object(self), name);
    if (typeof method === 'function') return method.apply(self, args);
    throw new BuildError(`the schema names the method ${show(name)}, and ${show(self)} has none`);
  };
}

/** The one entry of `{ $function: name }`, `{ $method: name }` or `{ $value: data }`. */
function markOf(value: unknown, path: Path): [string, unknown] | [] {
  const entries = isPlainObject(value) ? Object.entries(value) : [];
  const mark = entries.find(([key]) => key === '$function' || key === '$method' || key === '$value');
  if (mark && entries.length > 1) throw new SchemaError(path, `${mark[0]} takes no other key beside it`);
  return mark ?? [];
}

/** Turns the names in a document into what a schema takes. Nothing is reached but the host's own `functions`, and methods. */
export class FunctionNames {
  /** The bare names that are none of the host's functions, and so have to turn out to be methods. */
  readonly assumed = new Map<string, Path>();

  /** With `describeOnly`, a function that the host lacks is no mistake, as no instance will be made. */
  constructor(
    private readonly functions: Dictionary,
    private readonly describeOnly: boolean,
  ) {}

  /** What the schema gets for `value` under the key `use`. What is not a name is left for the schema's own checks. */
  resolve(use: Use, value: unknown, path: Path): unknown {
    // A default is data unless it is marked, since any name is also a string.
    const bare = typeof value === 'string' && use !== 'default';
    const [mark, name] = bare ? ['', value] : markOf(value, path);
    if (mark === undefined) return value;
    if (mark === '$value') return use === 'default' ? name : value;
    if (typeof name !== 'string') throw new SchemaError([...path, mark], `expected a name, got ${show(name)}`);
    if (mark !== '$method' && Object.hasOwn(this.functions, name)) return this.#hostFunction(name, path);
    if (this.describeOnly) return use === 'componentLoader' ? undefined : this.#method(use, name, path);
    // Under `methods`, a bare name that the host lacks would most often be the method calling itself.
    if (use === 'componentLoader' || mark === '$function' || (bare && use === 'methods'))
      throw this.unknown(name, path);
    if (bare && use !== 'builder' && use !== 'trigger') this.assumed.set(name, path);
    return this.#method(use, name, path);
  }

  /** The error for a name that nothing supplies. */
  unknown(name: string, path: Path, otherwise = ''): SchemaError {
    const isPattern = /^[/^]/.test(name) && '; a regular expression goes under pattern';
    const hint = isPattern || suggest(name, Object.keys(this.functions)) || otherwise;
    return new SchemaError(path, `${show(name)} is not one of the host's functions${hint}`);
  }

  #hostFunction(name: string, path: Path): unknown {
    const found = this.functions[name];
    if (typeof found === 'function') return found;
    throw new SchemaError(path, `expected the host's ${show(name)} to be a function, got ${show(found)}`);
  }

  #method(use: Exclude<Use, 'componentLoader'>, name: string, path: Path): unknown {
    if (name in Object.prototype) throw new SchemaError(path, `a document may not call the built-in ${show(name)}`);
    return use === 'builder' || use === 'trigger' ? name : AS_METHOD[use](callOf(name));
  }
}
