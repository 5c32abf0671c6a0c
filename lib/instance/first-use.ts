// The checks on a class that must wait for its first instances.
import { showPath } from '../errors/show.js';
import { warnOnce } from '../errors/warn.js';
import { Place } from '../schema/place.js';
import { hasWrittenConstructor, sourceOf } from '../values/class-source.js';
import { findProperty, isFunction } from '../values/kinds.js';
import { change } from '../change/change.js';
import { writeSlot } from '../fields/write.js';
import type { Model } from '../model/model.js';
import { locate, wrapMethods } from '../protection/own-code.js';
import { classStateOf } from '../model/state.js';

/** Throws unless the class has each method that a role needs. */
export function checkRequired(
  model: Model,
  requires: Map<string, string>,
  coming: (name: string) => boolean = () => false,
): void {
  for (const [name, role] of requires) {
    if (name in model.type.prototype || coming(name)) continue;
    new Place(model.name, ['with']).fail(
      `the role ${role} requires the method ${showPath([name])}, which ${model.name} lacks`,
    );
  }
}

/** A static class field named like an inherited field hides its accessor. It was meant as a write, so make it one. */
export function adoptStatics(model: Model): void {
  const state = classStateOf(model);
  for (const field of model.fields) {
    const property = field.home === 'inherited' ? Object.getOwnPropertyDescriptor(model.type, field.name) : undefined;
    if (!property || !('value' in property)) continue;
    change(() => writeSlot(state, field, property.value));
    Reflect.deleteProperty(model.type, field.name);
  }
}

function warnOfSetters(model: Model): void {
  for (const field of model.fields) {
    if (model.ownFields.has(field.name) || !Object.getOwnPropertyDescriptor(model.type.prototype, field.name)?.set)
      continue;
    const text =
      "the class's setter runs only for an assignment, not for the constructor or update; use the rule's transform or validation";
    warnOnce(model, field.name, () => `${showPath([field.name], model.name)}: ${text}`);
  }
}

/** What can be done only once a class's body exists: at its first construction. `base` is the root constructor. */
export function prepare(model: Model, self: object, base: object): void {
  const lineage = model.lineage();
  for (const each of lineage) checkRequired(model, each.ownRequires);
  for (const { name, origin, late } of model.fields) {
    if (origin === 'schema' && !late && isFunction(findProperty(model.type.prototype, name)?.value)) {
      new Place(model.name, [name]).fail('is both a field and a method; rename one of them');
    }
  }
  model.storage.checkClass?.(model, self);
  for (const each of lineage) {
    locate(each, base);
    if (!each.inUse) adoptStatics(each);
    if (!each.inUse && !each.made) warnOfSetters(each);
    if (!each.inUse && !each.made && each.options.protection === 'scope') wrapMethods(each);
    each.inUse = true;
  }
  model.prepared = true;
  model.mayLeak = lineage.some((each) => !each.made && hasWrittenConstructor(sourceOf(each.type)));
  const { closedBy } = model.settings;
  model.selfConstructing =
    !!closedBy &&
    lineage.some((each) => !each.made && each.descendsFrom(closedBy) && hasWrittenConstructor(sourceOf(each.type)));
  model.open = !closedBy && !model.sample;
}

/** At a class's second construction, looks at what its class fields made of the first instance. */
export function checkSample(model: Model): void {
  const sample = model.sample?.deref();
  if (sample) model.storage.checkInstance?.(model, sample);
  model.sample = undefined;
  model.open = !model.settings.closedBy;
}
