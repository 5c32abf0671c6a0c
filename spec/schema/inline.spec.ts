import { expect } from 'chai';
import { clone, equals, makeClasses, makeRole, meta, restore, snapshot, update } from 'makeclass';
import { expectDenied, expectIssues, expectMistake } from '../support/refusals.js';
import { eachStorage } from '../support/storages.js';

const address = { rw: { city: 'Str', floor: { isa: 'Int', default: 0 } } };

eachStorage('an inline schema', (make, storage) => {
  it('is a made class, as a rule, as isa and in types', () => {
    const Person = make({
      name: 'Person',
      types: { Address: address },
      rw: { home: address, work: { isa: address, optional: true }, past: 'Address[]' },
    });
    const data = { home: { city: 'A', floor: 0 }, work: { city: 'B', floor: 2 }, past: [{ city: 'C', floor: 0 }] };
    const person = new Person({ home: { city: 'A' }, work: data.work, past: [{ city: 'C' }] });
    expect(snapshot(person)).to.deep.equal(data);
    expect(equals(restore(Person, data), clone(person))).to.equal(true);
    expectIssues(() => (person.home.city = 1), 'type at city');
    expectIssues(() => person.past.push({}), 'required at past.1.city');
    const names = [person.home, person.work, person.past[0]].map((each) => each.constructor.name);
    expect(names).to.deep.equal(['Person.home', 'Person.work', 'Address']);
  });

  it("has its holder's types and options, at any depth, unless it states its own", () => {
    const Server = make({
      coerce: true,
      unknown: 'ignore',
      types: { Port: { isa: 'Int', min: 1 } },
      rw: {
        net: { rw: { tls: { rw: { port: 'Port' } } } },
        strict: { isa: { unknown: 'error', rw: [] }, default: {} },
      },
    });
    const server = new Server({ net: { tls: { port: '443', other: 1 } } });
    expect(snapshot(server.net)).to.deep.equal({ tls: { port: 443 } });
    expect(Object.keys(server.net.tls)).to.deep.equal(storage === 'proxy' ? ['port'] : []);
    expectIssues(() => (server.net.tls.port = 0), 'constraint at port');
    expectIssues(() => (server.strict = { other: 1 }), 'unknown at strict.other');
  });

  it('may refer to itself through types, also in a default', () => {
    const Node = { rw: { next: { isa: 'Maybe[Node]', default: null } } };
    const list = new (make({ types: { Node }, rw: { head: 'Node' } }))({ head: { next: {} } });
    expect(snapshot(list)).to.deep.equal({ head: { next: { next: null } } });
  });

  it('takes every key of a schema', () => {
    const Base = make({ types: { Id: 'Int' }, rw: { id: 'Id' } });
    const part = {
      extends: Base,
      rw: { other: 'Id', n: 'N' },
      methods: {
        sum() {
          return this.id + this.other + this.n;
        },
      },
    };
    const whole = new (make({ types: { N: 'Num' }, rw: { part } }))({ part: { id: 1, other: 2, n: 0.5 } });
    expect([whole.part.sum(), whole.part instanceof Base]).to.deep.equal([3.5, true]);
  });

  it('stands in a role, in a lazy field and in what meta adds', () => {
    const Housed = makeRole({ rw: { home: address } });
    const Person = make({ with: [Housed], roLazy: { guess: { isa: address, builder: () => ({ city: 'G' }) } } });
    meta(Person).mkAccessors({ work: { isa: address, default: { city: 'W' } } });
    const { home, guess, work } = new Person({ home: { city: 'H' } });
    expect([home, guess, work].map(({ city, floor }) => city + floor)).to.deep.equal(['H0', 'G0', 'W0']);
    const wrong = { isa: { rw: { n: { isa: 'Int', default: 'x' } } }, optional: true };
    expectMistake(() => meta(Person).mkAccessors({ wrong }), 'rw.0.wrong.isa.rw.n.default', 'expected Int');
  });

  it("holds a write inside it to the holding field's access, at any depth", () => {
    const outer = { rw: { inner: { rw: { list: { isa: 'Int[]', default: [] } } }, n: { default: 0 } } };
    class Safe extends make({
      types: { Outer: outer },
      ro: { fixed: 'Outer[]' },
      rw: { own: { isa: outer, protected: true, default: { inner: {} } }, open: 'Outer' },
    }) {
      fill() {
        this.own.n = this.own.inner.list.push(1);
      }
    }
    const made = new Safe({ fixed: [{ inner: {} }], open: { inner: {} } });
    for (const safe of [made, clone(made), restore(Safe, snapshot(made))]) {
      for (const [part, code, name] of [
        [safe.fixed[0], 'read-only', 'fixed'],
        [safe.own, 'protected', 'own'],
      ]) {
        for (const write of [() => (part.n = 1), () => part.inner.list.push(1), () => update(part, { n: 1 })])
          expectDenied(write, code, name);
      }
      safe.fill();
      safe.open.inner.list.push(2);
      expect([safe.own.n, safe.open.inner.list[0]]).to.deep.equal([1, 2]);
    }
  });

  it("means the user's subclass by its holder's name", () => {
    class Tree extends make({
      name: 'Tree',
      rw: { links: { isa: { rw: { next: 'Maybe[Tree]' } }, optional: true } },
    }) {}
    const tree = new Tree({ links: { next: {} } });
    expect(tree.links.next).to.be.instanceOf(Tree);
    tree.links.next = {};
    expect(tree.links.next).to.be.instanceOf(Tree);
  });

  it('has its mistakes named from the top', () => {
    expectMistake(() => make({ rw: { a: { rw: { b: 'Strr' } } } }), 'rw.a.rw.b', 'did you mean "Str"?');
    expectMistake(() => make({ rw: { a: { rw: {}, optional: true } } }), 'rw.a.optional', 'write { isa: { rw');
    const endless = { rw: {} };
    endless.rw.next = endless;
    expect(() => make(endless)).to.throw('contains itself');
    expect(() => makeClasses(endless)).to.throw('contains itself');
  });
});

