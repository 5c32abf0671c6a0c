import { inspect } from 'node:util';
import { expect } from 'chai';
import { DateFromISOString } from 'io-ts-types';
import { clone, equals, has, snapshot, update, watch } from 'makeclass';
import sinon from 'sinon';
import { expectDenied, expectIssues, thrown } from '../support/refusals.js';
import { eachStorage } from '../support/storages.js';

eachStorage('an instance', (make) => {
  class Person extends make({
    name: 'Person',
    ro: { id: 'Int' },
    rw: { age: 'Int', nick: { isa: 'Str', optional: true } },
    wo: { pin: { isa: 'Str', optional: true, pattern: '^\\d+$' } },
    roLazy: { label: 'Str' },
  }) {
    #step = 2;
    _build_label() {
      return `#${this.id}`;
    }
    get months() {
      return this.age * 12;
    }
    set months(months) {
      this.age = months / 12;
    }
    grow() {
      this.age += this.#step;
      return this;
    }
    remember(note) {
      this.note = note;
    }
    accepts(pin) {
      return this.pin === pin;
    }
  }
  const person = () => new Person({ age: 30, id: 1, pin: '8642' });

  it('works with instanceof, this and #private members', () => {
    const ada = person();
    expect([ada instanceof Person, ada.constructor === Person, ada.grow() === ada, ada.age]).to.deep.equal([
      true,
      true,
      true,
      32,
    ]);
  });

  it('runs the getters and setters of its class', () => {
    const ada = Object.assign(person(), { months: 24 });
    expect([ada.age, ada.months]).to.deep.equal([2, 24]);
    expectIssues(() => (ada.months = 1), 'type at age');
  });

  it('lets a subclass wrap a field in accessors that use super', () => {
    class Shy extends Person {
      get age() {
        return super.age - 1;
      }
      set age(age) {
        super.age = age + 1;
      }
    }
    const shy = new Shy({ id: 1, age: 30 });
    expect(shy.age).to.equal(29);
    shy.age = 40;
    expect(snapshot(shy).age).to.equal(41);
    expectIssues(() => (shy.age = 0.5), 'type at age');
  });

  it("keeps a subclass's getter for a field when it is frozen", () => {
    class Ageless extends Person {
      get age() {
        return 21;
      }
    }
    expect(Object.freeze(new Ageless({ id: 1, age: 30 })).age).to.equal(21);
  });

  it('is awaited and turned to text like any object', async () => {
    const ada = person();
    expect(await Promise.resolve(ada)).to.equal(ada);
    expect(String(ada as unknown)).to.equal('[object Object]');
    expect([ada.missing, 'age' in ada, 'grow' in ada, 'missing' in ada]).to.deep.equal([undefined, true, true, false]);
  });

  it('takes symbol keys', () => {
    const [ada, key] = [person(), Symbol('key')];
    ada[key] = 1;
    expect(ada[key]).to.equal(1);
    delete ada[key];
    expect(key in ada).to.equal(false);
  });

  it('lets sinon stub and restore a method, on the instance or the prototype', () => {
    const ada = person();
    for (const target of [ada, Person.prototype]) {
      const stub = sinon.stub(target, 'grow').returns('stubbed');
      expect(ada.grow()).to.equal('stubbed');
      stub.restore();
    }
    const spy = sinon.spy(ada, 'grow');
    expect([ada.grow().age, spy.callCount]).to.deep.equal([32, 1]);
  });

  it('lets its class add ordinary properties, which are keys but not state', () => {
    const ada = person();
    ada.remember('tea');
    expect(ada.note).to.equal('tea');
    expect(Object.keys(ada)).to.include('note');
    expect([snapshot(ada), clone(ada).note, equals(ada, person())]).to.deep.equal([
      { id: 1, age: 30 },
      undefined,
      true,
    ]);
  });

  it('gives JSON its readable fields, encoded and in declaration order', () => {
    expect(JSON.stringify(person())).to.equal('{"id":1,"age":30}');
    const event = new (make({ rw: { at: DateFromISOString, count: 'bigint' } }))({ count: 5n, at: new Date(0) });
    expect(JSON.stringify(event)).to.equal('{"at":"1970-01-01T00:00:00.000Z","count":"5"}');
  });

  it('prints as its class and fields, and builds nothing', () => {
    const ada = person();
    expect(inspect(ada)).to.equal('Person { id: 1, age: 30, label: <lazy> }');
    expect(has(ada, 'label')).to.equal(false);
    expect(ada.label).to.equal('#1');
    expect(inspect(ada)).to.equal("Person { id: 1, age: 30, label: '#1' }");
  });

  it('prints nested values, and survives a cycle', () => {
    const Link = make({ name: 'Link', rw: { tags: { isa: 'Str[]', default: ['a'] }, next: 'Maybe[Link]' } });
    const link = new Link({ next: null });
    expect(inspect(link)).to.equal("Link { tags: [ 'a' ], next: null }");
    link.next = link;
    expect(inspect(link, { depth: null })).to.include('Circular');
  });

  it("differs from another under chai's deep.equal when one field does", () => {
    expect(person()).to.deep.equal(person());
    expect(person()).not.to.deep.equal(person().grow());
  });

  it("equals another under chai's deep.equal, built or not, and builds nothing", () => {
    const [built, unbuilt] = [person(), person()];
    expect(built.label).to.equal('#1');
    expect(built).to.deep.equal(unbuilt);
    expect(has(unbuilt, 'label')).to.equal(false);
  });

  describe('with a write-only field', () => {
    it('lets only its class read it', () => {
      expectDenied(() => person().pin, 'write-only', 'pin');
      expect([person().accepts('8642'), person().accepts('0')]).to.deep.equal([true, false]);
    });

    it('never shows the value', () => {
      const ada = person();
      const events: unknown[] = [];
      watch(ada, (event) => events.push(event));
      ada.pin = '86420';
      const options = { showHidden: true, showProxy: true, depth: 9 };
      const views = [
        ada,
        Object.entries(ada),
        Object.getOwnPropertyDescriptors(ada),
        JSON.stringify(ada),
        snapshot(ada),
        events,
      ];
      expect(inspect(views, options)).not.to.include('8642');
      expect(inspect(ada, { ...options, customInspect: false })).not.to.include('8642');
      expect(events).to.have.length(1);
    });

    it('keeps a refused value out of errors', () => {
      const Owner = make({ rw: { people: { isa: 'Person[]' } }, types: { Person } });
      const errors = [
        thrown(TypeError, () => (person().pin = 'x8642')),
        thrown(TypeError, () => (person().pin = 8642)),
        thrown(TypeError, () => update(person(), { pin: 'x8642' })),
        thrown(TypeError, () => new Owner({ people: [{ id: 1, age: 1, pin: 8642 }] })),
        thrown(TypeError, () => new Owner({ people: { pin: '8642' } })),
        Person.decode({ id: 1, age: 1, pin: 8642 }).left,
      ];
      expect(inspect(errors, { showHidden: true, depth: 9 })).not.to.include('8642');
    });
  });
});
