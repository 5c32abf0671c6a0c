import { expect } from 'chai';
import * as t from 'io-ts';
import {
  AccessError,
  BuildError,
  does,
  makeClass,
  makeClasses,
  makeRole,
  SchemaError,
  ValidationError,
} from 'makeclass';
import { thrownBy } from '../node/files.js';

const mistake = (document, options) => {
  const error = thrownBy(() => makeClasses(document, options));
  expect(error).to.be.instanceOf(SchemaError);
  return error.message;
};

describe('makeClasses', () => {
  it('makes one class from a lone schema', () => {
    const { Point } = makeClasses({ version: 1, name: 'Point', types: { Axis: 'Int' }, rw: { x: 'Axis' } });
    expect(new Point({ x: 1 }).x).to.equal(1);
    expect(() => new Point({ x: 1.5 })).to.throw(ValidationError, 'Point.x');
    expect(makeClasses({ rw: ['a'] })).to.have.all.keys('Model');
  });

  it('links classes and types by name, in any order and in circles', () => {
    const classes = makeClasses({
      types: { Staff: 'Member[]', Member: 'Person', Name: { isa: 'Str', min: 1 } },
      classes: {
        Manager: { extends: 'Person', rw: { reports: { isa: 'Staff', default: [] } } },
        Team: { rw: { lead: 'Manager' } },
        Person: { rw: { name: 'Name', team: { isa: 'Maybe[Team]', default: null } } },
      },
    });
    const { Team, Manager, Person } = classes;
    expect(Object.keys(classes)).to.deep.equal(['Manager', 'Team', 'Person']);
    const team = new Team({ lead: { name: 'A', reports: [{ name: 'B', team: { lead: { name: 'C' } } }] } });
    expect(team.lead).to.be.instanceOf(Manager).and.instanceOf(Person);
    expect(team.lead.reports[0].team).to.be.instanceOf(Team);
    expect(() => team.lead.reports.push({ name: '' })).to.throw(ValidationError, 'reports[1].name');
  });

  it("lets a class's own name mean the user's subclass", () => {
    class Tree extends makeClasses({ classes: { Tree: { rw: { kids: { isa: 'Tree[]', default: [] } } } } }).Tree {}
    expect(new Tree({ kids: [{}] }).kids[0]).to.be.instanceOf(Tree);
  });

  it('checks a default that is made of a later class', () => {
    const document = (size) => ({
      classes: { Box: { rw: { lid: { isa: 'Lid', default: { size } } } }, Lid: { rw: { size: 'Int' } } },
    });
    expect(new (makeClasses(document(2)).Box)().lid.size).to.equal(2);
    expect(mistake(document('big'))).to.match(/^classes\.Box\.rw\.lid\.default: /);
  });

  it('takes in roles, which may name classes, later roles and themselves', () => {
    const { Node, Holder } = makeClasses({
      roles: {
        Linked: { with: ['Named'], rw: { next: { does: 'Linked', optional: true } } },
        Named: { rw: { name: 'Str', holder: { isa: 'Holder', optional: true } } },
      },
      classes: { Node: { with: ['Linked'] }, Holder: { rw: { item: { does: 'Named' } } } },
    });
    const node = new Node({ name: 'a', next: new Node({ name: 'b' }) });
    node.holder = { item: node.next };
    expect(node.holder).to.be.instanceOf(Holder);
    expect(() => (node.next = node.holder)).to.throw(ValidationError, 'Linked');
    expect(() => new Holder({ item: { name: 'c' } })).to.throw(ValidationError, 'Named');
  });

  it("uses the host's codecs, classes and roles, and prefers the document's own names", () => {
    const Tagged = makeRole({ name: 'Tagged', rw: { tag: 'Str' } });
    const types = { Flag: t.boolean, Size: t.string, Base: makeClass({ ro: { id: 'Int' } }), Tagged };
    const item = { extends: 'Base', with: ['Tagged'], rw: { on: 'Flag', size: 'Size' } };
    const { Item } = makeClasses({ types: { Size: 'Int' }, classes: { Item: item } }, { types });
    const made = new Item({ id: 1, tag: 'a', on: true, size: 2 });
    expect(does(made, Tagged)).to.equal(true);
    expect(() => (made.on = 1)).to.throw(ValidationError);
    expect(() => (made.id = 2)).to.throw(AccessError);
  });

  it('leaves the document as it was, and keeps a class called __proto__', () => {
    const text = '{"classes":{"__proto__":{"rw":{"a":{"isa":"Str","transform":"trim"}}}}}';
    const document = JSON.parse(text);
    const classes = makeClasses(document, { functions: { trim: (value) => value.trim() } });
    expect(Object.keys(classes)).to.deep.equal(['__proto__']);
    expect(JSON.stringify(document)).to.equal(text);
  });

  describe('functions', () => {
    it("gives each key the host's function of that name", () => {
      const changes = [];
      let serial = 0;
      const functions = {
        next: () => ++serial,
        trim: (value) => value.trim(),
        short: (value) => value.length < 4 || 'too long',
        note: (_, value, previous) => changes.push([previous, value]),
        shout: (self) => self.a.toUpperCase(),
        differ: (self) => self.a !== self.b,
        join(separator) {
          return this.a + separator + this.b;
        },
      };
      const { Model } = makeClasses(
        {
          types: { Word: { isa: 'Str', transform: 'trim' } },
          ro: [{ id: { isa: 'Int', default: { $function: 'next' } } }],
          rw: [{ names: ['a', 'b'], isa: 'Word', validation: 'short', trigger: 'note' }],
          roLazy: { loud: { builder: 'shout' } },
          invariants: { 'a and b differ': 'differ' },
          methods: { joined: 'join' },
        },
        { functions },
      );
      const model = new Model({ a: ' x ', b: 'y' });
      model.b = ' z';
      expect([model.loud, model.joined('-'), changes]).to.deep.equal(['X', 'x-z', [['y', 'z']]]);
      expect(new Model({ a: 'a', b: 'b' }).id).to.equal(model.id + 1);
      expect(() => (model.a = 'long')).to.throw(ValidationError, 'too long');
      expect(() => (model.a = 'z')).to.throw(ValidationError, 'a and b differ');
    });

    it("calls a subclass's methods, even where the host has a function of that name", () => {
      const base = makeClasses(
        {
          rw: {
            a: { isa: 'Int', default: 1, transform: { $method: 'double' }, validation: { $method: 'small' } },
            b: { isa: 'Int', default: { $method: 'first' }, trigger: 'changed' },
          },
          roLazy: { sum: { builder: 'add' } },
          invariants: { ordered: { $method: 'ordered' } },
          methods: { twice: { $method: 'double' } },
        },
        { functions: { double: () => 0 } },
      ).Model;
      const seen = [];
      class Pair extends base {
        double(value) {
          return value * 2;
        }
        small(value) {
          return value < 100;
        }
        first() {
          return this.a + 1;
        }
        changed() {
          seen.push(this.b);
        }
        add() {
          return this.a + this.b;
        }
        ordered() {
          return this.a < this.b;
        }
      }
      const pair = new Pair({ a: 2 });
      expect([pair.a, pair.b, pair.twice(4)]).to.deep.equal([4, 5, 8]);
      pair.b = 500;
      expect([pair.sum, seen]).to.deep.equal([504, [500]]);
      expect(() => (pair.a = 50)).to.throw(ValidationError);
      expect(() => (pair.b = 0)).to.throw(ValidationError, 'ordered');
      expect(() => new base({ a: 1 })).to.throw(BuildError, 'the method "double"');
    });

    it('takes a bare name for a method that the document declares or a role requires', () => {
      const rw = { a: { isa: 'Int', validation: 'check' } };
      const { Model } = makeClasses({ rw, methods: { check: 'odd' } }, { functions: { odd: (n) => n % 2 === 1 } });
      expect(Model.decode({ a: 1 })).to.have.property('right');
      expect(Model.decode({ a: 2 })).to.have.property('left');
      expect(makeClasses({ roles: { Checked: { requires: ['check'], rw } }, with: ['Checked'] })).to.have.keys('Model');
    });

    it('reads a default as data unless it is marked', () => {
      const rw = { a: { default: 'now' }, b: { default: { $value: { $function: 'now' } } } };
      const { Model } = makeClasses({ rw }, { functions: { now: () => 1 } });
      expect({ ...new Model() }).to.deep.equal({ a: 'now', b: { $function: 'now' } });
    });

    it("reaches nothing but the host's own functions", () => {
      const functions = Object.create({ inherited: () => true });
      for (const name of ['inherited', 'constructor', 'toString', '__proto__', 'process.exit', '() => true']) {
        for (const validation of [name, { $function: name }]) {
          expect(mistake({ rw: { a: { validation } } }, { functions })).to.match(/^rw\.a\.validation: /);
        }
      }
      expect(mistake({ roLazy: { a: { builder: 'constructor' } } })).to.include('may not call the built-in');
    });

    it('looks a component class up among its classes, and never loads one', () => {
      const asked = [];
      const functions = { load: (specifier) => (asked.push(specifier), Date) };
      const document = (name) => ({
        classes: {
          Table: { componentLoader: 'load', rw: { row: { group: 'component_class', default: name } } },
          Row: {},
        },
      });
      const { Table, Row } = makeClasses(document('Row'), { functions });
      expect(Table.row).to.equal(Row);
      expect(mistake(document('./evil.js'), { functions })).to.match(/^classes\.Table\.rw\.row/);
      expect(Table.decode({ row: './evil.js' })).to.have.property('left');
      Table.row = './mine.js';
      expect(asked).to.deep.equal(['./mine.js']);
    });
  });

  describe('mistakes', () => {
    const one = (schema) => ({ classes: { A: schema } });
    const cases = [
      ['a list for a document', [], 'expected a schema document, which is a map, got []'],
      ['no class', { version: 1 }, 'the document declares no class'],
      ['a later version', { version: 2, future: 1 }, 'version: version 2 is newer than this makeclass'],
      ['a version that is none', { version: 'one', rw: [] }, 'version: expected version 1, got "one"'],
      ['a map for a version', { version: { toString: 1, valueOf: 1 } }, 'version: expected version 1'],
      [
        'a method that a class-level default lacks',
        one({ rw: { a: { group: 'inherited', default: { $method: 'm' } } } }),
        'classes.A: the schema names the method "m"',
      ],
      ['a misspelt top key', { clases: { A: {} } }, 'clases: unknown key; did you mean "classes"?'],
      ['a section beside classes', { classes: { A: {} }, rw: [] }, 'rw: unknown key'],
      ['a class that is no map', one(null), 'classes.A: expected a schema, got null'],
      ['types that are no map', one({ types: [] }), 'classes.A.types: expected an object'],
      ['a misspelt rule key', one({ rw: { a: { defualt: 1 } } }), 'classes.A.rw.a.defualt: unknown key; did you mean'],
      [
        'a misspelt class',
        { classes: { A: { rw: { a: 'Lien[]' } }, Line: {} } },
        'classes.A.rw.a: unknown type "Lien"; did you mean "Line"?',
      ],
      [
        'a misspelt parent',
        { classes: { A: { extends: 'Bsae' }, Base: {} } },
        'classes.A.extends: unknown class "Bsae"; did you mean "Base"?',
      ],
      ['an unknown role', one({ with: ['R'] }), 'classes.A.with[0]: unknown role "R"'],
      [
        'a circle of parents',
        { classes: { A: { extends: 'B' }, B: { extends: 'A' } } },
        'classes.B.extends: A is built from itself: A → B → A',
      ],
      [
        'a role that takes itself in',
        { roles: { R: { with: ['R'] } }, ...one({}) },
        'roles.R.with[0]: R is built from itself',
      ],
      ['a bad shared type', { types: { T: 'Nope' }, ...one({ rw: { a: 'T' } }) }, 'types.T: unknown type'],
      ['a bad type that nothing uses', { types: { T: { min: 'x' } }, ...one({}) }, 'types.T.min: expected a number'],
      ["a class's own bad type", one({ types: { T: 'Nope' } }), 'classes.A.types.T: unknown type'],
      [
        "a role's bad default",
        { roles: { R: { rw: { a: { isa: 'Int', default: 'x' } } } }, ...one({ with: ['R'] }) },
        'roles.R.rw.a.default: ',
      ],
      [
        'a name used twice',
        { types: { A: 'Int' }, ...one({}) },
        'classes.A: the name "A" is declared twice: it is also at types.A',
      ],
      [
        'a type that hides a shared one',
        { types: { T: 'Int' }, ...one({ types: { T: 'Str' } }) },
        'classes.A.types.T: the name "T" is declared twice',
      ],
      [
        'a misspelt function',
        one({ rw: { a: { transform: 'trmi' } } }),
        `classes.A.rw.a.transform: "trmi" is not one of the host's functions; did you mean "trim"?`,
      ],
      [
        'a pattern as a validation',
        { rw: { a: { validation: '^a+$' } } },
        `rw.a.validation: "^a+$" is not one of the host's functions; a regular`,
      ],
      [
        'a method that would call itself',
        { methods: { go: 'go' } },
        `methods.go: "go" is not one of the host's functions`,
      ],
      [
        'a function that is none',
        { methods: { go: 'three' } },
        `methods.go: expected the host's "three" to be a function`,
      ],
      ['a mark with no name', { rw: { a: { default: { $method: 1 } } } }, 'rw.a.default.$method: expected a name'],
      [
        'a mark beside another key',
        { rw: { a: { default: { $function: 'trim', b: 1 } } } },
        'rw.a.default: $function takes no other key',
      ],
    ];
    for (const [what, document, start] of cases) {
      it(`names the place of ${what as string}`, () => {
        expect(mistake(document, { functions: { trim: String, three: 3 } }).slice(0, start.length)).to.equal(start);
      });
    }

    it('refuses an option that it does not know', () => {
      expect(mistake({ rw: [] }, { function: {} })).to.equal(
        'options.function: unknown key; did you mean "functions"?',
      );
    });

    it('refuses too long a line of parents, and too many fields', () => {
      const line = Array.from({ length: 5000 }, (_, index) => [`C${index}`, { extends: `C${index + 1}` }]);
      expect(mistake({ classes: Object.fromEntries(line) })).to.include('limit of 256 levels');
      const parentsFirst = (count) =>
        Object.fromEntries([...line.slice(0, count - 1), [`C${count - 1}`, {}]].toReversed());
      expect(mistake({ classes: parentsFirst(257) })).to.include('limit of 256 levels');
      expect(makeClasses({ classes: parentsFirst(256) })).to.have.property('C0');
      expect(mistake({ rw: Array.from({ length: 10_001 }, (_, index) => `f${index}`) })).to.include('10,000 fields');
    });

    it('counts the fields of a section before it reads their rules', () => {
      const rules = Array.from({ length: 10_001 }, (_, index) => [`f${index}`, { default: { $function: 'absent' } }]);
      expect(mistake({ rw: Object.fromEntries(rules) })).to.equal('rw: a class has at most 10,000 fields');
    });
  });
});
