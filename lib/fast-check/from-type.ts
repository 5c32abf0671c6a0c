// Draws the data for a class's constructor, by walking the types of its fields.
import { formatOf, isInput, mayBeAbsent, modelIn, namedFields, outlineOf } from '../export/outline.js';
import { jsonSchemaOf } from '../export/standard.js';
import { cached } from '../json-schema/node.js';
import type { Field, Model } from '../model/model.js';
import type { DataSpec } from '../schema/data-spec.js';
import { anyType, type Check, type StandardSchema, type Type } from '../schema/type.js';
import { isRegExp } from '../values/kinds.js';
import { BIGINT, bitOf, FRACTION, INTEGER, STRING } from '../values/primitives.js';
import type { Bounds, Dice, Key } from './dice.js';
import { constant, Container, entryOf, mapped, type Draft, type Draw, type Entry } from './draft.js';
import { JsonSource } from './from-json-schema.js';
import { drawAnything, guess, guessText } from './guess.js';
import { drawBigint, drawNumber } from './numbers.js';
import { DATES, drawText } from './text.js';

/** What is offered to a type that is known only by a test. */
const SPECIMENS: (() => unknown)[] = [
  () => ({}),
  () => () => undefined,
  () => /a/,
  () => new Map(),
  () => new Set(),
  () => new Uint8Array(),
  () => new URL('https://example.com/'),
  () => new Error('sample'),
  () => Symbol('sample'),
];

const OPAQUE = ['validation', 'refinement'];

const sourceOfClass = cached((data: DataSpec) => new JsonSource(data.jsonSchema(undefined)));
const sourceOfCodec = cached((codec: { jsonSchema: unknown }) => new JsonSource(codec.jsonSchema));
const sourceOfStandard = cached((standard: StandardSchema) => {
  const schema = jsonSchemaOf(standard) ?? {};
  return Object.keys(schema).length > 0 ? new JsonSource(schema, guess) : null;
});

function settings(checks: readonly Check[], source: Check['source']): unknown[] {
  return checks.filter((check) => check.source === source).map(({ setting }) => setting);
}

function boundsOf(checks: readonly Check[]): Required<Bounds> {
  const [mins, maxes] = (['min', 'max'] as const).map((source) => settings(checks, source).map(Number));
  return { min: Math.max(...mins), max: Math.min(...maxes) };
}

function lengthOf(checks: readonly Check[]): Required<Bounds> {
  const { min, max } = boundsOf(checks);
  return { min: Math.max(0, Math.ceil(min)), max: Math.floor(max) };
}

function bigintFor(checks: readonly Check[], dice: Dice): Draft | undefined {
  const ascending = (source: 'min' | 'max', round: (bound: number) => number): bigint[] =>
    settings(checks, source)
      .flatMap((bound) =>
        typeof bound === 'bigint' ? bound : Number.isFinite(bound) ? BigInt(round(bound as number)) : [],
      )
      .sort((a, b) => Number(a - b));
  return drawBigint(dice, ascending('min', Math.ceil).at(-1), ascending('max', Math.floor).at(0));
}

function primitiveFor(mask: number, checks: readonly Check[], dice: Dice): Draft | undefined {
  const patterns = checks.map(({ setting }) => setting).filter(isRegExp);
  if (mask & STRING) {
    const formats = checks.flatMap(({ setting }) => formatOf(setting) ?? []);
    const opaque = patterns.length + formats.length === 0 && checks.some(({ source }) => OPAQUE.includes(source));
    return drawText(dice, {
      ...lengthOf(checks),
      patterns,
      formats,
      ...(opaque && dice.chance(0.6) && guessText(dice)),
    });
  }
  // A RegExp `validation` judges a number by its digits.
  if (mask & INTEGER && settings(checks, 'validation').some(isRegExp) && dice.chance(0.7)) {
    return mapped(drawText(dice, { patterns })!, (text) => Number(text) || 0);
  }
  if (mask & INTEGER) return drawNumber(dice, boundsOf(checks), mask & FRACTION ? undefined : 1);
  if (mask & BIGINT) return bigintFor(checks, dice);
  return dice.among([false, true, null, undefined].filter((value) => bitOf(value) & mask));
}

/** Checks judge what a transform returns, which may be unlike what it is given. */
function guides(checks: readonly Check[], transform: unknown, dice: Dice): readonly Check[] {
  return transform && dice.chance(0.3) ? [] : checks;
}

