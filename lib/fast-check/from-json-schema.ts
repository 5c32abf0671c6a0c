// Draws values for a JSON Schema. Each one is judged as soon as it is drawn, so `not` and `oneOf` need no code here.
import { takesAll } from '../json-schema/describe/definitions.js';
import { fingerprint, member, typeOf, TYPES } from '../json-schema/json.js';
import { binding, childrenAt, isFalse, typesOf, unevaluatedAt } from '../json-schema/node.js';
import type { Assertions, SchemaNode } from '../json-schema/node.js';
import { Validator } from '../json-schema/validator.js';
import { toRegExp } from '../values/pattern.js';
import type { Bounds, Dice, Key } from './dice.js';
import { Container, entryOf, type Draft, type Entry } from './draft.js';
import { drawAnything } from './guess.js';
import { drawNumber } from './numbers.js';
import { drawText } from './text.js';

const TRIES = { container: 3, scalar: 8 };

function settings<K extends keyof Assertions>(nodes: SchemaNode[], keyword: K): NonNullable<Assertions[K]>[] {
  return nodes.flatMap(({ assertions }) => (assertions[keyword] === undefined ? [] : [assertions[keyword]]));
}

function sizeOf(nodes: SchemaNode[], measure: 'Length' | 'Items' | 'Properties'): Required<Bounds> {
  return { min: Math.max(0, ...settings(nodes, `min${measure}`)), max: Math.min(...settings(nodes, `max${measure}`)) };
}

/** The schemas of one property or item. */
function schemasAt(nodes: SchemaNode[], key: string | number): SchemaNode[] {
  const children = nodes.flatMap((node) => childrenAt(node, key));
  return children.length > 0 ? children : nodes.flatMap((node) => unevaluatedAt(node, key) ?? []);
}

/** Some nodes with all that binds with them, and one branch of each union. Nothing if a union has none of this type. */
function withBranches(start: SchemaNode[], added: SchemaNode[], type: string, dice: Dice): SchemaNode[] | undefined {
  const nodes = new Set([...start, ...added]);
  for (const node of nodes) {
    if (start.includes(node)) continue;
    if (!typesOf(node).includes(type)) return undefined;
    for (const each of node.allOf) nodes.add(each);
    for (const { branches } of node.unions) {
      if (branches.some((each) => nodes.has(each))) continue;
      nodes.add(dice.pick(branches.filter((each) => typesOf(each).includes(type))));
    }
  }
  return [...nodes];
}

/** The types to try, in order. A schema that lists properties but names no type is meant for objects. */
function typesToTry(nodes: SchemaNode[], dice: Dice): string[] {
  const types = dice.shuffled(TYPES.filter((type) => nodes.every((node) => typesOf(node).includes(type))));
  const meant = types.length === TYPES.length && binding(nodes).some(({ properties }) => properties.size > 0);
  return meant ? [...new Set(['object', ...types])] : types;
}

function numberFor(nodes: SchemaNode[], integer: boolean, dice: Dice): Draft | undefined {
  const int32 = settings(nodes, 'format').includes('int32') ? 2 ** 31 - 1 : Infinity;
  const min = Math.max(-int32, ...settings(nodes, 'minimum'), ...settings(nodes, 'exclusiveMinimum'));
  const max = Math.min(int32, ...settings(nodes, 'maximum'), ...settings(nodes, 'exclusiveMaximum'));
  const steps = [...new Set(settings(nodes, 'multipleOf'))];
  const step = steps.length > 0 ? steps.reduce((product, each) => product * each) : integer ? 1 : undefined;
  return drawNumber(dice, { min, max }, step);
}

/** Draws the values of one schema. */
export class JsonSource {
  readonly #validator: Validator;

  /** `anything` draws a value of which the schema says nothing. */
  constructor(
    schema: unknown,
    private readonly anything = drawAnything,
  ) {
    this.#validator = new Validator(schema, {});
  }

