import { Ajv2020 } from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';
import { expect } from 'chai';
import { expectTypeOf } from 'expect-type';
import * as t from 'io-ts';
import { declarations, docs, makeClass, SchemaError, toJsonSchema, ValidationError } from 'makeclass';
import { formatTypes } from 'makeclass/formats';
import { loadClasses } from 'makeclass/node';
import { inEmptyFolder, save } from '../node/files.js';
import { eachStorage } from '../support/storages.js';

const CASES = [
  ['Email', 'email', ['ada@example.com'], ['ada', 'ada@example.com\n']],
  ['Url', 'uri', ['http://localhost:8080', 'mailto:ada@example.com'], ['/path', 'http://a b']],
  ['Uuid', 'uuid', ['123e4567-e89b-12d3-a456-426614174000'], ['123e4567']],
  ['Hostname', 'hostname', ['localhost', 'a.example.com'], ['-a.com', 'a_b']],
  ['Ipv4', 'ipv4', ['192.0.2.1'], ['192.0.2.256', '::1']],
  ['Ipv6', 'ipv6', ['2001:db8::1'], ['192.0.2.1']],
  ['IsoDate', 'date', ['2024-02-29'], ['2023-02-29', '2024-02-29T00:00:00Z']],
  ['IsoDateTime', 'date-time', ['2024-02-29T12:00:00+01:00'], ['2024-02-29', '2024-02-29T12:00:00']],
] as const;

eachStorage('formatTypes', (make) => {
  for (const [name, format, good, bad] of CASES) {
    it(`has ${name}, which exports as ${format}`, () => {
      const Form = make({ name: 'Form', types: formatTypes, rw: { value: name } });
      const form = new Form({ value: good[0] });
      for (const value of good) expect(new Form({ value }).value).to.equal(value);
      for (const value of [...bad, 7 as never]) {
        expect(() => (form.value = value)).to.throw(ValidationError, `Form.value: expected ${name}, got`);
      }
      expect(toJsonSchema(Form).properties).to.deep.equal({ value: { type: 'string', format } });
    });
  }

  it('works inside other types, under constraints, and as a codec', () => {
    const User = make({
      types: { ...formatTypes, Short: { isa: 'Email', max: 8 } },
      rw: { all: 'Short[]', site: 'Maybe[Url]', peer: t.type({ at: formatTypes.Ipv4 }), id: formatTypes.Hostname },
    });
    const data = { all: ['a@b.io'], site: null, peer: { at: '192.0.2.1' }, id: 'a' };
    const user = new User(data);
    expectTypeOf(user.all).toEqualTypeOf<string[]>();
    expectTypeOf(user.site).toEqualTypeOf<string | null>();
    expect(() => user.all.push('a')).to.throw(ValidationError, 'all[1]');

    const ajv = addFormats(new Ajv2020());
    expect(ajv.validate(toJsonSchema(User), data)).to.equal(true);
    for (const bad of [{ all: ['a'] }, { all: ['ada@b.com'] }, { site: 'a' }, { peer: { at: 'a' } }]) {
      expect(User.decode({ ...data, ...bad })._tag).to.equal('Left');
      expect(ajv.validate(toJsonSchema(User), { ...data, ...bad })).to.equal(false);
    }
  });

  it('is text under coerce, and in the other exports', () => {
    const Host = make({ name: 'Host', coerce: true, types: formatTypes, rw: { name: 'Hostname' } });
    expect(new Host({ name: '1' }).name).to.equal('1');
    expect(toJsonSchema(Host).properties).to.deep.equal({ name: { type: 'string', format: 'hostname' } });
    expect(declarations({ Host })).to.include('name: string;');
    expect(docs(Host)).to.include('`Hostname`, read-write');
  });
});

describe('formatTypes in loadClasses', () => {
  inEmptyFolder();
  const verdicts = (Class, ...values) => values.map((to) => Class.decode({ to })._tag === 'Right');

  it('is known unasked, to classes, roles and shared types', () => {
    const { A, B, C } = loadClasses(
      save('a.json', {
        types: { List: 'Email[]' },
        roles: { Sends: { rw: { to: 'Email' } } },
        classes: { A: { rw: { to: 'Email' } }, B: { with: ['Sends'] }, C: { rw: { to: 'List' } } },
      }),
    );
    for (const Class of [A, B]) expect(verdicts(Class, 'a@b.io', 'a')).to.deep.equal([true, false]);
    expect(verdicts(C, ['a@b.io'], ['a'])).to.deep.equal([true, false]);
  });

  it('is suggested for a misspelling', () => {
    expect(() => loadClasses(save('a.yaml', 'rw: { id: UUID }'))).to.throw(SchemaError, 'did you mean "Uuid"');
  });

  const rw = { to: { isa: 'Email', optional: true } };
  const Base = makeClass({ types: { Email: 'Int' } });
  for (const [title, document, value, types] of [
    ['a shared type', { types: { Email: 'Int' }, classes: { A: { rw } } }, 1],
    ["a class's type", { classes: { A: { types: { Email: 'Int' }, rw } } }, 1],
    ["a parent's type", { classes: { P: { types: { Email: 'Int' } }, A: { extends: 'P', rw } } }, 1],
    ["the host's type", { classes: { A: { rw } } }, 1, { Email: 'Int' }],
    ["a type of the host's parent", { classes: { A: { extends: 'Base', rw } } }, 1, { Base }],
    ['a class', { classes: { A: { rw }, Email: {} } }, {}],
    ["the schema's name", { classes: { A: { name: 'Email', rw } } }, {}],
    ["the file's name", { rw }, {}],
  ] as [string, object, unknown, Record<string, unknown>?][]) {
    it(`gives way to ${title}`, () => {
      const { A, Email } = loadClasses(save('email.json', document), { types });
      expect(verdicts(A ?? Email, value, 'a@b.io')).to.deep.equal([true, false]);
    });
  }
});
