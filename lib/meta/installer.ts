// Installs accessors on any class, made or not.
import { enter } from '../errors/entry.js';
import { modelOf } from '../model/model.js';
import { ownMethod } from '../protection/scope.js';
import { either, FLAG, FUNCTION, NAMES, Place, TEXT, type Expectation } from '../schema/place.js';
import { factsOf } from '../schema/registry.js';
import { GENERATOR_KEYS, type GeneratorKeys } from '../schema/schema.js';
import type { InstallAccessors } from '../typing/api.js';
import { isClass, type Callable, type Class } from '../values/kinds.js';
import { Draft } from './draft.js';
import { addMembers } from './members.js';

/** A function to install as a method. `Self` is what it gets as `this`. */
export interface Accessor<Self = any> {
  /** One name, or several aliases. */
  name: string | readonly string[];
  // `any`, so that the function may declare whatever parameters it has.
  code: (this: Self, ...args: any[]) => unknown;
  /** For `docs`. */
  purpose?: string;
  example?: string | readonly string[];
  /** Take the place of a method that the class already has, rather than throw. */
  replace?: boolean;
  /** Install it on the class itself, which is then its `this`. */
  static?: boolean;
}

/** Any class, even one whose constructor is private. */
export interface Instances {
  readonly prototype: object;
}

const CLASS: Expectation = ['a class', isClass];

const ACCESSOR_KEYS: Record<keyof Accessor | 'target', Expectation> = {
  name: either(TEXT, NAMES),
  code: FUNCTION,
  purpose: TEXT,
  example: either(TEXT, NAMES),
  replace: FLAG,
  static: FLAG,
  target: CLASS,
};

function install(fallback: Instances, given: unknown): void {
  const {
    name,
    code,
    target: type = fallback as Class,
    replace,
    ...notes
  } = new Place('').read<Accessor & { target?: Class }>(given, ACCESSOR_KEYS);
  new Place('').expect(type, CLASS);
  const model = factsOf(type) && modelOf(type);
  const place = new Place(model?.name ?? type.name);
  const names = [name ?? []].flat();
  if (names.length === 0) place.at('name').fail('expected a name, or a list of one or more');
  place.at('code').expect(code, FUNCTION);
  const draft = new Draft(type, model, replace);
  for (const each of names) {
    const plain = function (this: unknown, ...args: unknown[]): unknown {
      return Reflect.apply(code, this, args);
    };
    draft.method(
      { name: each, kind: 'method', ...notes },
      { value: model ? ownMethod(model, code as Callable) : plain },
      place.at('name'),
    );
  }
  draft.apply();
  // Written in place, it is called `code`, which would tell the reader of a stack trace nothing.
  if (code.name === 'code' || code.name === '')
    Reflect.defineProperty(code, 'name', { value: notes.static ? names[0] : draft.frameName(names[0]) });
}

/**
 * Installs a function as a method of any class. On a made class it counts as the class's own code.
 *
 * @example installAccessor(Account, { name: ['clearTags', 'tagsClear'], code() { this.tags = []; } });
 */
export function installAccessor<Target extends Instances, Static extends boolean = false>(
  target: Target,
  accessor: Accessor<Static extends true ? Target : Target['prototype']> & { static?: Static },
): Target {
  enter(installAccessor, () => install(target, accessor));
  return target;
}

/**
 * Generates methods on a made class, from the same keys that a schema takes.
 *
 * @example installAccessors(Account, { getters: { getOwner: 'owner' }, true: ['isAccount'] });
 */
export const installAccessors = ((type: unknown, keys: unknown) =>
  enter(installAccessors, () => {
    const model = modelOf(type);
    const place = new Place(model.name);
    addMembers(model, place.read<GeneratorKeys>(keys, GENERATOR_KEYS), model.scope, place);
    return type;
  })) as InstallAccessors;

/** The base for a generator of accessors: extend it, and call `installAccessor` from its methods. */
export class Installer<Target extends Instances = Instances> {
  // The build would otherwise rename it, as it does each class that refers to itself.
  static readonly name: string = 'Installer';

  constructor(
    /** The class that methods are installed on. */
    readonly target: Target,
  ) {
    enter(new.target, () => new Place('').expect(target, CLASS));
  }

  /** Installs a function on `target`, or on the class that the argument names. */
  installAccessor(accessor: Accessor & { target?: Instances }): this {
    // oxlint-disable-next-line typescript/unbound-method -- it marks a place on the stack, and is not called
    enter(Installer.prototype.installAccessor, () => install(this.target, accessor));
    return this;
  }
}
