// Gives a class the fields, methods and invariants of a schema.
import { showPath } from '../errors/show.js';
import { suggest } from '../errors/suggest.js';
import type { Model } from '../model/model.js';
import { checkRequired } from '../instance/first-use.js';
import { ownMethod } from '../protection/scope.js';
import { schemaHint } from '../schema/hints.js';
import type { Place } from '../schema/place.js';
import { readMembers } from '../schema/role.js';
import { PART_KEYS, type PartKeys } from '../schema/schema.js';
import { TypeScope } from '../schema/type-scope.js';
import { Draft } from './draft.js';
import { draftFields, type Defer } from './fields.js';
import { draftDelegates, draftGenerated, generatedNames } from './generated.js';

/**
 * Adds a schema's members to a class: all of them, or on a mistake none. `defer` is given while the class is being
 * defined. Without it the class is live, and may have subclasses and instances.
 */
export function addMembers(model: Model, part: PartKeys, scope: TypeScope, place: Place, defer?: Defer): void {
  const members = readMembers(part, scope, place, { generated: generatedNames(part), inherited: model.parent?.named });
  const draft = new Draft(model.type, model, part.replace);
  // A role that the class has through its parent brings nothing new.
  const rules = [...members.fields.values()].filter((rule) => model.named[rule.name]?.rule !== rule.rule);
  for (const { name, missing, place: here } of rules) {
    if (!defer && missing === 'required')
      here.fail(`${showPath([name])} is added to an existing class, so it needs a default, or optional: true`);
  }
  const fields = draftFields(model, draft, rules, defer ?? ((check) => check()));
  const names = [...Object.keys(model.named), ...draft.fieldNames];
  for (const [, message, [first]] of model.options.unknown === 'keep' ? [] : members.invariants) {
    if (first !== undefined && !names.includes(String(first)))
      place
        .at('invariants', message, 'path')
        .fail(`there is no field ${showPath([first])}${suggest(String(first), names)}`);
  }
  for (const field of fields) draftDelegates(draft, field);
  draftGenerated(model, draft, part, fields, place);
  for (const [name, code] of members.methods) {
    // What the class supplies itself wins over a role's method.
    if (!Object.hasOwn(part.methods ?? {}, name) && draft.has(name)) continue;
    draft.method({ name, kind: 'method' }, { value: ownMethod(model, code) }, place.at('methods', name));
  }
  if (!defer) checkRequired(model, members.requires, (name) => draft.has(name));
  draft.later(() => {
    model.scope = scope;
    for (const role of members.roles) model.ownRoles.add(role);
    for (const [name, role] of members.requires) model.ownRequires.set(name, role);
    model.ownInvariants.push(...members.invariants);
  });
  draft.apply();
}

/** Adds part of a schema to a class that exists. */
export function extendClass(model: Model, source: unknown, place: Place): void {
  const part = place.read<PartKeys>(source, PART_KEYS, schemaHint);
  const { scope } = model;
  addMembers(
    model,
    part,
    part.types ? new TypeScope(part.types, place.at('types'), scope.holder, [scope]) : scope,
    place,
  );
}
