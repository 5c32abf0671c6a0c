import { fromJsonSchema } from 'makeclass/json-schema';
import { eachStorage } from './storages.js';

/**
 * Opens one `describe` for each storage, and one for a JSON Schema. `open` is given a class as a schema of ours and as
 * a JSON Schema that says the same, and makes an instance of whichever is under test.
 */
export function eachOrigin(title: string, body: (open: (both: { ours; json }, data?: object) => any) => void) {
  eachStorage(title, (make) => body(({ ours }, data) => new (make({ name: 'Sample', ...ours }))(data)));
  describe(`${title} (from a JSON Schema)`, () =>
    body(({ json }, data = {}) => new (fromJsonSchema({ title: 'Sample', type: 'object', ...json }))(data)));
}

/** Three fields that take any JSON: `list` an array, `map` an object, and `any` whatever, or nothing. */
export const LOOSE = {
  ours: { rw: { list: 'ArrayRef', map: 'HashRef', any: { isa: 'Any', optional: true } } },
  json: { properties: { list: { type: 'array' }, map: { type: 'object' }, any: {} }, required: ['list', 'map'] },
};
