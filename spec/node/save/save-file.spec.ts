import { randomUUID } from 'node:crypto';
import { existsSync, readFileSync, statSync } from 'node:fs';
import { expect } from 'chai';
import { equals, makeClass, SchemaError, transaction, watch } from 'makeclass';
import { fromJsonSchema } from 'makeclass/json-schema';
import { openFile, readData, saveFile } from 'makeclass/node';
import { eachStorage } from '../../support/storages.js';
import { inEmptyFolder, save } from '../files.js';
import { Anything, AnyList, edited, textOf } from './edited.js';

describe('saveFile', () => {
  inEmptyFolder();

  /** The save throws, and the file is as it was. */
  function expectRefusal(file, before, edit, type, message) {
    expect(() => edited(file, before, edit, type)).to.throw(SchemaError, message);
    expect(textOf(file)).to.equal(before);
  }

  eachStorage('under a class', (makeClass) => {
    it('writes what changed since the last save, write-only values too', () => {
      const login = openFile(
        save('a.yaml', 'user: a # who\n'),
        makeClass({ rw: { user: 'Str' }, wo: { key: { isa: 'Str', optional: true } } }),
      );
      login.key = 'secret';
      saveFile(login);
      login.user = 'b';
      saveFile(login);
      expect(textOf('a.yaml')).to.equal('user: b # who\nkey: secret\n');
    });

    it('keeps ignored keys, and the text of what was coerced or transformed, as items move', () => {
      const Item = makeClass({
        unknown: 'ignore',
        coerce: true,
        rw: { id: 'Int', name: { isa: 'Str', transform: (name) => name.trim() } },
      });
      const List = makeClass({ unknown: 'ignore', types: { Item }, rw: { items: 'Item[]' } });
      const [first, second] = ['- { id: "1", name: " a ", x: 1 }\n', '- { id: "2", name: b, x: 2 }\n'];
      expect(edited('a.yaml', `x: 0\nitems:\n${first}${second}`, (x) => (x.items.reverse()[0].id = 3), List)).to.equal(
        `x: 0\nitems:\n${second.replace('"2"', '3')}${first}`,
      );
    });

    it('leaves out defaults that nobody wrote to, in new parts too', () => {
      const Part = makeClass({
        rw: {
          size: { isa: 'Int', default: 1 },
          tags: { isa: 'Str[]', default: () => [] },
          name: { isa: 'Str', optional: true },
        },
      });
      const Kit = makeClass({
        types: { Part },
        rw: { main: { isa: 'Part', default: {} }, parts: { isa: 'Part[]', default: [] }, on: { default: true } },
      });
      expect(edited('a.yaml', '', (x) => [(x.main.size = 2), x.parts.push({ name: 'a' })], Kit)).to.equal(
        'main:\n  size: 2\nparts:\n  - name: a\n',
      );
    });

    it('writes a computed default only if it would not come again', () => {
      const Row = makeClass({
        rw: { id: { isa: 'Str', default: () => randomUUID() }, at: { isa: 'Int', default: () => Date.now() } },
      });
      const Post = makeClass({
        types: { Row },
        rw: { title: 'Str', slug: { isa: 'Str', default: (self) => self.title.toLowerCase() }, rows: 'Row[]' },
      });
      const post = openFile(save('a.json', { title: 'A', rows: [{}] }), Post);
      saveFile(post);
      expect(readData('a.json')).to.deep.equal({ title: 'A', rows: [{ id: post.rows[0].id, at: post.rows[0].at }] });
      post.title = 'B';
      saveFile(post);
      expect(readData('a.json')).to.include({ title: 'B', slug: 'a' });
    });
  });

  it('does not touch a file when nothing has changed', () => {
    const opened = openFile(save('a.yaml', 'a:   1\nl: [1]'), Anything);
    const { ino, mtimeMs } = statSync('a.yaml');
    opened.a = 2;
    opened.a = 1;
    opened.l = [1];
    saveFile(opened);
    expect(statSync('a.yaml')).to.include({ ino, mtimeMs });
  });

  it("writes a JSON Schema's default once something writes to it", () => {
    const Config = fromJsonSchema({ properties: { a: { default: 1 }, b: { default: 2 }, l: { default: ['x'] } } });
    expect(edited('a.toml', '', (x) => [(x.b = x.a + 1), x.l.push('y')], Config)).to.equal('b = 2\nl = ["x", "y"]\n');
  });

  it('sees writes into a field that has no type', () => {
    expect(edited('a.json', '{"o": {"a": 1}}', (x) => (x.o.a = 2), makeClass({ rw: ['o'] }))).to.equal(
      '{"o": {"a": 2}}',
    );
  });

  it('edits the right item of a list that a transform has sorted', () => {
    const Tags = makeClass({
      rw: { tags: { isa: 'Str[]', transform: (tags) => tags.toSorted() }, n: { isa: 'Int', optional: true } },
    });
    const before = 'tags:\n- b # B\n- a # A\n';
    expect(edited('a.yaml', before, (x) => x.tags.pop(), Tags)).to.equal('tags:\n- a # A\n');
    expect(edited('a.yaml', before, (x) => (x.n = 1), Tags)).to.equal(`${before}"n": 1\n`);
  });

  it('writes a Date as plainly as the file had it', () => {
    const Event = makeClass({ coerce: true, rw: { day: 'Date', at: 'Date' } });
    const edit = (x) => (x.day = x.at = new Date('2021-02-03'));
    expect(edited('a.toml', 'day = 2020-01-01\nat = 2020-01-01T10:00:00Z\n', edit, Event)).to.equal(
      'day = 2021-02-03\nat = 2021-02-03T00:00:00Z\n',
    );
  });

  describe('refuses, and leaves the file,', () => {
    it('a value that the format cannot hold', () => {
      const Loose = makeClass({ rw: ['a'] });
      expectRefusal(
        'a.toml',
        'a = 1\n[b]\n',
        (x) => [(x.a = 2), (x.b.l = [1, null])],
        Anything,
        'a.toml: b.l[1]: TOML cannot hold null',
      );
      expectRefusal('a.toml', '', (x) => (x.a = '\ud800'), Anything, 'a: TOML cannot hold half of a surrogate pair');
      expectRefusal('a.json', '{"a": 1}', (x) => (x.a = { b: NaN }), Loose, 'a.b: JSON cannot hold NaN');
      expectRefusal('a.yaml', 'a: 1', (x) => (x.a = [undefined]), Loose, 'a[0]: YAML cannot hold undefined');
    });

    it('a hashed or protected value, unless it was opened as trusted', () => {
      class User extends makeClass({
        wo: { pin: { isa: 'Str', transform: (pin: string) => `#${pin}` } },
        rw: { uses: { isa: 'Int', default: 0, protected: true } },
      }) {
        use() {
          this.uses++;
        }
      }
      expectRefusal('a.yaml', 'pin: a\n', (x) => (x.pin = 'secret'), User, /^a.yaml: pin: (?!.*secret).*trusted: true/);
      expectRefusal('a.yaml', 'pin: a\n', (x) => x.use(), User, /^a.yaml: uses: .*trusted: true/);
      expect(edited('a.yaml', 'pin: a\n', (x) => [(x.pin = 'b'), x.use()], User, { trusted: true })).to.equal(
        'pin: "#b"\nuses: 1\n',
      );
    });

    it('an instance that would come back as another class', () => {
      const Pet = makeClass({ rw: { name: 'Str' } });
      const edit = (x) => (x.pet = new (class Dog extends Pet {})({ name: 'b' }));
      expectRefusal(
        'a.yaml',
        'pet: { name: a }',
        edit,
        makeClass({ rw: { pet: Pet } }),
        'pet: would open as an instance of another class',
      );
    });

    it('inside a transaction, though not in a listener', () => {
      const opened = openFile(save('a.yaml', 'a: 1\n'), Anything);
      expect(() => transaction(() => [(opened.a = 2), saveFile(opened)])).to.throw('cannot save inside a transaction');
      expect(textOf('a.yaml')).to.equal('a: 1\n');
      watch(opened, () => saveFile(opened));
      transaction(() => (opened.a = 3));
      opened.b = 4;
      expect(textOf('a.yaml')).to.equal('a: 3\nb: 4\n');
    });

    it('what is no instance, or has no file', () => {
      expect(() => saveFile({ a: 1 }, 'a.json')).to.throw('expected an instance');
      expect(() => saveFile(new Anything())).to.throw('was not opened from a file: give saveFile a path');
      expect(() => saveFile(openFile(save('a.json', { o: {} }), Anything).o)).to.throw('what openFile returned');
      expect(() => saveFile(new Anything(), 'b.json', { froce: true })).to.throw('did you mean "force"?');
    });
  });

  describe('to another path', () => {
    it('writes the same text, leaves the first file, and stays with the second', () => {
      const opened = openFile(save('a.yaml', 'a: 1 # why\n---\nb: 1\n'), Anything, { document: 0 });
      opened.a = 2;
      saveFile(opened, 'b.yml');
      opened.a = 3;
      saveFile(opened);
      expect(['a.yaml', 'b.yml'].map(textOf)).to.deep.equal(['a: 1 # why\n---\nb: 1\n', 'a: 3 # why\n---\nb: 1\n']);
      expect(() => saveFile(opened, 'c.json', { force: true })).to.throw('would lose the other documents');
      expect(existsSync('c.json')).to.equal(false);
    });

    it('writes fresh text in another format, with the keys that the class ignored', () => {
      const opened = openFile(
        save('a.yaml', 'x: [{ k: 1 }] # why\na: 1\n'),
        makeClass({ unknown: 'ignore', rw: { a: 'Int' } }),
      );
      for (const file of ['a.json', 'a.toml', 'b.yaml']) saveFile(opened, file);
      expect(['a.json', 'a.toml', 'b.yaml'].map(textOf)).to.deep.equal([
        '{\n  "x": [\n    {\n      "k": 1\n    }\n  ],\n  "a": 1\n}\n',
        'a = 1\n\n[[x]]\nk = 1\n',
        'a: 1\nx:\n  - k: 1\n',
      ]);
      expect(() => saveFile(openFile(save('l.json', [1]), AnyList), 'l.toml')).to.throw('TOML cannot hold a list');
    });

    it('writes an instance that was never opened, protected values too', () => {
      class Counter extends makeClass({ rw: { count: { isa: 'Int', default: 0, protected: true } } }) {
        add() {
          this.count++;
        }
      }
      for (const file of ['a.json', 'a.yaml', 'a.toml', '.rc']) {
        const counter = new Counter();
        saveFile(counter, file);
        expect(readData(file)).to.deep.equal({});
        counter.add();
        saveFile(counter);
        expect(equals(openFile(file, Counter, { trusted: true }), counter)).to.equal(true);
      }
    });

    it('overwrites a file that the instance does not belong to only by force', () => {
      const opened = openFile(save('a.json', '{"a": 1}'), Anything);
      save('b.json', '{"b": 1}');
      expect(() => saveFile(opened, 'b.json')).to.throw(SchemaError, 'b.json: is already there');
      expect(textOf('b.json')).to.equal('{"b": 1}');
      opened.a = 2;
      saveFile(opened, './a.json');
      saveFile(opened, 'b.json', { force: true });
      expect(['a.json', 'b.json'].map(textOf)).to.deep.equal(['{"a": 2}', '{"a": 2}']);
    });
  });

  describe('keeps the form of a file:', () => {
    const texts = {
      'a.json': ['{\n\t"é": "日本", // ü\n\t"b": 1\n}\n', '{\n\t"é": "🙂", // ü\n\t"b": 1,\n\t"c": 2\n}\n'],
      'a.yaml': ['é: 日本 # ü\nb: 1\n', 'é: 🙂 # ü\nb: 1\nc: 2\n'],
      'a.toml': ['\t"é" = "日本" # ü\n\tb = 1\n', '\t"é" = "🙂" # ü\n\tb = 1\n\tc = 2\n'],
    };
    const forms = {
      'a byte-order mark': (text) => Buffer.from(`\ufeff${text}`),
      'UTF-16LE with CRLF': (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le'),
      'UTF-16BE with no mark': (text) => Buffer.from(text, 'utf16le').swap16(),
      CR: (text) => Buffer.from(text.replaceAll('\n', '\r')),
      'mixed line ends': (text) => Buffer.from(text.replace(/ü\n/, 'ü\r\n')),
      'no last newline': (text) => Buffer.from(text.trimEnd()),
    };
    for (const [name, form] of Object.entries(forms)) {
      it(name, () => {
        for (const [file, [before, after]] of Object.entries(texts)) {
          edited(file, form(before), (x) => Object.assign(x, { é: '🙂', c: 2 }));
          expect(readFileSync(file)).to.deep.equal(form(after), file);
        }
      });
    }
  });
});
