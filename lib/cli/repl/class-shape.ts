// The shape of a made class, and of the places inside its fields.
import { isInput, modelIn, namedFields, outlineOf } from '../../export/outline.js';
import { validators } from '../../json-schema/validator.js';
import type { Field, Model } from '../../model/model.js';
import type { Check, Type } from '../../schema/type.js';
import { ownValue, type Dictionary } from '../../values/kinds.js';
import { jsonShape } from './json-shape.js';
import { ANY_KEY, type Shape } from './shape.js';

type Inside = Pick<Shape, 'names' | 'at'>;

const NOTHING: Inside = { names: () => [], at: () => undefined };

function checksOf(checks: readonly Check[]): Shape['checks'] {
  return checks.map(({ source, setting }) => [source, setting]);
}

function insideOf(start: Type, holder: Model, traits: string[]): Inside {
  const type = outlineOf(start);
  const shape = (inner: Type | undefined, required = false): Shape | undefined =>
    inner && { ...typeShape(inner, holder, traits), required };
  switch (type.kind) {
    case 'alias':
      return insideOf(type.target(), holder, traits);
    case 'checked':
      return insideOf(type.base, holder, traits);
    case 'made':
      return classShape(modelIn(holder, type));
    case 'array':
    case 'record':
      return {
        ...NOTHING,
        at: (key) => ((typeof key === 'number') === (type.kind === 'array') ? shape(type.item) : undefined),
      };
    case 'tuple':
      return { ...NOTHING, at: (key) => shape(type.members[Number(key)], true) };
    case 'object':
      return {
        names: () => [...type.properties.keys()],
        at: (key) => shape(type.properties.get(String(key))?.type, !type.properties.get(String(key))?.optional),
      };
    case 'union':
    case 'intersection': {
      const members = type.members.map((each) => insideOf(each, holder, traits));
      return {
        names: () => [...new Set(members.flatMap((each) => each.names()))],
        at: (key) => members.map((each) => each.at(key)).find(Boolean),
      };
    }
    default: {
      const validator = type.kind === 'codec' && validators.get(type.codec);
      return validator ? jsonShape(validator, undefined) : NOTHING;
    }
  }
}

function typeShape(type: Type | undefined, holder: Model, traits: string[]): Shape {
  // Only when asked, since a type may contain itself.
  const inside = (): Inside => (type ? insideOf(type, holder, traits.slice(0, 1)) : NOTHING);
  return {
    type: type?.name ?? 'Any',
    traits,
    required: false,
    checks: type?.kind === 'checked' ? checksOf(type.checks) : [],
    names: () => inside().names(),
    at: (key) => inside().at(key),
  };
}

function fieldShape(field: Field, model: Model): Shape {
  const { rule, access, lazy } = field;
  const traits = [access, rule.protected && 'protected', rule.async && 'async', lazy && 'lazy', rule.group];
  return {
    ...typeShape(
      field.type,
      model,
      traits.filter((trait) => typeof trait === 'string'),
    ),
    required: field.missing === 'required',
    fallback: rule.default,
    checks: checksOf(field.checks),
    purpose: rule.purpose,
    closed: !isInput(field),
  };
}

/** The shape of a class or, with the `data` of one, of an instance. */
export function classShape(model: Model, data?: Dictionary): Shape {
  const fields = Object.fromEntries(namedFields(model).map((field) => [field.name, field]));
  const validator = model.data && validators.get(model.data);
  const json = validator && jsonShape(validator, data);
  return {
    type: model.name,
    traits: [],
    required: false,
    checks: [],
    purpose: model.purpose,
    names: () => Object.keys(fields),
    at(key) {
      const field = key === ANY_KEY ? undefined : (ownValue(fields, key) as Field | undefined);
      if (field?.origin === 'schema') return fieldShape(field, model);
      // A field that only another branch has is a field all the same.
      return json?.at(key) ?? (field && validator && jsonShape(validator, undefined).at(key));
    },
  };
}
