// The schema of an instance's JSON, which lacks the write-only fields.
import { cached, SchemaNode, type Union } from '../node.js';
import { nodeSees } from '../judge/sensitivity.js';

/** A node that every object that passes `root` still passes once it has lost these keys. */
export function withoutKeys(root: SchemaNode, keys: string[]): SchemaNode {
  const sees = (node: SchemaNode): boolean => keys.some(nodeSees(node));
  // Branches that only a lost key told apart now match together.
  const loosenUnion = ({ keyword, branches }: Union): SchemaNode =>
    new SchemaNode().with({
      unions: [{ keyword: branches.some(sees) ? 'anyOf' : keyword, branches: branches.map(loosen) }],
    });
  const loosen: (node: SchemaNode) => SchemaNode = cached((node) => {
    if (!sees(node)) return node;
    const { enum: _, required, minProperties, ...assertions } = node.assertions;
    const conditions = node.conditions.filter(({ test }) => !sees(test));
    return node.with({
      assertions: {
        ...assertions,
        ...(required && { required: required.filter((key) => !keys.includes(key)) }),
        ...(minProperties && { minProperties: Math.max(0, minProperties - keys.length) }),
      },
      properties: new Map([...node.properties].filter(([key]) => !keys.includes(key))),
      allOf: [...node.allOf.map(loosen), ...node.unions.map(loosenUnion)],
      unions: [],
      conditions: conditions.map(({ test, whenMet, otherwise }) => ({
        test,
        whenMet: whenMet && loosen(whenMet),
        otherwise: otherwise && loosen(otherwise),
      })),
      not: node.not && !sees(node.not) ? node.not : undefined,
      // A rule that was dropped may have been the one that evaluated a key.
      unevaluatedProperties: undefined,
    });
  });
  return loosen(root);
}
