import { showPath } from '../errors/show.js';
import { Place } from '../schema/place.js';
import { findProperty, isFunction } from '../values/kinds.js';
import type { Model } from './model.js';
import { locate, wrapMethods } from './protection.js';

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

/** What can be done only once a class's body exists: at its first construction. `base` is the root constructor. */
export function prepare(model: Model, base: object): void {
  const lineage = model.lineage();
  for (const each of lineage) checkRequired(model, each.ownRequires);
  for (const { name, origin, late } of model.fields) {
    if (origin === 'schema' && !late && isFunction(findProperty(model.type.prototype, name)?.value)) {
      new Place(model.name, [name]).fail('is both a field and a method; rename one of them');
    }
  }
  model.settings.storage.checkClass?.(model);
  for (const each of lineage) {
    locate(each, base);
    if (!each.inUse && !each.made && each.options.protection === 'scope') wrapMethods(each);
    each.inUse = true;
  }
  model.prepared = true;
}
