// Makes a document's classes, which may refer to each other.
import { defineClass, defineRole, inlineMaker, type Origin } from '../define.js';
import { BuildError, SchemaError } from '../errors/errors.js';
import { show, showPath, type Path } from '../errors/show.js';
import { suggest } from '../errors/suggest.js';
import { MAX_DEPTH } from '../limits.js';
import { modelOf } from '../model/model.js';
import { Place } from '../schema/place.js';
import { doesRole, factsOf } from '../schema/registry.js';
import { BUILT_IN_TYPES, GENERIC_TYPES } from '../schema/type-names.js';
import { TypeScope } from '../schema/type-scope.js';
import { forwardClass, testType } from '../schema/type.js';
import type { MadeClass } from '../typing/index.js';
import { findProperty, isFunction, isObject, isPlainObject, isString, ownValue } from '../values/kinds.js';
import type { Dictionary } from '../values/kinds.js';
import type { Definition, Document } from './document.js';
import type { FunctionNames } from './functions.js';
import { Translator } from './translate.js';

const TOO_MANY_LEVELS = `classes and roles build on each other past the limit of ${MAX_DEPTH} levels`;

/** The words of a type name that could be the document's own names. */
function namesIn(type: unknown): string[] {
  return isString(type) ? type.split(/[\s|()[\]<>,]+/).filter((word) => /^[\p{L}_$]/u.test(word)) : [];
}

function isBuiltIn(name: string): boolean {
  return BUILT_IN_TYPES.has(name) || GENERIC_TYPES.has(name) || ['Record', 'Array', 'Set', 'Map'].includes(name);
}

/** Defines a document's roles and classes, each after those that it is built from, and ties their names together. */
export class Linker {
  readonly #roles = new Map<string, object>();
  readonly #classes = new Map<string, MadeClass>();
  /** The definitions that have begun and are waiting for another, outermost first. */
  readonly #open: string[] = [];
  /** How many levels each definition is, with those that it is built from. It grows while the definition is open. */
  readonly #levels = new Map<string, number>();
  /** The checks that need every class to exist. */
  readonly #deferred: (() => void)[] = [];

  constructor(
    private readonly document: Document,
    private readonly hostTypes: Dictionary,
    private readonly functions: FunctionNames,
    private readonly stockTypes: Dictionary,
  ) {}

  /** The classes, in the document's order. */
  defineAll(): Record<string, MadeClass> {
    const { types, roles, classes } = this.document;
    for (const role of roles.values()) this.#role(role, role.path);
    const made = [...classes.values()].map((each) => [each.name, this.#class(each, each.path)] as const);
    // A type that no class uses is checked too.
    const { types: scope } = this.#link({ name: '', schema: {}, path: [] }, types.keys());
    this.#blaming([], () => new TypeScope(scope, new Place('', ['types']), { inline: inlineMaker({ defer() {} }) }));
    this.#checkAssumedMethods();
    for (const check of this.#deferred) check();
    return Object.fromEntries(made.filter(([name]) => !classes.get(name)?.inline));
  }

  #role(definition: Definition, from: Path): object {
    return this.#once(this.#roles, definition, from, (schema) => defineRole(schema, this.#originOf(definition)));
  }

  #class(definition: Definition, from: Path): MadeClass {
    return this.#once(this.#classes, definition, from, (schema) => defineClass(schema, this.#originOf(definition)));
  }

  #originOf(definition: Definition): Origin {
    const defer = (check: () => void): void => {
      // The field at fault may have come from a role or a parent.
      const { roles, classes } = this.document;
      this.#deferred.push(() => this.#blaming([definition], check, [roles, classes]));
    };
    return { defer, fromDocument: true, inline: definition.inline ? {} : undefined };
  }

  #once<T>(made: Map<string, T>, definition: Definition, from: Path, define: (schema: Dictionary) => T): T {
    const result = made.get(definition.name) ?? this.#define(definition, from, define);
    made.set(definition.name, result);
    const user = this.#open.at(-1);
    const levels = (this.#levels.get(definition.name) ?? 1) + 1;
    if (user !== undefined && levels > MAX_DEPTH) throw new SchemaError(from, TOO_MANY_LEVELS);
    if (user !== undefined) this.#levels.set(user, Math.max(this.#levels.get(user) ?? 1, levels));
    return result;
  }

