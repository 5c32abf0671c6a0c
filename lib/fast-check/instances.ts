// The arbitrary of a class's instances. The constructor judges every draft, so each rule is kept without being known.
import fc, { type Arbitrary, type Random, type Stream, type Value } from 'fast-check';
import { MakeClassError, SchemaError, ValidationError, type Issue } from '../errors/errors.js';
import { show, showPath } from '../errors/show.js';
import type { Model } from '../model/model.js';
import { isFunction, isObject, isString } from '../values/kinds.js';
import { Dice, type Attempt } from './dice.js';
import { constant, entryOf, type Draft, type Entry } from './draft.js';
import { drawInstance, drawnFields } from './from-type.js';
import { repair } from './repair.js';

const MOST_TRIES = 3000;

/** A draw that finds no value has tried many on its way. */
const MOST_EMPTY_DRAWS = 40;

const MOST_FIELDS_SHOWN = 8;

/** Why a draft made no instance. What the user's own code throws counts as a refusal of the whole. */
class Refused {
  readonly issues: Issue[];

  constructor(readonly error: unknown) {
    const message = error instanceof Error ? error.message : show(error);
    this.issues = error instanceof ValidationError ? error.issues : [{ path: [], code: 'invariant', message }];
  }
}

/** By its methods, since a program may hold both of fast-check's builds. */
function isArbitrary(value: unknown): value is Arbitrary<unknown> {
  return isObject(value) && ['generate', 'shrink', 'chain'].every((name) => isFunction(Reflect.get(value, name)));
}

export class Instances extends fc.Arbitrary<object> {
  constructor(
    private readonly model: Model,
    private readonly overrides: Map<string, unknown>,
    /** The instances are only sampled, so they need nothing that fast-check looks for. */
    private readonly bare: boolean,
  ) {
    super();
  }

  generate(random: Random, bias: number | undefined): Value<object> {
    /** For each field, or `undefined` for the whole: how often it was refused, and why it last was. */
    const blame = new Map<unknown, [count: number, issue: Issue, error: unknown]>();
    const attempt: Attempt = { random, bias, deepest: 0, containers: 0 };
    let draft: Draft | undefined;
    for (let tries = 0, starts = 0, empty = 0; tries < MOST_TRIES; tries++) {
      attempt.containers = 0;
      if (!draft) {
        starts++;
        attempt.deepest = random.nextInt(3, 7) + empty;
        draft = this.#draw(new Dice(attempt));
      }
      if (!draft) {
        if (++empty < MOST_EMPTY_DRAWS) continue;
        if (blame.size > 0) break;
        throw this.#giveUp(attempt.stuckAt, 'found no value for it');
      }
      const made = this.#make(draft);
      if (!(made instanceof Refused)) return this.#valueOf(made, draft);
      // Only in a JSON Schema can a field's type depend on the other fields.
      const hopeless = made.issues.some(({ path, code }) => code === 'type' && this.#isFixed(path[0]));
      if (hopeless && !this.model.data) throw made.error;
      for (const [name, issue] of new Map(made.issues.map((each) => [each.path[0], each]))) {
        blame.set(name, [(blame.get(name)?.[0] ?? 0) + 1, issue, made.error]);
      }
      if (!repair(draft, made.issues, starts)) draft = undefined;
    }
    throw this.#tooNarrow(blame);
  }

  // oxlint-disable-next-line no-unused-vars -- The predicate needs a name.
  canShrinkWithoutContext(_value: unknown): _value is object {
    return false;
  }

  shrink(_: object, draft: unknown): Stream<Value<object>> {
    return fc.stream(this.#smaller(draft as Draft | undefined));
  }

  *#smaller(draft: Draft | undefined): IterableIterator<Value<object>> {
    for (const smaller of draft?.shrink() ?? []) {
      const made = this.#make(smaller);
      if (!(made instanceof Refused)) yield this.#valueOf(made, smaller);
    }
  }

  #isFixed(name: unknown): boolean {
    return isString(name) && this.overrides.has(name) && !isArbitrary(this.overrides.get(name));
  }

  #draw(dice: Dice): Draft | undefined {
    const given = [...this.overrides].map(([name, override]): Entry =>
      isArbitrary(override)
        ? entryOf(name, () => dice.from(override), false)!
        : { key: constant(name), value: constant(override), optional: false },
    );
    return drawInstance(this.model, dice, given);
  }

  #construct(draft: Draft): object {
    return Reflect.construct(this.model.type, [draft.build()]);
  }

  #make(draft: Draft): object {
    try {
      return this.#construct(draft);
    } catch (error) {
      // No other data would mend these.
      if (error instanceof MakeClassError && !(error instanceof ValidationError)) throw error;
      return new Refused(error);
    }
  }

  /** A property may change its instance, so each of its runs gets a new one, and a report shows the data as it was. */
  #valueOf(first: object, draft: Draft): Value<object> {
    const marked = (instance: object): object => {
      Reflect.defineProperty(instance, fc.cloneMethod, { value: () => marked(this.#construct(draft)) });
      Reflect.defineProperty(instance, fc.toStringMethod, {
        value: () => `new ${this.model.name}(${fc.stringify(draft.build())})`,
      });
      return instance;
    };
    return new fc.Value(this.bare ? first : marked(first), draft);
  }

  #tooNarrow(blame: Map<unknown, [number, Issue, unknown]>): unknown {
    const [[, { path, message }, error]] = [...blame.values()].sort(([a], [b]) => b - a);
    const name = path.length > 0 ? String(path[0]) : undefined;
    if (this.#isFixed(name)) return error;
    const reason = `found no valid value (${path.length > 1 ? `${showPath(path)}: ` : ''}${message})`;
    return Object.assign(this.#giveUp(name, reason), { cause: error });
  }

  #giveUp(name: string | undefined, reason: string): SchemaError {
    const { model, overrides } = this;
    if (name !== undefined && model.named[name]?.rule.protected) {
      return new SchemaError([name], `${reason}; it is protected, so the class must give it one`, { root: model.name });
    }
    if (name !== undefined) {
      const advice = overrides.has(name)
        ? 'its override must give valid ones'
        : 'override it with a value or an arbitrary';
      return new SchemaError([name], `${reason}; ${advice}`, { root: model.name });
    }
    const free = drawnFields(model).flatMap((field) => (overrides.has(field.name) ? [] : field.name));
    const names = free.slice(0, MOST_FIELDS_SHOWN).map((each) => show(each));
    if (free.length > names.length) names.push('…');
    const advice =
      free.length > 0 ? `override the fields that the rule reads, among ${names.join(', ')}` : 'change the overrides';
    return new SchemaError([], `${reason}; ${advice}`, { root: model.name });
  }
}
