import { sValidator } from '@hono/standard-validator';
import type { StandardJSONSchemaV1, StandardSchemaV1 } from '@standard-schema/spec';
import { Ajv2020 } from 'ajv/dist/2020.js';
import { expect } from 'chai';
import { Hono } from 'hono';
import { SchemaError, toJsonSchema } from 'makeclass';
import { eachStorage } from './support/storages.js';

/** What a library that knows only the standard would do with a schema. */
async function validate<Schema extends StandardSchemaV1>(schema: Schema, data: unknown) {
  const result: StandardSchemaV1.Result<StandardSchemaV1.InferOutput<Schema>> =
    await schema['~standard'].validate(data);
  return result;
}

const converterOf = (schema: StandardJSONSchemaV1) => schema['~standard'].jsonSchema;

eachStorage('Standard Schema', (make) => {
  class Signup extends make({
    name: 'Signup',
    rw: {
      email: 'Str',
      ages: { isa: 'Int[]', default: [] },
      credit: { isa: 'Num', default: 0, protected: true },
    },
    wo: { password: { isa: 'Str', min: 8 } },
  }) {}
  const good = { email: 'a@example.com', password: 'long enough' };

  it('names its version and vendor', () => {
    expect(Signup['~standard']).to.include({ version: 1, vendor: 'makeclass' });
  });

  it('gives an instance of the class that was asked, at once', async () => {
    expect(Signup['~standard'].validate(good)).to.have.keys('value');
    expect(await validate(Signup, good))
      .to.have.property('value')
      .that.is.instanceOf(Signup);
  });

  it('gives every issue with its path, and no write-only value', async () => {
    const { issues } = await validate(Signup, { ages: [1, 'x'], password: 'hunter2' });
    expect(issues?.map(({ path }) => path)).to.have.deep.members([['email'], ['ages', 1], ['password']]);
    expect(issues?.map(({ message }) => message)).to.include('expected Int, got "x"');
    expect(JSON.stringify(issues)).not.to.include('hunter2');
  });

  it('throws for no bad data', async () => {
    for (const data of [undefined, null, 1n, 'text', [], () => {}, { ...good, credit: 1 }]) {
      expect((await validate(Signup, data)).issues).to.have.length(1);
    }
  });

  describe('its JSON Schema extension', () => {
    it('describes the input in the draft that is asked for', () => {
      for (const target of ['draft-07', 'draft-2020-12'] as const) {
        expect(converterOf(Signup).input({ target })).to.deep.equal(toJsonSchema(Signup, { target }));
      }
    });

    it("describes the output: an instance's JSON", () => {
      const fits = new Ajv2020().compile(converterOf(Signup).output({ target: 'draft-2020-12' }));
      const json = JSON.parse(JSON.stringify(new Signup(good)));
      expect(fits(json), JSON.stringify(fits.errors)).to.equal(true);
      expect(fits({ ...json, credit: 'much' })).to.equal(false);
    });

    it('throws for a target that it does not know, as the standard asks', () => {
      expect(() => converterOf(Signup).input({ target: 'draft-99' })).to.throw(TypeError, 'draft-99');
    });

    it('takes the options of toJsonSchema as libraryOptions', () => {
      const { input } = converterOf(make({ rw: { n: { isa: 'Int', validation: (n) => n % 2 === 1 } } }));
      expect(() => input({ target: 'draft-07' })).to.throw(SchemaError);
      expect(input({ target: 'draft-07', libraryOptions: { unrepresentable: 'any' } })).to.have.property('properties');
    });
  });

  describe("in Hono's standard validator", () => {
    const Search = make({ coerce: true, rw: { page: { isa: 'Int', min: 1, default: 1 } } });
    const app = new Hono()
      .post('/', sValidator('json', Signup), (context) => {
        const signup = context.req.valid('json');
        signup.ages.push(30);
        return context.json({ made: signup instanceof Signup, signup });
      })
      .get('/', sValidator('query', Search), (context) => context.json(context.req.valid('query').page + 1));
    const post = (body: unknown) =>
      app.request('/', { method: 'POST', headers: { 'Content-Type': 'application/json' }, body: JSON.stringify(body) });

    it('hands the route an instance', async () => {
      const signup = { email: good.email, ages: [30], credit: 0 };
      expect(await (await post(good)).json()).to.deep.equal({ made: true, signup });
    });

    it('answers 400 with the issues', async () => {
      const response = await post({ ...good, ages: ['x'] });
      expect(response.status).to.equal(400);
      expect(await response.json())
        .to.have.property('error')
        .that.deep.equals([{ path: ['ages', 0], code: 'type', message: 'expected Int, got "x"' }]);
    });

    it('reads a query string with coerce', async () => {
      expect(await (await app.request('/?page=2')).json()).to.equal(3);
      expect((await app.request('/?page=two')).status).to.equal(400);
    });
  });
});
