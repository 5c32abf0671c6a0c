// Gives a class its fields: names checked, slots dealt out, accessors defined.
import { showPath } from '../errors/show.js';
import { suggest } from '../errors/suggest.js';
import { MAX_FIELDS, TOO_MANY_FIELDS } from '../limits.js';
import { BoundField } from '../model/field.js';
import { FIRST_SLOT } from '../model/layout.js';
import { type Field, type Model } from '../model/model.js';
import { implicitField, isOnClass, type FieldRule } from '../schema/field.js';
import type { Place } from '../schema/place.js';
import { generalAccessor } from '../storage/common.js';
import { findProperty } from '../values/kinds.js';
import { checkDefault, defaultMaker, setClassDefault } from './defaults.js';
import type { Draft } from './draft.js';

/** Takes a check that can run only once the class, and any that it refers to, is complete. */
export type Defer = (check: () => void) => void;

/** Of what every object inherits, a field may hide all but what the language itself relies on. */
function isReserved({ type }: Model, name: string): boolean {
  if (['constructor', '__proto__', 'toString'].includes(name)) return true;
  const member = findProperty(type.prototype, name);
  return !!member && !(name in Object.prototype && member.value === Reflect.get(Object.prototype, name));
}

function checkName(model: Model, draft: Draft, rule: FieldRule): void {
  const { name, place } = rule;
  const [shown, redeclared] = [showPath([name]), model.named[name]];
  if (model.ownFields.has(name)) place.fail(`the field ${shown} is declared twice`);
  if (redeclared && model.inUse) place.fail(`${shown} cannot be redeclared once instances exist`);
  if (rule.origin === 'data') return;
  if (name === 'then' && (rule.lazy || rule.access === 'wo'))
    place.fail('a lazy or write-only field cannot be named then, which `await` reads');
  const taken = redeclared ? Object.hasOwn(model.type.prototype, name) : isReserved(model, name);
  if (name === '' || taken)
    place.fail(`a field cannot be named ${shown}${name && ': the class already has a member of that name'}`);
  if (isOnClass(rule.rule) && name in model.type && !(redeclared && isOnClass(redeclared.rule))) {
    place.fail(`a field of the group ${rule.rule.group} is also a static property, and the class already has ${shown}`);
  }
  draft.checkOpen(isOnClass(rule.rule) ? [model.type.prototype, model.type] : [model.type.prototype], place);
}

/** The slot of each rule. A redeclared field keeps its own; a new one takes the next that no relative has. */
function dealSlots(model: Model, rules: FieldRule[]): number[] {
  const asked = new Map<number, string>();
  for (const { name, rule, place } of rules) {
    if (rule.index === undefined) continue;
    const [slot, here] = [rule.index + FIRST_SLOT, place.at('index')];
    const [holder, before] = [model.bySlot.get(slot), model.named[name]];
    if (before && before.slot !== slot) here.fail(`a redeclared field keeps its slot, ${before.slot - FIRST_SLOT}`);
    const rival =
      asked.get(slot) ?? (holder && holder !== before && holder.origin !== 'slot' ? holder.name : undefined);
    if (rival !== undefined) here.fail(`slot ${rule.index} belongs to ${showPath([rival])}`);
    if (!before && model.familySlots.has(slot))
      here.fail(`slot ${rule.index} is in use; a field added later takes a fresh slot`);
    asked.set(slot, name);
  }
  let next = [...model.familySlots].reduce((most, slot) => Math.max(most, slot + 1), model.blank.length);
  return rules.map(({ name, rule }) => {
    if (rule.index !== undefined) return rule.index + FIRST_SLOT;
    while (asked.has(next)) next++;
    return model.named[name]?.slot ?? next++;
  });
}

/** A group's field whose `field` names another's storage has none of its own, like a custom group's. */
function withHome(model: Model, rule: FieldRule, rules: FieldRule[]): FieldRule {
  if (rule.key === rule.name || rule.home === 'handler') return rule;
  const holder =
    model.byKey.get(rule.key) ??
    rules.find(({ name, key }) => name === rule.key && key === name) ??
    rules.find(({ key }) => key === rule.key);
  if (holder?.name === rule.name) return rule;
  if (rule.missing === 'default')
    rule.place.at('default').fail(`${showPath([holder!.name])} holds this field's value, so the default belongs there`);
  return { ...rule, home: 'handler' };
}

function install(model: Model, field: Field): void {
  const { type } = model;
  model.ownFields.set(field.name, field);
  for (const each of model.lineage()) each.familySlots.add(field.slot);
  // A data class's traps answer for its fields, whose names may be those of the prototype's own members.
  if (field.origin === 'schema') Object.defineProperty(type.prototype, field.name, model.storage.accessor(field));
  if (isOnClass(field.rule))
    Object.defineProperty(type, field.name, { ...generalAccessor(() => field), configurable: false });
}

/** Adds fields to a draft, and returns them. */
export function draftFields(model: Model, draft: Draft, rules: FieldRule[], defer: Defer): Field[] {
  const names = new Set([...Object.keys(model.named), ...rules.map(({ name }) => name)]);
  if (names.size > MAX_FIELDS) rules.at(-1)?.place.fail(TOO_MANY_FIELDS);
  for (const rule of rules) {
    checkName(model, draft, rule);
    draft.fieldNames.add(rule.name);
    for (const name of rule.dependsOn) {
      if (name === rule.name) rule.place.at('dependsOn').fail('a field cannot depend on itself');
      if (!names.has(name) && name !== '*')
        rule.place.at('dependsOn').fail(`there is no field ${showPath([name])}${suggest(name, names)}`);
    }
  }
  return dealSlots(model, rules).map((slot, index) => {
    const field = new BoundField(withHome(model, rules[index], rules), model, slot, defaultMaker(rules[index], model));
    if (field.makeDefault) defer(() => (field.home === 'inherited' ? setClassDefault(field) : checkDefault(field)));
    draft.later(() => install(model, field));
    return field;
  });
}

/** Adds an untyped slot that only its number reaches. */
export function draftSlot(model: Model, draft: Draft, index: number, place: Place): void {
  draft.later(() =>
    install(model, new BoundField(implicitField(`[${index}]`, 'slot', place), model, index + FIRST_SLOT)),
  );
}
