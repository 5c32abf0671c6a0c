// Valid instances for specs, from fast-check.
import fc, { type Arbitrary } from 'fast-check';
import { enter } from '../errors/entry.js';
import { suggest } from '../errors/suggest.js';
import { modelOf } from '../model/model.js';
import { MAP, Place } from '../schema/place.js';
import type { AnyMadeClass, Init } from '../typing/index.js';
import { Instances } from './instances.js';

/** For each field to fix, a value or an arbitrary, as the constructor takes it. */
type Overrides<Data> = { [Key in keyof Data]?: Data[Key] | Arbitrary<Data[Key]> };

function instancesOf(Class: AnyMadeClass, overrides: unknown, bare = false): Instances {
  const model = modelOf(Class);
  const place = new Place('overrides');
  place.expect(overrides, MAP);
  const given = new Map(Object.entries(overrides as object));
  for (const name of model.data || model.options.unknown === 'keep' ? [] : given.keys()) {
    if (!model.named[name])
      place.at(name).fail(`is not a field of ${model.name}${suggest(name, Object.keys(model.named))}`);
  }
  return new Instances(model, given, bare);
}

/**
 * A fast-check arbitrary of valid instances, which shrinks. Where a rule is too narrow to hit, drawing throws a
 * `SchemaError` that names the field to override.
 *
 * @example
 * fc.assert(fc.property(arbitrary(Order, { currency: 'EUR' }), (order) => order.total >= 0));
 */
export function arbitrary<Class extends AnyMadeClass>(
  Class: Class,
  overrides: Overrides<Init<Class>> = {},
): Arbitrary<Class['prototype']> {
  return enter(arbitrary, () => instancesOf(Class, overrides));
}

/**
 * One valid instance, for a spec that needs just any. The same `seed` gives the same one.
 *
 * @example
 * const account = sample(Account, { owner: 'Ada' });
 */
export function sample<Class extends AnyMadeClass>(
  Class: Class,
  overrides: Overrides<Init<Class>> = {},
  options: { seed?: number } = {},
): Class['prototype'] {
  return enter(sample, () => {
    const { seed } = new Place('options').read<typeof options>(options, { seed: ['a whole number', Number.isInteger] });
    const settings = { numRuns: 1, examples: [], unbiased: true, ...(seed !== undefined && { seed }) };
    return fc.sample(instancesOf(Class, overrides, true), settings)[0];
  });
}
