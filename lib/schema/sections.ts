// Reads a schema's sections, such as `rw` and `roLazy`.
import { showPath } from '../errors/show.js';
import { MAX_FIELDS, TOO_MANY_FIELDS } from '../limits.js';
import { isString, type Dictionary } from '../values/kinds.js';
import { readField, type FieldRule } from './field.js';
import { either, MAP, NAMES, TEXT, type Place } from './place.js';
import { SECTION_KEYS } from './rule.js';
import type { TypeScope } from './type-scope.js';

/** Each name in a section, with its rule and its place. */
function* declarations(section: unknown, place: Place): Generator<[string, unknown, Place]> {
  const listed = Array.isArray(section);
  for (const [index, item] of listed ? section.entries() : [section].entries()) {
    const here = listed ? place.at(index) : place;
    here.expect(item, either(TEXT, MAP));
    if (isString(item)) {
      yield [item, {}, here];
    } else if (listed && Array.isArray(item.names)) {
      const { names, ...rule } = item;
      here.at('names').expect(names, NAMES);
      for (const name of names) yield [name, rule, here];
    } else {
      for (const [name, rule] of Object.entries(item)) yield [name, rule, here.at(name)];
    }
  }
}

/** The fields of a schema's sections, in the order written. `before` finds a field of a parent or a role. */
export function readSections(
  schema: object,
  scope: TypeScope,
  place: Place,
  before: (name: string) => FieldRule | undefined,
): Map<string, FieldRule> {
  const fields = new Map<string, FieldRule>();
  for (const [key, section] of Object.entries(schema as Dictionary)) {
    if (!Object.hasOwn(SECTION_KEYS, key)) continue;
    for (const [name, rule, here] of declarations(section, place.at(key))) {
      const first = fields.get(name);
      if (first)
        here.fail(`the field ${showPath([name])} is declared twice: it is also at ${showPath(first.place.path)}`);
      if (fields.size === MAX_FIELDS) place.at(key).fail(TOO_MANY_FIELDS);
      fields.set(name, readField(rule, scope, { name, section: key, place: here, before: before(name) }));
    }
  }
  return fields;
}
