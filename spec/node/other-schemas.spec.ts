import { expect } from 'chai';
import { SchemaError } from 'makeclass';
import { loadClasses, readData } from 'makeclass/node';
import { stringify } from 'yaml';
import { loadOptions } from '../../lib/cli/schema-options.js';
import { inEmptyFolder, save, thrownBy } from './files.js';

const takes = (Class, ...all) => all.map((data) => 'right' in Class.decode(data));
const object = (properties, more = {}) => ({ type: 'object', properties, ...more });
const [text, integer] = [{ type: 'string' }, { type: 'integer' }];

function crd(kind, spec, group = 'example.com') {
  const version = (name, storage, schema) => ({ name, storage, schema: { openAPIV3Schema: object({ spec: schema }) } });
  const versions = [version('v1alpha1', false, text), version('v1', true, spec)];
  return {
    apiVersion: 'apiextensions.k8s.io/v1',
    kind: 'CustomResourceDefinition',
    spec: { group, names: { kind }, versions },
  };
}

const manifest = (...documents) => save('crds.yaml', documents.map((each) => stringify(each)).join('---\n'));

describe('loadClasses', () => {
  inEmptyFolder();

  describe('with an OpenAPI document', () => {
    it('knows it, and follows its references to other files', () => {
      save('parts/id.yaml', 'Id: { type: integer, nullable: true }');
      const schemas = "    Pet: { properties: { id: { $ref: 'parts/id.yaml#/Id' } } }\n    Name: { type: string }";
      const classes = loadClasses(save('api.yaml', `openapi: 3.0\ncomponents:\n  schemas:\n${schemas}`));
      expect(Object.keys(classes)).to.deep.equal(['Pet']);
      expect(takes(classes.Pet, { id: null }, { id: '' })).to.deep.equal([true, false]);
    });

    it('gives a mistake its line when the class is asked for', () => {
      const classes = loadClasses(save('api.yaml', 'swagger: "2.0"\ndefinitions:\n  Pet:\n    required: yes'));
      expect(() => classes.Pet).to.throw(SchemaError, 'api.yaml:4:15: definitions.Pet.required: expected an array');
    });
  });

  describe('with CustomResourceDefinitions', () => {
    const specs = (spec, ...all) =>
      takes(loadClasses(manifest(crd('App', spec))).App, ...all.map((each) => ({ spec: each })));

    it('makes a class for each kind, among other documents and in a list', () => {
      const list = { kind: 'List', items: [crd('Job', text), crd('App', text, 'example.org')] };
      const classes = loadClasses(manifest({ kind: 'Namespace' }, crd('App', integer), null, list));
      expect(Object.keys(classes)).to.deep.equal(['App', 'Job', 'App.example.org']);
    });

    it('holds a resource to its kind and its storage version, and takes any metadata', () => {
      const { App } = loadClasses(manifest(crd('App', integer)));
      const app = { apiVersion: 'example.com/v1', kind: 'App', metadata: { labels: { a: 'b' } }, spec: 1 };
      const wrong = [{ kind: 'Job' }, { apiVersion: 'example.com/v1alpha1' }, { spec: '1' }].map((each) => ({
        ...app,
        ...each,
      }));
      expect(takes(App, app, ...wrong)).to.deep.equal([true, false, false, false]);
    });

    it('refuses a key that the server would drop, unless unknown fields are preserved', () => {
      const inner = object({ size: integer });
      const open = object({ inner }, { 'x-kubernetes-preserve-unknown-fields': true });
      expect(specs(inner, { size: 1 }, { sise: 1 })).to.deep.equal([true, false]);
      expect(specs(open, { any: { thing: 1 } }, { inner: { any: 1 } }, { inner: { size: '' } })).to.deep.equal([
        true,
        false,
        false,
      ]);
      expect(specs({ type: 'object', additionalProperties: text }, { a: '' }, { a: 1 })).to.deep.equal([true, false]);
    });

    it("reads the server's other extensions, formats and patterns", () => {
      expect(specs({ 'x-kubernetes-int-or-string': true }, 1, '1%', 1.5, null)).to.deep.equal([
        true,
        true,
        false,
        false,
      ]);
      expect(specs({ 'x-kubernetes-int-or-string': true, nullable: true }, null)).to.deep.equal([true]);
      expect(specs(object({}, { 'x-kubernetes-embedded-resource': true }), { kind: 'Pod' })).to.deep.equal([true]);
      expect(specs({ type: 'array', 'x-kubernetes-list-type': 'set' }, [1, 2], [1, 1])).to.deep.equal([true, false]);
      expect(specs(object({ a: { default: 1 }, b: {} }, { required: ['a', 'b'] }), { b: 1 }, {})).to.deep.equal([
        true,
        false,
      ]);
      expect(specs({ ...text, format: 'duration' }, '1h30m')).to.deep.equal([true]);
      expect(specs({ ...text, pattern: '^(?i)(abort|warn)?$' }, 'Warn', 'stop')).to.deep.equal([true, false]);
    });

    it('reads the older form, in which nothing is pruned', () => {
      const spec = {
        names: { kind: 'App' },
        version: 'v1',
        validation: { openAPIV3Schema: object({ size: integer }) },
      };
      const { App } = loadClasses(
        manifest({ apiVersion: 'apiextensions.k8s.io/v1beta1', kind: 'CustomResourceDefinition', spec }),
      );
      expect(takes(App, { other: 1 }, { size: '' })).to.deep.equal([true, false]);
    });

    it('gives a mistake its place in the manifest', () => {
      const { line, message } = thrownBy(
        () => loadClasses(manifest({ kind: 'Namespace' }, crd('App', { type: 'text' }))).App,
      );
      expect(message).to.include('spec.versions[1].schema.openAPIV3Schema.properties.spec.type: expected object');
      expect(line).to.equal(25);
      const unstored = crd('App', text);
      unstored.spec.versions.pop();
      expect(() => loadClasses(manifest(unstored)).App).to.throw(
        SchemaError,
        'expected one version with storage: true',
      );
    });
  });

  describe('with a reference to an $id', () => {
    const app = ($ref, options = {}) =>
      loadClasses(save('app.json', { $id: 'https://example.com/app', properties: { a: { $ref } } }), options).App;
    const cases = [
      ['base', 'base.json', 'https://example.com/base'],
      ['base', 'base.yaml', 'https://example.com/base.json'],
      ['base.json', 'other.json', 'https://example.com/base'],
      ['lib/base', 'lib/base.json', 'https://example.com/lib/base'],
      ['https://example.org/v1/base', 'anything.yml', 'https://example.org/v1/base#'],
      ['urn:example:base', 'anything.json', 'urn:example:base'],
      ['/shared/base', 'anything.json', '/shared/base'],
    ];
    for (const [$ref, file, $id] of cases) {
      it(`finds ${$ref} in ${file}, as ${$id}`, () => {
        save('a-broken.json', '{ "base');
        save('a-decoy.json', { $id: 'https://example.net/base', ...text });
        save(file, { $id, ...integer });
        expect(takes(app($ref), { a: 1 }, { a: '' })).to.deep.equal([true, false]);
      });
    }

    it('prefers the file that has the $id to one that only has the name', () => {
      save('base.json', { $id: 'https://example.com/old', ...text });
      save('new.json', { $id: 'https://example.com/base', ...integer });
      expect(takes(app('base'), { a: 1 })).to.deep.equal([true]);
    });

    it('shows the flag that supplies a missing one, which then does', async () => {
      const uri = 'https://example.org/port?v=2';
      expect(() => app(uri)).to.throw(SchemaError, `--ref ${uri}=FILE`);
      save('far/port.yaml', 'type: integer');
      save('far/named.json', { $id: uri, ...integer });
      for (const ref of [`${uri}=far/port.yaml`, 'far/named.json']) {
        expect(takes(app(uri, await loadOptions({ ref: [ref] })), { a: 1 }, { a: '' })).to.deep.equal([true, false]);
      }
      for (const ref of ['far/port.yaml', 'https://example.org/port', `${uri}=`]) {
        expect(await loadOptions({ ref: [ref] }).catch((error) => error.message)).to.include('expected URI=FILE');
      }
    });
  });

  it('takes the long integers that readData gives', () => {
    const { Quota } = loadClasses(save('quota.json', { properties: { limit: { ...integer, format: 'int64' } } }));
    const data = ['9223372036854775807', '9223372036854775808'].map((limit) =>
      readData(save('a.yaml', `limit: ${limit}`)),
    );
    expect(takes(Quota, ...data)).to.deep.equal([true, false]);
    expect(new Quota(data[0]).limit).to.equal(9223372036854775807n);
  });

  it('says so when data is given as the schema', () => {
    for (const content of ['services: {}', '{ "type": "module" }', '- a', 'kind: Pod\n---\nkind: Job']) {
      expect(() => loadClasses(save('data.yaml', content))).to.throw(SchemaError, 'this file was read as the schema');
    }
    expect(thrownBy(() => loadClasses(save('a.yaml', 'rw: {}\nnmae: A'))).message).not.to.include('read as');
  });
});
