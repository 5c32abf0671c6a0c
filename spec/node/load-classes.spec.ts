import { expect } from 'chai';
import { SchemaError, ValidationError } from 'makeclass';
import { loadClasses } from 'makeclass/node';
import { inEmptyFolder, save, thrownBy } from './files.js';

describe('loadClasses', () => {
  inEmptyFolder();

  const documents = {
    'a.jsonc': '{ "classes": { "Tag": { "rw": { "text": { "isa": "Str", "transform": "trim" } } } } } // done',
    'a.yaml': 'classes:\n  Tag:\n    rw:\n      text: { isa: Str, transform: trim }',
    'a.toml': '[classes.Tag.rw]\ntext = { isa = "Str", transform = "trim" }',
  };
  for (const [name, text] of Object.entries(documents)) {
    it(`makes the classes of ${name}, with the host's functions`, () => {
      const { Tag } = loadClasses(save(name, text), { functions: { trim: (value) => value.trim() } });
      expect(new Tag({ text: ' a ' }).text).to.equal('a');
    });
  }

  it('names a lone schema after its file, unless it has a name', () => {
    expect(loadClasses(save('order-line.schema.yaml', 'rw: [a]'))).to.have.all.keys('OrderLine');
    expect(loadClasses(save('b.yaml', 'name: Cart\nrw: [a]'))).to.have.all.keys('Cart');
  });

  it("does not take a document with an editor's $schema for a JSON Schema", () => {
    const $schema = './node_modules/makeclass/document.schema.json';
    expect(loadClasses(save('a.json', { $schema, name: 'Empty' }))).to.have.all.keys('Empty');
    expect(loadClasses(save('b.json', { $schema: 'copy.json', classes: { B: {} } }))).to.have.all.keys('B');
  });

  it('gives a mistake its file, line, column and path', () => {
    const error = thrownBy(() => loadClasses(save('a.yaml', 'classes:\n  A:\n    rw:\n      n: { isa: Itn }')));
    expect(error).to.be.instanceOf(SchemaError).and.include({ file: 'a.yaml', line: 4, column: 17 });
    expect(error.message).to.equal('a.yaml:4:17: classes.A.rw.n.isa: unknown type "Itn"; did you mean "Int"?');
    expect(() => loadClasses(save('a.json', '{\n "wr": []\n}'))).to.throw('a.json:2:2: wr: unknown key');
    expect(() => loadClasses(save('a.toml', 'rw.n = "Itn"'))).to.throw('a.toml:1:8: rw.n: unknown type');
  });

  it('refuses an option that it does not know, without blaming the file', () => {
    expect(() => loadClasses(save('a.yaml', 'rw: [a]'), { type: {} })).to.throw(/^options\.type: unknown key/);
  });

  describe('with a JSON Schema', () => {
    const port = { type: 'integer', maximum: 65535 };
    const referring = ($ref, more) => save('schemas/app.json', { properties: { port: { $ref } }, ...more });
    const expectPort = ({ App }) => {
      const app = new App({ port: 80 });
      expect(() => (app.port = 70000)).to.throw(ValidationError, '65535');
    };

    it('knows it by $schema, properties or $ref, and names its class by title or file', () => {
      const $schema = 'http://json-schema.org/draft-07/schema#';
      expect(loadClasses(save('a.json', { $schema, title: 'Server' }))).to.have.all.keys('Server');
      expect(loadClasses(save('b.json', { $ref: '#/$defs/b', $defs: { b: {} } }))).to.have.all.keys('B');
      expect(loadClasses(save('c.json', { properties: {} }), { name: 'Mine' })).to.have.all.keys('Mine');
    });

    it('reads a bound that only a bigint holds as a number', () => {
      const { A } = loadClasses(save('a.yaml', 'properties:\n  n: { maximum: 9223372036854775807 }'));
      expect(() => new A({ n: 1e19 })).to.throw(ValidationError);
    });

    it('follows $ref from file to file, in any format', () => {
      save('common/my types.yaml', 'port: { $ref: port.json }');
      save('common/port.json', port);
      expectPort(loadClasses(referring('../common/my%20types.yaml#/port')));
    });

    it('finds the neighbours of a schema whose $id is a web address', () => {
      save('schemas/parts/port.json', port);
      expectPort(loadClasses(referring('parts/port.json', { $id: 'https://example.invalid/v1/app.json' })));
    });

    it('takes a file beside it for a web address only if the file has that $id', () => {
      const address = 'https://example.invalid/port.json';
      save('schemas/port.json', port);
      expect(() => loadClasses(referring(address))).to.throw(SchemaError, 'port.json');
      save('schemas/port.json', { $id: address, ...port });
      expectPort(loadClasses(referring(address)));
    });

    it('takes refs from the caller', () => {
      expectPort(loadClasses(referring('urn:example:port'), { refs: { 'urn:example:port': port } }));
    });

    it('opens no file but a schema file', () => {
      save('schemas/port.js', JSON.stringify(port));
      save('schemas/port', JSON.stringify(port));
      save('schemas/folder.json/inside', '');
      for (const name of ['port.js', 'port', 'folder.json', 'gone.json', 'port/a.json', 'a%2Fb.json', 'a%ff.json']) {
        expect(() => loadClasses(referring(name))).to.throw(SchemaError, /^schemas\/app\.json:1:\d+: properties\.port/);
      }
    });

    it('blames a broken neighbour by its own name', () => {
      save('schemas/port.json', '{ "type": }');
      expect(() => loadClasses(referring('port.json'))).to.throw(SchemaError, 'port.json:1:11: expected a value');
    });
  });
});
