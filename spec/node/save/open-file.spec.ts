import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import * as t from 'io-ts';
import { makeClass, SchemaError, snapshot, ValidationError } from 'makeclass';
import { codecFromJsonSchema } from 'makeclass/json-schema';
import { openFile, saveFile } from 'makeclass/node';
import { inEmptyFolder, save, thrownBy } from '../files.js';
import { Anything, textOf } from './edited.js';

describe('openFile', () => {
  inEmptyFolder();
  class Server extends makeClass({ rw: { port: 'Int', tags: { isa: 'Str[]', default: [] } } }) {}
  const Ports = codecFromJsonSchema({ type: 'array', items: { type: 'integer' } }, { name: 'Ports' });

  it('gives an instance from each format, by name, by content or as told', () => {
    const opened = [
      openFile(save('a.jsonc', '{ "port": 1, } // c'), Server),
      openFile(pathToFileURL(save('a.YML', 'port: 1')), Server),
      openFile(save('.serverrc', 'port = 1'), Server),
      openFile(save('a.json', 'port: 1'), Server, { format: 'yaml' }),
    ];
    for (const each of opened)
      expect([each instanceof Server, snapshot(each)]).to.deep.equal([true, { port: 1, tags: [] }]);
  });

  for (const [file, text, places] of [
    ['a.json', '{\n "port": "x",\n "tags": ["a", 2],\n "prot": 1\n}', ['2:10', '3:16', '4:2']],
    ['a.yaml', 'port: x\r\ntags: [a, 2]\r\nprot: 1\r\n', ['1:7', '2:11', '3:1']],
    ['a.toml', 'port = "x"\ntags = ["a", 2]\nprot = 1\n', ['1:8', '2:14', '3:1']],
  ]) {
    it(`says where each issue is in ${String(file)}`, () => {
      const error = thrownBy(() => openFile(save(file, text), Server));
      const wanted = places.map((place) => [file, place].join(':'));
      expect(error).to.be.instanceOf(ValidationError);
      expect(error.issues.map((issue) => `${issue.file}:${issue.line}:${issue.column}`)).to.deep.equal(wanted);
      expect(error.message.match(/^\S+(?=: Server\.)/gm)).to.deep.equal(wanted);
      expect(error.stack).to.include(error.message);
      expect(error.stack.match(/^ +at .*/m)[0]).to.include('open-file.spec');
    });
  }

  it('counts the issues that its message leaves out', () => {
    const { message, issues } = thrownBy(() => openFile(save('a.json', { port: 1, tags: Array(25).fill(0) }), Server));
    expect([issues.length, message.split('\n').at(-1)]).to.deep.equal([25, 'and 5 more']);
  });

  it('takes protected values, and does not transform, only when trusted', () => {
    const Vault = makeClass({
      rw: {
        pin: { isa: 'Str', transform: (pin: string) => `#${pin}` },
        uses: { isa: 'Int', default: 0, protected: true },
      },
    });
    expect(openFile(save('a.yaml', 'pin: a'), Vault).pin).to.equal('#a');
    expect(() => openFile(save('a.yaml', 'pin: a\nuses: 2'), Vault)).to.throw(
      ValidationError,
      /^a.yaml:2:1: .*protected/,
    );
    expect(snapshot(openFile('a.yaml', Vault, { trusted: true }))).to.deep.equal({ pin: 'a', uses: 2 });
  });

  it('opens a file with no data as an empty object, but not one that says null', () => {
    for (const [file, text] of Object.entries({
      'a.json': '// c\n',
      'a.yaml': '---\n# c\n',
      'a.toml': '',
      '.rc': '\n',
    })) {
      expect(snapshot(openFile(save(file, text), Anything))).to.deep.equal({});
    }
    expect(() => openFile(save('a.yaml', 'null'), Anything)).to.throw(ValidationError, 'expected an object');
  });

  it('needs to be told which of several documents', () => {
    save('a.yaml', 'port: 1\n---\nport: x\n');
    expect(openFile('a.yaml', Server, { document: 0 }).port).to.equal(1);
    expect(() => openFile('a.yaml', Server, { document: 1 })).to.throw(ValidationError, 'a.yaml:3:7');
    expect(() => openFile('a.yaml', Server)).to.throw(SchemaError, 'has 2 documents, numbered 0 to 1; choose one');
    expect(() => openFile('a.yaml', Server, { document: 2 })).to.throw(SchemaError, 'and no 2');
  });

  it('opens a list under a codec, guarded', () => {
    const ports = openFile(save('a.yaml', '- 80 # web\n'), Ports);
    expect(() => ports.push('x')).to.throw(ValidationError, /^Ports\[1\]: expected integer/);
    ports.unshift(22);
    saveFile(ports);
    expect([Array.isArray(ports), textOf('a.yaml')]).to.deep.equal([true, '- 22\n- 80 # web\n']);
    expect(() => openFile(save('a.yaml', '- 1\n- x\n'), Ports)).to.throw(
      ValidationError,
      'a.yaml:2:3: Ports[1]: expected',
    );
  });

  it('opens a list of instances', () => {
    const servers = openFile(save('a.yaml', '- port: 1 # one\n- port: 2\n'), t.array(Server.codec));
    servers.reverse()[0].tags.push('a');
    saveFile(servers);
    expect(textOf('a.yaml')).to.equal('- port: 2\n  tags:\n    - a\n- port: 1 # one\n');
  });

  it('refuses a wrong call by its cause', () => {
    save('a.json', '1');
    expect(() => openFile('none.json', Server)).to.throw(SchemaError, 'none.json: cannot be read');
    expect(() => openFile('a.json', Date)).to.throw('expected a class from makeClass, or a codec');
    expect(() => openFile(3, Server)).to.throw('expected a path');
    expect(() => openFile('a.json', Server, { trust: true })).to.throw('did you mean "trusted"?');
    expect(() => openFile('a.json', Server, { document: -1 })).to.throw('a whole number from 0');
    expect(() => openFile('a.json', t.number)).to.throw('neither an object nor a list');
    expect(() => openFile(save('a.jsonl', '{}'), Server)).to.throw(
      'JSON Lines can be read and checked, but not edited',
    );
  });
});