/** `holder` is the class whose field has the type. The checks only guide: the class has the last word. */
function drawType(source: Type, checks: readonly Check[], holder: Model, dice: Dice): Draft | undefined {
  const [listed] = settings(checks, 'enum') as unknown[][];
  if (listed) return dice.among(source.kind === 'union' && source.mask & bitOf(null) ? [...listed, null] : listed);
  const type = outlineOf(source);
  const same = (each: Type): Draft | undefined => drawType(each, checks, holder, dice);
  switch (type.kind) {
    case 'any':
      return checks.some(({ setting }) => isRegExp(setting)) ? primitiveFor(STRING, checks, dice) : drawAnything(dice);
    case 'primitive':
      return primitiveFor(type.mask, checks, dice);
    case 'literal':
      return dice.among(type.values);
    case 'date':
      return dice.from(DATES);
    case 'bigint':
      return bigintFor(checks, dice);
    case 'union':
      return dice.anyOf(type.members, same);
    case 'intersection': {
      const drafts = type.members.map(same);
      if (!drafts.every((draft) => draft instanceof Container)) return dice.pick(drafts);
      return new Container(
        drafts[0].mould,
        drafts.flatMap(({ entries }) => entries),
      );
    }
    case 'checked':
      return drawType(type.base, guides([...checks, ...type.checks], type.transform, dice), holder, dice);
    case 'alias':
      return same(type.target());
    case 'made':
      return drawInstance(modelIn(holder, type), dice);
    case 'test': {
      const anything = drawAnything(dice);
      if (anything && type.test(anything.build())) return anything;
      const build = SPECIMENS.find((make) => type.test(make()));
      return build && { build, shrink: () => [] };
    }
    case 'standard':
      // Its JSON Schema may say too little, as for a refinement or a Date.
      return (dice.chance(0.9) && sourceOfStandard(type.schema)?.value(dice)) || guess(dice);
    case 'codec':
      return 'jsonSchema' in type.codec ? sourceOfCodec(type.codec).value(dice) : guess(dice);
  }

  const inner = dice.inside();
  if (!inner) return undefined;
  const under =
    (each: Type): Draw =>
    () =>
      drawType(each, [], holder, inner);
  const size = lengthOf(checks);
  switch (type.kind) {
    case 'array':
    case 'set': {
      const identity = type.kind === 'set' ? ({ value }: Entry) => value.build() : undefined;
      const entries = dice.several(size, () => entryOf(undefined, under(type.item), true), identity);
      return entries && new Container({ form: type.kind, least: size.min }, entries);
    }
    case 'record':
    case 'map': {
      const next = (): Entry | undefined => {
        const key = type.kind === 'map' ? under(type.key)() : drawText(inner);
        return key && entryOf(key, under(type.item), true);
      };
      const entries = dice.several(size, next, ({ key }) => key!.build());
      return entries && new Container({ form: type.kind === 'map' ? 'map' : 'object', least: size.min }, entries);
    }
    case 'codecTuple':
    case 'tuple': {
      const entries = type.members.map((member) => entryOf(undefined, under(member), false));
      return entries.every((entry) => entry !== undefined) ? new Container({ form: 'array' }, entries) : undefined;
    }
    case 'object': {
      const keys = [...type.properties].map(([name, property]) => ({
        name,
        required: !property.optional && !mayBeAbsent(property.type),
        draw: under(property.type),
      }));
      const entries = dice.someOf(keys, inner);
      return entries && new Container({ form: 'object', origin: type }, entries);
    }
  }
}

function keyFor({ name, type = anyType, checks, rule, missing }: Field, holder: Model): Key {
  const draw = (dice: Dice): Draft | undefined => {
    const draft = drawType(type, guides(checks, rule.transform, dice), holder, dice);
    // An example may be the only way past a narrow rule.
    return rule.example !== undefined && (!draft || dice.chance(0.1)) ? constant(rule.example) : draft;
  };
  return { name, required: missing === 'required', draw };
}

/** The fields that are drawn. A lazy one is left to its builder, and a made-up name must never load a component. */
export function drawnFields(model: Model): Field[] {
  return namedFields(model).filter((field) => isInput(field) && !field.lazy && field.rule.group !== 'component_class');
}

/** The data for one instance, with the `given` entries in it. */
export function drawInstance(model: Model, dice: Dice, given: Entry[] = []): Draft | undefined {
  const inner = dice.inside();
  const names = new Set(given.map(({ key }) => key!.build()));
  const keys = drawnFields(model)
    .filter(({ name, origin }) => origin === 'schema' && !names.has(name))
    .map((field) => keyFor(field, model));
  const entries = inner && dice.someOf(keys, inner);
  if (!entries) return undefined;
  if (model.data) return sourceOfClass(model.data).instance(dice, [...entries, ...given]);
  const supply = (name: string): Entry | undefined => {
    const key = keys.find((each) => each.name === name);
    return key && inner.entryFor(key);
  };
  return new Container({ form: 'object', origin: model, supply }, [...entries, ...given]);
}
