// What a YAML node's tag does to its value.
import { isMap, isScalar, Schema, type ParsedNode, type Scalar } from 'yaml';

const STANDARD = 'tag:yaml.org,2002:';
const SCALAR_TAGS = new Map([
  ['null', 'null'],
  ['bool', 'true or false'],
  ['int', 'an integer'],
  ['float', 'a number'],
]);
const EXPECTED = new Map([...SCALAR_TAGS, ['str', 'text'], ['seq', 'a list'], ['map', 'a map']]);
const CORE = new Schema({ schema: 'core' }).tags;
const VERSION_1_1 = new Schema({ schema: 'yaml-1.1' }).tags;

/** What a text is by the first of these tags that takes it, or `undefined`. */
function resolve(text: string, tags: Schema['tags'], name?: string): unknown {
  const tag = tags.find((each) => (!name || each.tag === name) && each.test?.test(text));
  if (!tag || tag.collection) return undefined;
  const value = tag.resolve(text, () => {}, { intAsBigInt: true });
  return isScalar(value) ? value.value : value;
}

function scalarValue({ source, type }: Scalar.Parsed, tag: string, version: string): unknown {
  if (!tag.startsWith(STANDARD))
    return type === 'PLAIN' && tag !== '!' ? orText(resolve(source, CORE), source) : source;
  const name = tag.slice(STANDARD.length);
  if (!SCALAR_TAGS.has(name)) return name === 'seq' || name === 'map' ? undefined : source;
  // The library's floats need a point or an exponent.
  const value = resolve(name === 'float' ? source.replace(/^[-+]?\d+$/, '$&.') : source, CORE, tag);
  return value === undefined && version === '1.1' ? resolve(source, VERSION_1_1, tag) : value;
}

function orText(value: unknown, text: string): unknown {
  return value === undefined ? text : value;
}

/**
 * Gives a tagged scalar its value, where the library would make text of all that it has no tag for. A program's own tag
 * is dropped. If the node is not what one of YAML's core tags says, the result is the cause.
 */
export function applyTag(node: ParsedNode, version: string): string | undefined {
  const { tag } = node;
  if (!tag) return undefined;
  const name = tag.startsWith(STANDARD) ? tag.slice(STANDARD.length) : '';
  if (isScalar(node)) node.value = scalarValue(node, tag, version);
  const fits = isScalar(node) ? node.value !== undefined : name === (isMap(node) ? 'map' : 'seq');
  return fits || !EXPECTED.has(name) ? undefined : `expected ${EXPECTED.get(name)} after the tag !!${name}`;
}
