import { expect } from 'chai';
import { AccessError, installAccessor, Installer, makeClass, meta, SchemaError, ValidationError } from 'makeclass';
import { eachStorage } from '../support/storages.js';

const stackOf = (action) => {
  try {
    action();
  } catch (error) {
    return error.stack;
  }
  return expect.fail('nothing was thrown');
};

describe('installAccessor on a plain class', () => {
  let Bell;
  beforeEach(() => {
    Bell = class Bell {
      note = 'C';
      mute() {
        return 'written';
      }
    };
  });

  it('installs a method that gets `this` and its arguments', () => {
    installAccessor(Bell, {
      name: 'ring',
      code(times) {
        return this.note.repeat(times);
      },
    });
    expect(new Bell().ring(3)).to.equal('CCC');
  });

  it('makes it a method like any other: inherited, and not enumerable', () => {
    installAccessor(Bell, { name: 'ring', code: () => 'ding' });
    expect(new (class extends Bell {})().ring()).to.equal('ding');
    expect(Object.getOwnPropertyDescriptor(Bell.prototype, 'ring')).to.include({
      enumerable: false,
      writable: true,
      configurable: true,
    });
  });

  it('installs each alias', () => {
    installAccessor(Bell, { name: ['ring', 'toll'], code: () => 'ding' });
    expect([new Bell().ring(), new Bell().toll()]).to.deep.equal(['ding', 'ding']);
  });

  it('shows each alias as Class.name in a stack trace', () => {
    installAccessor(Bell, { name: ['ring', 'toll'], code: () => expect.fail('cracked') });
    expect(stackOf(() => new Bell().ring())).to.match(/at Bell\.ring \(/);
    expect(stackOf(() => new Bell().toll())).to.match(/at Bell\.toll \(/);
  });

  it('does not rename the function that it was given', () => {
    function strike() {}
    installAccessor(Bell, { name: 'ring', code: strike });
    expect(strike.name).to.equal('strike');
  });

  it('refuses a name that the class has, and then installs no alias', () => {
    expect(() => installAccessor(Bell, { name: ['hush', 'mute'], code: () => 'new' })).to.throw(SchemaError, 'replace');
    expect([new Bell().mute(), 'hush' in new Bell()]).to.deep.equal(['written', false]);
  });

  it('replaces it with `replace`', () => {
    installAccessor(Bell, { name: 'mute', code: () => 'new', replace: true });
    expect(new Bell().mute()).to.equal('new');
  });

  it("overrides a parent's method without `replace`", () => {
    class HandBell extends Bell {}
    installAccessor(HandBell, { name: 'mute', code: () => 'new' });
    expect([new HandBell().mute(), new Bell().mute()]).to.deep.equal(['new', 'written']);
  });

  it('names what is wrong with its arguments', () => {
    const code = () => 1;
    expect(() => installAccessor(Bell, { code })).to.throw(SchemaError, 'name');
    expect(() => installAccessor(Bell, { name: 'ring' })).to.throw(SchemaError, 'code');
    expect(() => installAccessor(Bell, { name: 'ring', code: 'ding' })).to.throw(SchemaError, 'code');
    expect(() => installAccessor(Bell, { name: 'ring', code, porpose: '' })).to.throw(SchemaError, 'purpose');
    expect(() => installAccessor({}, { name: 'ring', code })).to.throw(TypeError, 'class');
  });

  it('never changes a prototype for the name __proto__', () => {
    expect(() => installAccessor(Bell, { name: '__proto__', code: () => 1 })).to.throw(SchemaError);
    expect(Object.getPrototypeOf(Bell.prototype)).to.equal(Object.prototype);
  });
});

describe('Installer', () => {
  class Toggles extends Installer {
    mkToggles(...fields) {
      for (const field of fields) {
        this.installAccessor({
          name: `toggle_${field}`,
          code() {
            return (this[field] = !this[field]);
          },
        });
      }
      return this;
    }
  }

  it("is a base for a user's own generator", () => {
    class Lamp {}
    const toggles = new Toggles(Lamp);
    expect(toggles.mkToggles('lit').mkToggles('dimmed').target).to.equal(Lamp);
    expect([new Lamp().toggle_lit(), new Lamp().toggle_dimmed()]).to.deep.equal([true, true]);
  });

  it('chains, and installs elsewhere for one call with `target`', () => {
    class Lamp {}
    class Fan {}
    new Installer(Lamp)
      .installAccessor({ name: 'spin', code: () => 1, target: Fan })
      .installAccessor({ name: 'glow', code: () => 2 });
    expect([Lamp, Fan].map((type) => Object.getOwnPropertyNames(type.prototype))).to.deep.equal([
      ['constructor', 'glow'],
      ['constructor', 'spin'],
    ]);
  });
});

eachStorage('installAccessor on a made class', (make) => {
  let Meter, meter;
  const install = (code) => installAccessor(Meter, { name: 'run', code });
  beforeEach(() => {
    Meter = make({
      name: 'Meter',
      rw: { total: { isa: 'Int', default: 0, protected: true } },
      ro: { serial: { default: 'm1' } },
      wo: { key: { default: 'k' } },
    });
    meter = new Meter();
  });

  it("counts the code as the class's own while it runs, with whatever it calls", () => {
    const outside = (target) => (target.total += 1);
    install(function () {
      outside(this);
      return this.key;
    });
    expect([meter.run(), meter.total]).to.deep.equal(['k', 1]);
    expect(() => outside(meter)).to.throw(AccessError);
  });

  it('ends that at an await', async () => {
    install(async function () {
      await Promise.resolve();
      this.total = 1;
    });
    expect(await meter.run().catch((error) => error)).to.be.instanceOf(AccessError);
  });

  it('ends that at a throw', () => {
    install(() => expect.fail('stuck'));
    expect(() => meter.run()).to.throw('stuck');
    expect(() => (meter.total = 1)).to.throw(AccessError);
  });

  it('grants nothing over an unrelated class', () => {
    const other = new (make({ rw: { total: { default: 0, protected: true } } }))();
    install(() => (other.total = 1));
    expect(() => meter.run()).to.throw(AccessError);
  });

  it('binds the code by the rule and by ro', () => {
    install(function (field, value) {
      this[field] = value;
    });
    expect(() => meter.run('total', 'lots')).to.throw(ValidationError);
    expect(() => meter.run('serial', 'm2')).to.throw(AccessError);
  });

  it('shows as Class.name in a stack trace', () => {
    install(() => expect.fail('stuck'));
    expect(stackOf(() => meter.run())).to.match(/at (\w+\.)?Meter\.run /);
  });

  it("never takes a field's name, the class's or a subclass's", () => {
    const Child = make({ extends: Meter });
    for (const type of [Meter, Child]) {
      expect(() => installAccessor(type, { name: 'total', code: () => 1, replace: true })).to.throw(
        SchemaError,
        'total',
      );
    }
    expect(new Child().total).to.equal(0);
  });

  it('is listed by meta, with its purpose and example', () => {
    installAccessor(Meter, { name: ['read', 'peek'], code: () => 1, purpose: 'Reads it.', example: 'meter.read()' });
    const { methods } = meta(class extends Meter {});
    expect(methods.map(({ name, purpose }) => [name, purpose])).to.deep.equal([
      ['read', 'Reads it.'],
      ['peek', 'Reads it.'],
    ]);
    expect([methods[0].example].flat()).to.deep.equal(['meter.read()']);
  });
});

describe('installAccessor with static', () => {
  it('installs a class method, which subclasses have and instances lack', () => {
    const Ticket = makeClass({ name: 'Ticket', new: false, rw: { issue: { isa: 'Int', protected: true } } });
    class Pass extends Ticket {}
    installAccessor(Ticket, {
      static: true,
      name: ['issue', 'make'],
      code(issue) {
        return new this({ issue });
      },
    });
    expect(Pass.issue(3)).to.be.instanceOf(Pass).and.include({ issue: 3 });
    expect(Ticket.make(1).make).to.equal(undefined);
    expect(meta(Pass).methods[0]).to.include({ name: 'issue', static: true });
  });

  it('stands beside an instance method of the same name, on any class', () => {
    class Plain {}
    installAccessor(Plain, { name: 'kind', code: () => 'instance' });
    installAccessor(Plain, { name: 'kind', static: true, code: () => 'class' });
    expect([new Plain().kind(), Plain.kind()]).to.deep.equal(['instance', 'class']);
  });

  it('refuses a name that the class has, unless it may replace it', () => {
    const Job = makeClass({ rw: { limit: { group: 'inherited' } } });
    const install = (name, replace) => installAccessor(Job, { name, replace, static: true, code: () => replace });
    install('run');
    for (const name of ['run', 'decode', 'name', 'limit']) expect(() => install(name), name).to.throw(SchemaError);
    expect(() => install('limit', true)).to.throw(SchemaError);
    expect(install('run', true).run()).to.equal(true);
  });
});