  value(dice: Dice): Draft | undefined {
    return this.#draw([this.#validator.root], dice);
  }

  /** The data of an instance, with these entries in it. The class judges it, and so can name what is wrong. */
  instance(dice: Dice, given: Entry[]): Draft | undefined {
    return this.#attempt([this.#validator.root], 'object', dice, given);
  }

  #passes(nodes: SchemaNode[], value: unknown): boolean {
    return nodes.every((node) => this.#validator.passes(node, value));
  }

  #draw(nodes: SchemaNode[], dice: Dice, types = typesToTry(nodes, dice)): Draft | undefined {
    for (const type of types) {
      for (let tries = type === 'object' || type === 'array' ? TRIES.container : TRIES.scalar; tries > 0; tries--) {
        const draft = this.#attempt(nodes, type, dice, []);
        if (draft && this.#passes(nodes, draft.build())) return draft;
      }
    }
    const examples = binding(nodes).flatMap(({ written }) =>
      [written.examples, [member(written, 'example'), written.default]].flat(),
    );
    return dice.among(examples.filter((value) => value !== undefined && this.#passes(nodes, value)));
  }

  /** Draws a value, and then again for as long as it brings a `then` or an `else` into force. */
  #attempt(start: SchemaNode[], type: string, dice: Dice, given: Entry[]): Draft | undefined {
    let nodes = withBranches([], start, type, dice);
    const tests = nodes?.flatMap(({ conditions }) => conditions.map(({ test }) => test)) ?? [];
    // Chance alone would seldom meet an `if`.
    if (nodes && tests.length > 0 && dice.chance(0.4)) {
      nodes = withBranches(nodes, [dice.pick(tests)], type, dice) ?? nodes;
    }
    let kept: Entry[] = [];
    while (nodes) {
      const inForce = nodes;
      const draft = this.#shape(inForce, type, dice, { given, kept });
      const conditions = inForce.flatMap((node) => node.conditions);
      if (!draft || conditions.length === 0) return draft;
      const value = draft.build();
      const due = conditions
        .flatMap(({ test, whenMet, otherwise }) => (this.#passes([test], value) ? whenMet : otherwise) ?? [])
        .filter((node) => !inForce.includes(node));
      if (due.length === 0) return draft;
      if (draft instanceof Container) kept = draft.entries.filter((entry) => !given.includes(entry));
      nodes = withBranches(inForce, due, type, dice);
    }
    return undefined;
  }

  #shape(nodes: SchemaNode[], type: string, dice: Dice, known: Record<'given' | 'kept', Entry[]>): Draft | undefined {
    const [listed] = settings(nodes, 'enum').sort((a, b) => a.length - b.length);
    if (listed && known.given.length === 0) {
      return dice.among(listed.filter((value) => typeOf(value) === type));
    }
    switch (type) {
      case 'object':
        return this.#object(nodes, dice, known);
      case 'array':
        return this.#array(nodes, dice);
      case 'string': {
        const patterns = settings(nodes, 'pattern').map(toRegExp);
        return drawText(dice, { ...sizeOf(nodes, 'Length'), patterns, formats: settings(nodes, 'format') });
      }
      case 'boolean':
      case 'null':
        return dice.among(type === 'null' ? [null] : [false, true]);
      default:
        return numberFor(nodes, type === 'integer', dice);
    }
  }

  #child(nodes: SchemaNode[], dice: Dice): Draft | undefined {
    return nodes.every(takesAll) ? this.anything(dice) : this.#draw(nodes, dice);
  }

  #array(nodes: SchemaNode[], dice: Dice): Draft | undefined {
    const inner = dice.inside();
    if (!inner) return undefined;
    const wanted = nodes.flatMap(({ contains }) => Array.from({ length: contains?.min ?? 0 }, () => contains!.node));
    const first = wanted.length > 0 ? Math.max(...nodes.map(({ prefixItems }) => prefixItems.length)) : 0;
    const size = sizeOf(nodes, 'Items');
    const min = Math.min(size.max, Math.max(size.min, first + wanted.length));
    const start = Math.min(first, min - wanted.length);
    const entries = dice.several(
      { ...size, min },
      (index) => {
        const schemas = [...schemasAt(nodes, index), wanted[index - start] ?? []].flat();
        return entryOf(undefined, () => this.#child(schemas, inner), true);
      },
      settings(nodes, 'uniqueItems').length > 0 ? ({ value }) => fingerprint(value.build()) : undefined,
    );
    return entries && new Container({ form: 'array', least: size.min }, entries);
  }

  #object(nodes: SchemaNode[], dice: Dice, { given, kept }: Record<'given' | 'kept', Entry[]>): Draft | undefined {
    const inner = dice.inside();
    if (!inner) return undefined;
    const nameOf = ({ key }: Entry): string => key!.build() as string;
    const required = new Set(settings(nodes, 'required').flat());
    const keyFor = (name: string): Key => ({
      name,
      required: required.has(name),
      draw: (each) => this.#child(schemasAt(nodes, name), each),
    });
    const still = kept.filter((entry) => this.#passes(schemasAt(nodes, nameOf(entry)), entry.value.build()));
    const taken = new Set([...still, ...given].map(nameOf));
    const names = [...new Set([...nodes.flatMap(({ properties }) => [...properties.keys()]), ...required])];
    const named = dice.someOf(names.filter((name) => !taken.has(name)).map(keyFor), inner);
    if (!named) return undefined;

    const entries = [...still, ...named];
    const { min, max } = sizeOf(nodes, 'Properties');
    const isNew = (name: string): boolean => ![...entries, ...given].some((entry) => nameOf(entry) === name);
    const lacking = (): number => Math.max(0, min - entries.length - given.length);
    for (const name of lacking() > 0 ? dice.shuffled(names).filter(isNew) : []) {
      if (lacking() > 0) entries.push(...[inner.entryFor(keyFor(name)) ?? []].flat());
    }
    const keys = this.#otherKeys(nodes, inner, names.length === 0 || lacking() > 0);
    const other = (): Entry | undefined => {
      const key = inner.anyOf(keys, (draw) => draw());
      const name = key?.build() as string;
      return key && entryOf(key, () => keyFor(name).draw(inner), true);
    };
    const others = dice.several({ min: lacking(), max: lacking() + (names.length > 0 ? 1 : 3) }, other, nameOf);
    if (!others) return undefined;
    entries.push(...others.filter((entry) => isNew(nameOf(entry))));
    const spare = dice.shuffled(entries.filter((entry) => !required.has(nameOf(entry))));
    const excess = spare.slice(0, Math.max(0, entries.length + given.length - max));
    const origin = nodes.findLast(({ properties }) => properties.size > 0);
    return new Container({ form: 'object', least: min, origin }, [
      ...entries.filter((entry) => !excess.includes(entry)),
      ...given,
    ]);
  }

  /** The ways to a key that has no name in the schema. One of which nothing is said is only drawn where it is `needed`. */
  #otherKeys(nodes: SchemaNode[], dice: Dice, needed: boolean): (() => Draft | undefined)[] {
    const rules = nodes.flatMap(({ propertyNames }) => propertyNames ?? []);
    const rests = nodes.flatMap((node) => node.additionalProperties ?? node.unevaluatedProperties ?? []);
    const patterned = nodes
      .flatMap(({ patternProperties }) => patternProperties)
      .filter(({ node }) => !isFalse(node))
      .map(
        ({ pattern }) =>
          () =>
            drawText(dice, { patterns: [pattern] }),
      );
    const typed = rests.some((rest) => typesOf(rest).length < TYPES.length);
    if (rests.some(isFalse) || !(typed || (needed && patterned.length === 0))) return patterned;
    return [...patterned, () => this.#draw(rules, dice, ['string'])];
  }
}
