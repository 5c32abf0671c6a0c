import { Ajv } from 'ajv';
import { expect } from 'chai';
import { readData } from 'makeclass/node';
import { DOCUMENT_KEYS } from '../../lib/document/document.js';
import { ROLE_KEYS } from '../../lib/schema/role.js';
import { RULE_KEYS } from '../../lib/schema/rule.js';
import { SCHEMA_KEYS } from '../../lib/schema/schema.js';

describe('document.schema.json', () => {
  const schema = readData(new URL('../../document.schema.json', import.meta.url));
  const { definitions } = schema;
  const accepts = new Ajv({ strictTypes: false, strictRequired: false, allowUnionTypes: true }).compile(schema);
  const described = (...parts) => parts.flatMap((part) => Object.keys(part.properties));

  it('allows and describes exactly the keys that the library reads', () => {
    const { memberKeys, classKeys, ruleKeys, role, group } = definitions;
    const places = [
      [schema.then, described(schema, schema.then), DOCUMENT_KEYS],
      [schema.else, described(schema, memberKeys, classKeys), { ...SCHEMA_KEYS, $schema: 1, version: 1, roles: 1 }],
      [definitions.class, described(memberKeys, classKeys), SCHEMA_KEYS],
      [role, described(memberKeys, role), ROLE_KEYS],
      [definitions.rule.anyOf[1], described(ruleKeys), RULE_KEYS],
      [group, described(ruleKeys, group), { ...RULE_KEYS, names: 1 }],
    ];
    for (const [place, keys, table] of places) {
      expect(place.propertyNames.enum).to.have.members(Object.keys(table));
      expect(keys).to.have.members(Object.keys(table));
    }
  });

  it('accepts a document of each form', () => {
    expect(accepts(readData(new URL('../../examples/manifest.yaml', import.meta.url)))).to.equal(true);
    const rw = ['a', { b: 'Int' }, { names: ['c'], validation: { $method: 'check' } }];
    expect(accepts({ name: 'A', roles: { R: { requires: ['go'] } }, with: ['R'], rw })).to.equal(true);
  });

  it("accepts inline schemas and an invariant's path, and checks inside them", () => {
    const rw = { a: { rw: { b: 'Str' } }, c: { isa: { ro: ['x'] }, optional: true } };
    expect(accepts({ rw, types: { T: { rw: [] } }, invariants: { fine: { test: 'check', path: 'a' } } })).to.equal(
      true,
    );
    const wrong = [
      { rw: { a: { rw: { b: { typo: 1 } } } } },
      { rw: { a: { rw: {}, optional: true } } },
      { invariants: { fine: { path: 'a' } } },
    ];
    expect(wrong.map((document) => accepts(document))).to.deep.equal([false, false, false]);
  });

  it('refuses a misspelt key, a wrong value and a later version', () => {
    const documents = [{ rw: { a: { defualt: 1 } } }, { classes: { A: { unknown: 'drop' } } }, { version: 2, rw: [] }];
    expect(documents.map((document) => accepts(document))).to.deep.equal([false, false, false]);
  });
});
