/* oxlint-disable unicorn/no-thenable -- `then` is a JSON Schema keyword. */
// Random JSON Schemas, as plans whose judge is stock ajv on the whole document.
import { Ajv2020 } from 'ajv/dist/2020.js';
import { Dice } from './dice.js';
import { emptyPlan, fieldOf, fitting } from './plans.js';
import { JSON_DATA, leaf, randomShape } from './shapes.js';
import { mapEntries } from './values.js';

const LEAF_SCHEMAS = {
  string: { type: 'string' },
  int: { type: 'integer' },
  number: { type: 'number' },
  real: { type: 'number', multipleOf: 0.5 },
  boolean: { type: 'boolean' },
  choice: { enum: ['a', 'b'] },
  unknown: {},
};

/** A rule that ties an object's keys together, so that a write to one can make another wrong. */
function objectRule(dice, keys) {
  const [a, b] = [dice.pick(keys), dice.pick(keys)];
  const small = { not: { anyOf: [{ type: 'number', minimum: 3 }, { type: 'array', minItems: 3 }, { const: 'a' }] } };
  return dice.pick([
    { dependentRequired: { [a]: [b] } },
    { dependentSchemas: { [a]: { properties: { [b]: small } } } },
    { oneOf: [{ required: [a] }, { required: [keys.find((key) => key !== a) ?? 'r'] }] },
    { if: { properties: { [a]: small } }, then: { required: [b] }, else: { properties: { [b]: small } } },
    { minProperties: 1 + dice.below(2) },
    { maxProperties: 2 + dice.below(2) },
    { patternProperties: { '^[pq]|0$': small } },
    { propertyNames: { maxLength: 3 } },
  ]);
}

const arrayRule = (dice) =>
  dice.pick([
    { uniqueItems: true },
    { minItems: 1 + dice.below(2) },
    { maxItems: 2 + dice.below(3) },
    { not: { type: 'array', minItems: 2, maxItems: 2 } },
    { anyOf: [{ maxItems: 0 }, { contains: { not: { enum: [0, 1, '', 'a', true, null] } }, maxContains: 3 }] },
  ]);

function schemaOf(dice, shape, $defs) {
  const of = (each) => schemaOf(dice, each, $defs);
  const sometimes = (rule) => (dice.chance(0.35) ? { allOf: [rule] } : {});
  switch (shape.kind) {
    case 'leaf':
      return LEAF_SCHEMAS[shape.leaf];
    case 'constant':
      return { const: shape.value ?? null };
    case 'array':
      return { type: 'array', items: of(shape.item), ...sometimes(arrayRule(dice)) };
    case 'tuple':
      return { type: 'array', prefixItems: shape.items.map(of), minItems: dice.below(3), items: dice.chance(0.5) };
    case 'record':
      return { type: 'object', additionalProperties: of(shape.item), ...sometimes(objectRule(dice, ['p', 'q', 'r'])) };
    case 'union':
      return { [dice.pick(['anyOf', 'oneOf'])]: shape.members.map(of) };
    case 'refined':
      return {
        allOf: [of(shape.base), { maximum: 4, maxLength: 2, ...arrayRule(dice) }, objectRule(dice, ['p', 'q'])],
      };
    case 'object':
      return {
        type: 'object',
        properties: mapEntries({ ...shape.required, ...shape.optional }, of),
        required: Object.keys(shape.required).filter(() => dice.chance(0.8)),
        ...dice.either(
          () => ({ [dice.pick(['additionalProperties', 'unevaluatedProperties'])]: false }),
          () => sometimes(objectRule(dice, ['p', 'q', 'id'])),
          () => objectRule(dice, ['p', 'q', 'r']),
        ),
      };
    default: {
      const target = of(shape.base);
      const name = `d${Object.keys($defs).length}`;
      $defs[name] = target;
      return { $ref: `#/$defs/${name}` };
    }
  }
}

const ANNOTATIONS = { rw: {}, ro: { readOnly: true }, wo: { writeOnly: true } };

export function randomJsonPlan(start, fieldRolls) {
  const dice = new Dice(start);
  const plan = emptyPlan(dice, 'Main', { plain: true });
  const schema = { title: 'Main', type: 'object', properties: {}, required: [], $defs: {} };
  const ajv = new Ajv2020({
    strict: false,
    validateSchema: false,
    meta: false,
    ownProperties: true,
    messages: false,
    code: { optimize: false },
  });
  const add = (own, name, rest = {}) => {
    const shape = randomShape(own, own.pick([0, 1, 2, 2, 3]), { plain: true });
    const access = own.chance(0.06) ? 'ro' : own.chance(0.06) ? 'wo' : 'rw';
    const field = fieldOf(name, shape, { type: JSON_DATA, opaque: false, optional: true, access, ...rest });
    schema.properties[name] = { ...schemaOf(own, shape, schema.$defs), ...ANNOTATIONS[field.access] };
    plan.fields.push(field);
    return field;
  };
  for (const [index, each] of fieldRolls.entries()) {
    const own = new Dice(each);
    add(own, `f${index}`);
    if (own.chance(0.3)) schema.required.push(`f${index}`);
  }
  if (dice.chance(0.3)) {
    // A key that the schema allows, but does not name.
    plan.fields.push(fieldOf('other', leaf('int'), { type: JSON_DATA, optional: true }));
    schema.additionalProperties = LEAF_SCHEMAS.int;
  }
  if (dice.chance(0.3)) {
    const field = add(dice, 'memo', { access: 'rw' });
    const judge = ajv.compile({ ...schema.properties.memo, $defs: schema.$defs });
    field.built = fitting(dice, plan, { ...field, judge });
    field.lazy = field.built !== undefined;
    if (field.lazy) schema.properties.memo.default = field.built;
  }
  const names = plan.fields.map(({ name }) => name);
  if (dice.chance(0.5)) schema.allOf = [objectRule(dice, names)];
  return { ...plan, schema, judge: ajv.compile(schema) };
}
