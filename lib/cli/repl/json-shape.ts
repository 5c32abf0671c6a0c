// The shape of a place under a JSON Schema.
import { defaultUnder } from '../../json-schema/defaults.js';
import { limitsOf } from '../../json-schema/describe/limits.js';
import { purposeOf } from '../../json-schema/fields.js';
import { member } from '../../json-schema/json.js';
import { alternatives, annotation, binding, childrenAt, closure, isFalse } from '../../json-schema/node.js';
import { unevaluatedAt, type SchemaNode } from '../../json-schema/node.js';
import { either } from '../../json-schema/problem.js';
import { isWriteOnly } from '../../json-schema/secrets.js';
import { typeNames } from '../../json-schema/type-text.js';
import type { Validator } from '../../json-schema/validator.js';
import { ANY_KEY, type Shape } from './shape.js';

interface Spot {
  /** Each describes the place under some branch. */
  nodes: SchemaNode[];
  /** Those that hold whichever branch is taken. */
  rules: SchemaNode[];
  /** The plain data that is there, if any. */
  value: unknown;
  required: boolean;
  secret: boolean;
}

/** The subschemas that describe this very value along with their parent. */
function inForce(validator: Validator, node: SchemaNode, value: unknown): SchemaNode[] {
  const passes = (each: SchemaNode): boolean => validator.passes(each, value);
  return [
    ...node.allOf,
    ...node.unions.flatMap(({ branches }) => branches.filter(passes)),
    ...node.conditions.flatMap(({ test, whenMet, otherwise }) => (passes(test) ? whenMet : otherwise) ?? []),
  ];
}

function under(node: SchemaNode, key: string | number): SchemaNode[] {
  if (key !== ANY_KEY || node.properties.has(key)) return childrenAt(node, key);
  const others = [...node.patternProperties.map((each) => each.node), node.additionalProperties ?? []].flat();
  const open = others.filter((each) => !isFalse(each));
  return open.length > 0 ? open : others;
}

function shapeAt(validator: Validator, { nodes, rules, value, required, secret }: Spot): Shape {
  const holders = closure(nodes, (node) =>
    value === undefined ? alternatives(node) : inForce(validator, node, value),
  );
  const own = rules.length > 0 || nodes.length > 1 ? rules : nodes;
  const bound = binding(own);
  const types = own.length > 0 ? typeNames(own) : [...new Set(nodes.flatMap((node) => typeNames([node])))];

  function at(key: string | number): Shape | undefined {
    const always = binding(own, typeof key === 'number' ? 'array' : 'object');
    const binds = always.flatMap((node) => under(node, key));
    const named = holders.flatMap((node) => under(node, key));
    const found = named.length > 0 ? named : holders.flatMap((node) => unevaluatedAt(node, key) ?? []);
    const inner = found.filter((node) => !isFalse(node));
    if (inner.length === 0 || binds.some(isFalse)) return undefined;
    const isRequired = ({ assertions }: SchemaNode): boolean => assertions.required?.includes(String(key)) ?? false;
    return shapeAt(validator, {
      nodes: inner,
      rules: key === ANY_KEY && binds.length > 1 ? [] : binds,
      value: member(value, key),
      required: (value === undefined ? always : holders).some(isRequired),
      secret: secret || isWriteOnly(inner),
    });
  }

  return {
    type: either(types),
    traits: [secret ? 'wo' : annotation(bound, 'readOnly') === true ? 'ro' : 'rw'],
    required,
    fallback: defaultUnder(validator, own),
    checks: limitsOf(bound).flatMap(([name, settings]) => settings.map((each): [string, unknown] => [name, each])),
    purpose: purposeOf([...own, ...nodes]) ?? purposeOf(holders),
    names: () => [...new Set(holders.flatMap(({ properties }) => [...properties.keys()]))],
    at,
  };
}

/** The shape of a schema's top. With a `value`, a union or an `if` gives only the keys of the branch that it takes. */
export function jsonShape(validator: Validator, value: unknown): Shape {
  const nodes = [validator.root];
  return shapeAt(validator, { nodes, rules: nodes, value, required: false, secret: false });
}
