// The methods that a schema's keys generate. Each reads and writes as its caller, and so grants nothing.
import { enter, forward } from '../errors/entry.js';
import { MakeClassError } from '../errors/errors.js';
import { show, showPath } from '../errors/show.js';
import { suggest } from '../errors/suggest.js';
import { writeField } from '../fields/write.js';
import { storedValue } from '../instance/groups.js';
import { type MethodInfo, type Target } from '../model/methods.js';
import { FIRST_SLOT } from '../model/layout.js';
import { modelOf, type Field, type Model } from '../model/model.js';
import { hasValue, readField } from '../fields/read.js';
import { instantiate, requestFor } from '../check/request.js';
import { levelOf, MODEL, SELF, stateOf, type State } from '../model/state.js';
import { either, TEXT, type Place } from '../schema/place.js';
import { SLOT_NUMBER } from '../schema/rule.js';
import type { GeneratorKeys } from '../schema/schema.js';
import { generalAccessor } from '../storage/common.js';
import { isFunction, isString, type Callable } from '../values/kinds.js';
import type { Draft } from './draft.js';
import { draftSlot } from './fields.js';

type Work = (state: State, field: Field, args: unknown[], chained: boolean) => unknown;

/** A method whose caller is the one that counts for access, and for stack traces. */
export function entryMethod(work: (self: unknown, args: unknown[]) => unknown): Callable {
  return function method(this: unknown, ...args) {
    return enter(method, () => work(this, args));
  };
}

/** Writes a field, and returns what it then holds. A custom group's value is its handler's business. */
export function writeAndTell(state: State, field: Field, value: unknown): unknown {
  writeField(state, field, value);
  return field.home === 'handler' && field.access !== 'wo' ? value : storedValue(state, field);
}

const setter: Work = (state, field, [value], chained) => {
  const stored = writeAndTell(state, field, value);
  return chained ? state[SELF] : stored;
};

const KINDS: [keyof GeneratorKeys, MethodInfo['kind'], Work?][] = [
  ['getters', 'getter', readField],
  ['setters', 'setter', setter],
  [
    'accessors',
    'accessor',
    (state, field, args, chained) => (args.length > 0 ? setter(state, field, args, chained) : readField(state, field)),
  ],
  ['predicates', 'predicate', hasValue],
  ['clearers', 'clearer', (state, field) => writeField(state, field, undefined)],
  ['lvalueAccessors', 'lvalue'],
];

/** The target is looked up at each call, since a subclass may have redeclared it. */
function fieldMethod(target: Target, work: Work, chained = false): PropertyDescriptor {
  const value = entryMethod((self, args) => {
    const state = stateOf(self);
    return work(state, state[MODEL].find(target)!, args, chained);
  });
  return { value };
}

function factory(): Callable {
  return entryMethod((self, [data]) =>
    instantiate(requestFor((isFunction(self) ? modelOf(self) : levelOf(self)[MODEL]).type, 'factory', 0), data),
  );
}

export function generatedNames(keys: GeneratorKeys): string[] {
  return [
    ...KINDS.map(([key]) => Object.keys(keys[key] ?? {})),
    keys.true ?? [],
    keys.false ?? [],
    keys.constructors ?? [],
  ].flat();
}

/** Adds the methods that the generator keys ask for. `fields` are those that the same draft adds. */
export function draftGenerated(model: Model, draft: Draft, keys: GeneratorKeys, fields: Field[], place: Place): void {
  const chained = keys.chained ?? false;
  const slots = new Set(fields.map(({ slot }) => slot - FIRST_SLOT));
  for (const [key, kind, work] of KINDS) {
    for (const [name, given] of Object.entries(keys[key] ?? {})) {
      const here = place.at(key, name);
      here.expect(given, either(TEXT, SLOT_NUMBER));
      const target = given as Target;
      if (!model.find(target) && !(isString(target) ? draft.fieldNames.has(target) : slots.has(target))) {
        if (isString(target))
          here.fail(
            `there is no field ${showPath([target])}${suggest(target, [...Object.keys(model.named), ...draft.fieldNames])}`,
          );
        else draftSlot(model, draft, target, here);
        slots.add(target as number);
      }
      const member = work
        ? fieldMethod(target, work, chained)
        : generalAccessor((state) => state[MODEL].refresh().find(target)!);
      draft.method(
        { name, kind, target, ...((kind === 'setter' || kind === 'accessor') && { chained }) },
        member,
        here,
      );
    }
  }
  for (const kind of ['true', 'false'] as const) {
    for (const name of keys[kind] ?? [])
      draft.method({ name, kind }, { value: () => kind === 'true' }, place.at(kind), true);
  }
  for (const name of keys.constructors ?? [])
    draft.method({ name, kind: 'constructor' }, { value: factory() }, place.at('constructors'), true);
}

/** Adds the methods that a field's `handles` passes on to its value. */
export function draftDelegates(draft: Draft, { name: target, handles, place }: Field): void {
  for (const [name, methodName] of handles) {
    const delegate: Work = (state, field, args) => {
      const value = readField(state, field);
      const method: unknown =
        value === undefined || value === null ? undefined : Reflect.get(Object(value), methodName);
      if (isFunction(method)) return forward(method, value, args);
      const holder = field.access === 'wo' ? 'its value' : show(value);
      throw new MakeClassError(
        `${showPath([name], state[MODEL].name)}: is handled by ${showPath([target])}, but ${holder} has no method ${showPath([methodName])}`,
      );
    };
    draft.method({ name, kind: 'delegate', target }, fieldMethod(target, delegate), place.at('handles'));
  }
}
