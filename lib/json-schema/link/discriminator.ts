// OpenAPI's `discriminator`: a property, the tag, whose value picks the schema that is judged.
import { SchemaError } from '../../errors/errors.js';
import { show } from '../../errors/show.js';
import { isString } from '../../values/kinds.js';
import { isJsonObject, member } from '../json.js';
import { asserting, binding, cached, closure, type Condition, type SchemaNode, type Union } from '../node.js';
import { errorAt, type Place } from '../place.js';
import type { Resolver } from './resolver.js';

/** A schema that the tag can pick. */
interface Choice {
  place: Place;
  /** The values that `mapping` gives it. */
  mapped: string[];
  /** Its name among the components. */
  name?: string;
}

/** A `discriminator`, with its references followed. */
export interface Discriminator {
  tag: string;
  /** The union whose branches the choices are. Without one, they are the schemas that extend this one. */
  keyword?: Union['keyword'];
  choices: Choice[];
  /** The `allOf` items through which the choices extend this schema. */
  extensions: Set<Place>;
  /** What those items mean: the schema without the choosing, which would lead back to them. */
  base: Place;
}

/** Makes the function that gives a schema's discriminator, if it has one. */
export function discriminatorReader(resolver: Resolver): (place: Place) => Discriminator | undefined {
  const itemsOf = (place: Place, keyword: string): Place[] => {
    const items = member(place.schema, keyword);
    return Array.isArray(items) ? items.map((_, index) => resolver.descend(place, [keyword, index])) : [];
  };
  const targetOf = (item: Place): Place | undefined => {
    const reference = member(item.schema, '$ref');
    try {
      return isString(reference) ? resolver.resolve(item, '$ref', reference) : undefined;
    } catch (error) {
      // It is reported if a class ever needs it.
      if (error instanceof SchemaError) return undefined;
      throw error;
    }
  };
  const parentsOf = cached((place: Place) => itemsOf(place, 'allOf').flatMap((item) => targetOf(item) ?? []));
  const lineOf = cached((place: Place) => closure([place], parentsOf));

  const read = cached((place: Place): Discriminator => {
    const written = member(place.schema, 'discriminator');
    const tag = isString(written) ? written : member(written, 'propertyName');
    const mapping = member(written, 'mapping') ?? {};
    if (!isString(tag)) throw errorAt(place, ['discriminator'], `expected a propertyName, got ${show(written)}`);
    if (!isJsonObject(mapping)) {
      throw errorAt(place, ['discriminator', 'mapping'], `expected an object, got ${show(mapping)}`);
    }
    const mapped = new Map<Place, string[]>();
    for (const [value, to] of Object.entries(mapping)) {
      const keys = ['discriminator', 'mapping', value];
      if (!isString(to)) throw errorAt(place, keys, `expected a name or a reference, got ${show(to)}`);
      const target = resolver.components.get(to) ?? resolver.resolve(place, keys, to);
      mapped.set(target, [...(mapped.get(target) ?? []), value]);
    }
    const keyword = (['oneOf', 'anyOf'] as const).find((each) => itemsOf(place, each).length > 0);
    const places = keyword
      ? itemsOf(place, keyword).map((item) => targetOf(item) ?? item)
      : [...new Set([...resolver.components.values(), ...mapped.keys()])].filter(
          (each) => each !== place && lineOf(each).includes(place),
        );
    const nameOf = (each: Place): string | undefined => {
      const name = each.path.at(-1);
      return isString(name) && !Object.hasOwn(mapping, name) ? name : undefined;
    };
    const kept = Object.entries(place.schema as object).filter(([key]) => key !== 'discriminator' && key !== keyword);
    return {
      tag,
      keyword,
      choices: places.map((each) => ({ place: each, mapped: mapped.get(each) ?? [], name: nameOf(each) })),
      extensions: new Set(
        places.flatMap(lineOf).flatMap((each) => itemsOf(each, 'allOf').filter((item) => targetOf(item) === place)),
      ),
      base: { ...place, schema: Object.fromEntries(kept) },
    };
  });
  return (place) =>
    place.resource.dialect.openApi && member(place.schema, 'discriminator') !== undefined ? read(place) : undefined;
}

function tagged(tag: string, values: unknown[]): SchemaNode {
  return Object.assign(asserting({ required: [tag] }), { properties: new Map([[tag, asserting({ enum: values })]]) });
}

const valuesFor = ({ mapped, name }: Choice): string[] => (mapped.length > 0 || name === undefined ? mapped : [name]);

/** For a schema that others extend: an object whose tag names one of them is judged by that one too. */
export function heirConditions({ tag, choices }: Discriminator, nodeAt: (place: Place) => SchemaNode): Condition[] {
  return choices.map((choice) => {
    const test = tagged(tag, valuesFor(choice));
    test.assertions.type = ['object'];
    return { test, whenMet: nodeAt(choice.place) };
  });
}

/** The values that a branch itself lists for the tag, if it does. */
function listedBy(branch: SchemaNode, tag: string): unknown[] | undefined {
  const rules = binding(binding([branch]).flatMap(({ properties }) => properties.get(tag) ?? []));
  const [first, ...rest] = rules.flatMap(({ assertions }) => (assertions.enum ? [assertions.enum] : []));
  return first?.filter((value) => rest.every((values) => values.includes(value)));
}

/** Makes each branch require its own values of the tag. A union with an object that no value picks stays as it is. */
export function discriminate(union: Union, { tag, choices }: Discriminator): void {
  const owners = new Map<unknown, Choice>(choices.flatMap((each) => valuesFor(each).map((value) => [value, each])));
  const branches = union.branches.map((branch, index) => {
    if (binding([branch]).some(({ assertions }) => assertions.type?.includes('object') === false)) return branch;
    const choice = choices[index];
    const listed = choice.mapped.length === 0 ? listedBy(branch, tag) : undefined;
    const values = listed?.filter((value) => (owners.get(value) ?? choice) === choice) ?? valuesFor(choice);
    return values.length > 0 ? Object.assign(tagged(tag, values), { allOf: [branch] }) : undefined;
  });
  if (branches.every((branch) => branch !== undefined)) Object.assign(union, { tag, branches });
}
