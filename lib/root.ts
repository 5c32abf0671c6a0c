// The root class.
import type { Either } from 'fp-ts/lib/Either.js';
import { watchDate } from './change/dates.js';
import { dates } from './change/owners.js';
import { enter } from './errors/entry.js';
import type { ValidationError } from './errors/errors.js';
import { Refusal } from './errors/refusal.js';
import { writeJsonSchema, type JsonSchemaOptions } from './export/json-schema.js';
import { initialise } from './instance/construct.js';
import { codecOf, decodeData, isInstance } from './instance/decode.js';
import { INSTANCE_HANDLERS, SHARED_HANDLERS } from './instance/groups.js';
import { INSPECT, inspectInstance } from './instance/inspect.js';
import { toJSON } from './instance/snapshot.js';
import { modelOf, type Model } from './model/model.js';
import { hasOwnState, MODEL, ownState, SELF, Stateful, type State } from './model/state.js';
import type { AnyMadeClass } from './typing/index.js';
import { MADE } from './values/kinds.js';

/** The ancestor of every made class. Its constructor does the work for all of them. */
export class Root extends Stateful {
  // The build would otherwise rename it, as it does each class that refers to itself.
  static override readonly name: string = 'Root';

  constructor(data?: unknown) {
    const model = modelOf(new.target);
    const state = model.blank.slice() as State;
    super(state);
    const self = (state[SELF] = model.storage.wrap(this));
    initialise(state, data, Root);
    return self as this;
  }
}

function inspect(this: object, ...args: [depth: number | null]): unknown {
  return inspectInstance(this, ...args);
}

/** Standard Schema v1, with its JSON Schema extension. */
function standardOf(model: Model): object {
  const describer = (output: boolean) =>
    function describe(options?: { target?: string; libraryOptions?: object }): object {
      const settings = { ...options?.libraryOptions, target: options?.target } as JsonSchemaOptions;
      return enter(describe, () => writeJsonSchema(model.type as unknown as AnyMadeClass, settings, output));
    };
  function validate(data: unknown): object {
    const result = enter(validate, () => decodeData(model, data, 'decode'));
    return result instanceof Refusal ? { issues: result.issues() } : { value: result };
  }
  return {
    version: 1,
    vendor: 'makeclass',
    validate,
    jsonSchema: { input: describer(false), output: describer(true) },
  };
}

/** What each class has for itself. They are bound, so `rows.map(Account.decode)` works. */
const STATICS: Record<string, (model: Model) => unknown> = {
  decode: (model) =>
    function decode(data: unknown): Either<ValidationError, object> {
      return enter(decode, () => {
        const result = decodeData(model, data, 'decode');
        return result instanceof Refusal
          ? { _tag: 'Left', left: result.toError(model.name) }
          : { _tag: 'Right', right: result };
      });
    },
  is: (model) => (value: unknown) => isInstance(model, value),
  codec: codecOf,
  '~standard': standardOf,
};

function defineMethods(holder: object, methods: Record<PropertyKey, unknown>): void {
  for (const key of Reflect.ownKeys(methods))
    Object.defineProperty(holder, key, { value: methods[key], writable: true, configurable: true });
}

dates.watch = watchDate;
Object.defineProperty(Root.prototype, Symbol.toStringTag, {
  // There is no tag. See storage/reveal.ts.
  get(this: object) {
    return hasOwnState(this) ? ownState(this)[MODEL].storage.reveal(this, ownState(this)) : undefined;
  },
  set(this: object, value: unknown) {
    // lodash sets it to `undefined` for a moment.
    if (value !== undefined) defineMethods(this, { [Symbol.toStringTag]: value });
  },
  configurable: true,
});
defineMethods(Root.prototype, { [MADE]: true, toJSON, [INSPECT]: inspect, ...INSTANCE_HANDLERS, ...SHARED_HANDLERS });
defineMethods(Root, SHARED_HANDLERS);
// For a diff, Jest would read each property of each prototype, which builds lazy fields and throws at a write-only one.
Object.defineProperty(Root.prototype, Symbol.for('@jest/serializableProperties'), {
  get(this: object) {
    return Object.keys(this);
  },
});
for (const [name, make] of Object.entries(STATICS)) {
  const made = new WeakMap<object, unknown>();
  Object.defineProperty(Root, name, {
    get(this: object) {
      if (!made.has(this) && this !== Root) made.set(this, make(modelOf(this)));
      return made.get(this);
    },
    set(this: object, value: unknown) {
      defineMethods(this, { [name]: value });
    },
    configurable: true,
  });
}