describe('an inline schema in a document', () => {
  it("uses the document's names and the host's functions", () => {
    const lines = { rw: { items: 'Item[]', code: { isa: 'Code', transform: 'upper' } }, with: ['Dated'] };
    const document = {
      types: { Code: { isa: 'Str', min: 2 } },
      roles: { Dated: { rw: { year: { isa: 'Int', default: 2000 } } } },
      classes: { Order: { rw: { lines: { isa: lines } } }, Item: { rw: { qty: 'Int' } } },
    };
    const { Order, Item } = makeClasses(document, { functions: { upper: (text) => text.toUpperCase() } });
    const order = new Order({ lines: { items: [{ qty: 1 }], code: 'ab' } });
    expect(snapshot(order)).to.deep.equal({ lines: { year: 2000, items: [{ qty: 1 }], code: 'AB' } });
    expect(order.lines.items[0]).to.be.instanceOf(Item);
  });

  it('is one class for all the classes that name it', () => {
    const classes = { Customer: { rw: { home: 'Address' } }, Order: { rw: { to: 'Address' } } };
    const made = makeClasses({ types: { Address: address }, classes });
    const { home } = new made.Customer({ home: { city: 'A' } });
    expect(new made.Order({ to: home }).to).to.equal(home);
    expect(Object.keys(made)).to.deep.equal(['Customer', 'Order']);
  });

  it('has its mistakes named from the top of the document', () => {
    const wrong = { rw: { n: { isa: 'Int', default: 'x' } } };
    expectMistake(() => makeClasses({ classes: { A: { rw: { b: wrong } } } }), 'classes.A.rw.b.rw.n.default', 'Int');
    expectMistake(() => makeClasses({ types: { B: wrong }, classes: { A: {}, C: {} } }), 'types.B.rw.n.default', 'Int');
  });
});