  #define<T>(definition: Definition, from: Path, define: (schema: Dictionary) => T): T {
    const { name } = definition;
    if (this.#open.includes(name)) {
      const circle = [...this.#open.slice(this.#open.indexOf(name)), name];
      throw new SchemaError(from, `${name} is built from itself: ${circle.join(' → ')}`);
    }
    if (this.#open.push(name) > MAX_DEPTH) throw new SchemaError(from, TOO_MANY_LEVELS);
    const schema = { name, ...this.#link(definition) };
    const result = this.#blaming([definition], () => define(schema));
    this.#open.pop();
    return result;
  }

  /**
   * A definition's schema as `makeClass` takes it. Its `types` gains only the names that it uses, since a copy of them
   * all for each class would make a large document take quadratic time.
   */
  #link(
    { name, schema: written, path }: Definition,
    alsoUsed: Iterable<string> = [],
  ): Dictionary & { types: Dictionary } {
    const { types, roles, classes } = this.document;
    const used = new Set(alsoUsed);
    const translator = new Translator(
      this.functions,
      (rule) => {
        for (const each of [rule.isa, rule.does].filter(isString)) {
          for (const word of this.#declares(each) ? [each] : namesIn(each)) used.add(word);
        }
        // Such a field is given classes by name for as long as it lives.
        if (rule.group === 'component_class') for (const each of classes.keys()) used.add(each);
        // A role that is not finished can stand as a type, though not yet as a role.
        const { does, ...rest } = rule;
        return isString(does) && roles.has(does) && this.#open.includes(does) ? { isa: does, ...rest } : rule;
      },
      (inline, here) => this.#bases(inline, here),
    );
    const schema = translator.schema(written, path);
    const own = isPlainObject(schema.types) ? schema.types : {};
    const scope = new Map(Object.entries(this.hostTypes));
    const bases = this.#bases(schema, path);
    const inherited = factsOf(bases.extends) && modelOf(bases.extends).scope;
    for (const [each, type] of Object.entries(this.stockTypes)) {
      if (!scope.has(each) && each !== written.name && !inherited?.knows(each)) scope.set(each, type);
    }
    let suggesting = false;
    // `used` grows during the loop, as one type names the next.
    for (const each of used) {
      const role = roles.get(each);
      if (types.has(each)) scope.set(each, translator.rule(types.get(each), ['types', each]));
      else if (role) scope.set(each, this.#open.includes(each) ? this.#unfinishedRole(each) : this.#role(role, path));
      else if (classes.has(each)) scope.set(each, this.#forward(each));
      else if (!suggesting && !scope.has(each) && !isBuiltIn(each) && !Object.hasOwn(own, each)) {
        // Most likely a misspelling, and the right spelling can only be suggested from the names in scope.
        suggesting = true;
        for (const other of [...types.keys(), ...classes.keys(), ...this.#roles.keys()]) used.add(other);
      }
    }
    // The class's own name is the schema's to resolve: it stands for the user's subclass.
    if (classes.has(name) && (written.name ?? name) === name) scope.delete(name);
    if (schema.types !== undefined && schema.types !== own) {
      throw new SchemaError([...path, 'types'], `expected an object, got ${show(schema.types)}`);
    }
    return { ...schema, ...bases, types: { ...Object.fromEntries(scope), ...own } };
  }

  /** `extends` and `with`, with what their names stand for. */
  #bases({ extends: parent, with: taken }: Dictionary, path: Path): Dictionary {
    const { roles, classes } = this.document;
    const bases: Dictionary = {};
    if (isString(parent)) {
      const [definition, from] = [classes.get(parent), [...path, 'extends']];
      bases.extends = definition ? this.#class(definition, from) : this.#fromHost('class', parent, classes, from);
    }
    if (Array.isArray(taken)) {
      bases.with = taken.map((role: unknown, index) => {
        if (!isString(role)) return role;
        const [definition, from] = [roles.get(role), [...path, 'with', index]];
        return definition ? this.#role(definition, from) : this.#fromHost('role', role, roles, from);
      });
    }
    return bases;
  }

  #fromHost(kind: string, name: string, declared: Map<string, Definition>, from: Path): unknown {
    const found = ownValue(this.hostTypes, name);
    if (found !== undefined) return found;
    const hint = suggest(name, [...declared.keys(), ...Object.keys(this.hostTypes)]);
    throw new SchemaError(from, `unknown ${kind} ${show(name)}${hint}`);
  }

  #declares(name: string): boolean {
    return Object.values(this.document).some((part: Map<string, unknown>) => part.has(name));
  }

  #forward(name: string): unknown {
    // Nothing follows the reference until the deferred checks, and by then every class exists.
    return forwardClass(name, () => this.#classes.get(name)!, this.document.classes.get(name)?.inline);
  }

  #unfinishedRole(name: string): unknown {
    const test = (value: unknown): boolean => isObject(value) && doesRole(value, this.#roles.get(name) ?? {});
    return testType(`an object that does ${name}`, 'object', test);
  }

  #checkAssumedMethods(): void {
    const classes = [...this.#classes.values()];
    const required = new Set([...this.document.roles.values()].flatMap(({ schema }) => schema.requires ?? []));
    for (const [name, path] of this.functions.assumed) {
      if (required.has(name) || classes.some((Class) => isFunction(findProperty(Class.prototype, name)?.value)))
        continue;
      throw this.functions.unknown(name, path, `; for a subclass's method, write { $method: ${show(name)} }`);
    }
  }

  /** Runs a check of one schema, and gives its `SchemaError` a path from the top of the document. */
  #blaming<T>(likely: Definition[], check: () => T, others: Map<string, Definition>[] = []): T {
    try {
      return check();
    } catch (error) {
      // An inherited field's default is computed for the class itself, before a subclass can supply a method.
      if (error instanceof BuildError) throw new SchemaError(likely.at(0)?.path ?? [], error.message);
      if (!(error instanceof SchemaError) || error.file !== undefined) throw error;
      const [first, second] = error.path;
      const suspects = [...likely, ...others.flatMap((part) => [...part.values()])];
      const named = ({ name, schema }: Definition): boolean =>
        error.message.startsWith(`${showPath(error.path, isString(schema.name) ? schema.name : name)}:`);
      const owner = suspects.find(named) ?? likely.at(0);
      const shared = first === 'types' && this.document.types.has(String(second));
      throw new SchemaError([...(owner && !shared ? owner.path : []), ...error.path], error.reason);
    }
  }
}
