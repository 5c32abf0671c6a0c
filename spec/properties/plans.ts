// Random schemas, each as a plan: plain data from which come both the classes and the model's rules.
import { makeClass } from 'makeclass';
import { Dice } from './dice.js';
import { admit, ASSIGNED, meetsRule, REFUSED } from './reference.js';
import { codecOf, decodesByTag, hasOpaquePart, leaf, nameOf, randomShape, sample, withNamedLeaves } from './shapes.js';

/** It gives another result if it runs twice. */
function rewrite(value) {
  if (typeof value === 'number') return value + 1;
  return Array.isArray(value) ? value.toReversed() : value;
}

/** A value that the field takes, if one turns up. */
export function fitting(dice, plan, field) {
  for (let tries = 0; tries < 20; tries++) {
    const value = sample(dice, field.shape);
    const admitted = value === undefined ? REFUSED : admit(plan, field, value, ASSIGNED);
    if (admitted !== REFUSED && meetsRule(field, admitted) && (field.judge?.(admitted) ?? true)) return value;
  }
  return undefined;
}

/** A field's `isa`. What its type name cannot spell is added to `types`. */
export function isaOf({ name, shape, byName }, Part, types) {
  const declare = (each) => {
    const alias = `${name.toUpperCase()}T${Object.keys(types).length}`;
    types[alias] = each.kind === 'part' ? Part : codecOf(each, Part?.codec);
    return alias;
  };
  return byName ? nameOf(shape, declare) : codecOf(shape, Part?.codec);
}

/** A schema is refused for a `max` on a type that has nothing to measure. */
function takesMax(field) {
  try {
    const types = {};
    return !!makeClass({ rw: { field: { isa: isaOf(field, makeClass({}), types), max: 4 } }, types });
  } catch {
    return false;
  }
}

/** `shape` is what values are made from, and `type` what the model holds them to. */
export const fieldOf = (name, shape, rest = {}) => ({
  name,
  shape,
  type: shape,
  opaque: hasOpaquePart(shape),
  byTag: decodesByTag(shape),
  access: 'rw',
  ...rest,
});

function randomField(dice, plan, name, shape) {
  const byName = dice.chance(0.4);
  const field = fieldOf(name, byName && !plan.plain ? withNamedLeaves(dice, shape) : shape, {
    access: dice.chance(0.08) ? 'ro' : dice.chance(0.08) && plan.part ? 'wo' : 'rw',
    byName,
    modulus: dice.chance(0.2) ? 4 + dice.below(4) : undefined,
    transform: dice.chance(0.1) ? rewrite : undefined,
    trigger: dice.chance(0.2),
    fromParent: dice.chance(0.3),
    redeclared: dice.chance(0.1),
  });
  if (dice.chance(0.12) && takesMax(field)) field.max = 4;
  const value = fitting(dice, plan, field);
  // A group's field is never required.
  if (value === undefined || dice.chance(0.25))
    return { ...field, optional: true, group: dice.chance(0.25) ? dice.pick(['simple', 'inherited']) : undefined };
  if (dice.chance(0.5) && name !== 'load') return field;
  return { ...field, default: value, group: dice.chance(0.1) ? 'simple' : undefined };
}

/** What every kind of plan has. `watched` and `patched` say who listens. */
export const emptyPlan = (dice, name, options) => ({
  name,
  ...options,
  fields: [],
  invariants: [],
  dependsOn: [],
  watched: dice.chance(0.3),
  patched: dice.chance(0.3) && !options.wild,
});

/**
 * `plain`: every value is its own encoding, and there are no nested instances. `wild`: text is coerced, and opaque
 * codecs decode and hold instances; the model can judge the states of such a class, but not foretell them.
 */
export function randomPlan(start, fieldRolls, { plain = false, wild = false } = {}) {
  const dice = new Dice(start);
  const part = { name: 'Part', plain, wild, fields: [], invariants: [], dependsOn: [] };
  part.fields.push(
    fieldOf('qty', leaf('int'), { byName: dice.chance(0.5) }),
    randomField(dice, part, 'load', randomShape(dice, dice.pick([0, 1, 1]), { plain })),
  );
  const plan = emptyPlan(dice, 'Main', { part, plain, wild });
  for (const [index, each] of fieldRolls.entries()) {
    const own = new Dice(each);
    // Two fields of one type can pass elements between them.
    const twin = index > 0 && own.chance(0.2) && plan.fields.findLast(({ byName }) => !byName);
    const shape = twin ? twin.shape : randomShape(own, own.pick([0, 1, 2, 2, 3]), { plain, parts: !plain, wild });
    plan.fields.push(randomField(own, plan, `f${index}`, shape));
    if (own.chance(0.4)) plan.dependsOn.push(`f${index}`);
  }
  const names = plan.fields.map(({ name }) => name);
  if (dice.chance(0.35)) plan.invariants.push({ names: [dice.pick(names), dice.pick(names)], modulus: 7 });

  // These two are in no invariant: a copy lacks the first, and a class that takes the second runs none.
  if (dice.chance(0.15)) {
    const { modulus, trigger, transform } = randomField(dice, plan, 'cell', leaf('int'));
    plan.fields.push(fieldOf('cell', leaf('int'), { group: 'column', optional: true, modulus, trigger, transform }));
    if (dice.chance(0.4)) plan.dependsOn.push('cell');
  }
  if (dice.chance(0.15)) {
    const rule = { group: 'inherited', shared: true, optional: true, trigger: dice.chance(0.3) };
    plan.fields.push(fieldOf('level', leaf('int'), { ...rule, fromParent: dice.chance(0.5) }));
  }
  if (dice.chance(0.25)) {
    const field = fieldOf('memo', { kind: 'array', item: randomShape(dice, 1, { plain: true }) }, { lazy: true });
    plan.fields.push({ ...field, built: fitting(dice, plan, field) ?? [] });
  }
  return plan;
}
