import { expect } from 'chai';
import {
  AccessError,
  clone,
  equals,
  installAccessors,
  meta,
  restore,
  SchemaError,
  snapshot,
  ValidationError,
  watch,
} from 'makeclass';
import { eachStorage } from '../support/storages.js';

eachStorage('generated methods', (make) => {
  const makeKiln = (keys) =>
    make({
      name: 'Kiln',
      rw: {
        heat: { isa: 'Int', default: 20 },
        glaze: { isa: 'Maybe[Str]', optional: true, transform: (text) => text?.toLowerCase() ?? null },
        shelves: { isa: 'Int[]', default: [] },
      },
      ...keys,
    });

  for (const [way, build] of [
    ['in a schema', makeKiln],
    ['through installAccessors', (keys) => installAccessors(makeKiln({}), keys)],
    ['through extend', (keys) => meta(makeKiln({})).extend(keys).target],
  ]) {
    describe(way, () => {
      it('makes getters, and setters that return the stored value', () => {
        const kiln = new (build({ getters: { getGlaze: 'glaze' }, setters: { setGlaze: 'glaze' } }))();
        expect(kiln.setGlaze('ASH')).to.equal('ash');
        expect([kiln.getGlaze(), kiln.glaze]).to.deep.equal(['ash', 'ash']);
      });

      it('makes accessors that read with no argument and write with one', () => {
        const kiln = new (build({ accessors: { temperature: 'heat' } }))();
        expect([kiln.temperature(), kiln.temperature(900), kiln.heat]).to.deep.equal([20, 900, 900]);
        expect(kiln.temperature(undefined)).to.equal(20);
      });

      it('makes predicates and clearers', () => {
        const kiln = new (build({
          predicates: { hasGlaze: 'glaze' },
          clearers: { clearGlaze: 'glaze', cool: 'heat' },
        }))();
        const seen = ['', null, 'ash'].map((glaze) => Object.assign(kiln, { glaze, heat: 900 }).hasGlaze());
        kiln.clearGlaze();
        kiln.cool();
        expect([...seen, kiln.hasGlaze(), kiln.heat]).to.deep.equal([true, false, true, false, 20]);
      });

      it('makes a second property name, which is not a second key', () => {
        const kiln = new (build({ lvalueAccessors: { degrees: 'heat' } }))();
        kiln.degrees += 80;
        expect([kiln.degrees, kiln.heat]).to.deep.equal([100, 100]);
        expect(Object.keys(kiln)).to.not.include('degrees');
        expect(snapshot(kiln)).to.deep.equal({ heat: 100, shelves: [] });
      });

      it('makes constants on instances and on the class', () => {
        const Kiln = build({ true: ['isHot', 'isHeavy'], false: ['isPortable'] });
        for (const level of [Kiln, new Kiln(), class extends Kiln {}]) {
          expect([level.isHot(), level.isHeavy(0), level.isPortable(1)]).to.deep.equal([true, true, false]);
        }
      });

      it('makes factories of fresh instances, on the class and on an instance', () => {
        class Raku extends build({ constructors: ['create', 'spawn'] }) {}
        const first = Raku.create({ heat: 900 });
        const second = first.spawn();
        expect([first, second].map((kiln) => [kiln instanceof Raku, kiln.heat])).to.deep.equal([
          [true, 900],
          [true, 20],
        ]);
        expect(() => first.create({ heat: 'high' })).to.throw(ValidationError, 'Raku.heat');
      });

      it('chains writes, and only writes', () => {
        const kiln = new (build({ chained: true, setters: { setHeat: 'heat' }, accessors: { coat: 'glaze' } }))();
        expect(kiln.setHeat(900).coat('ash')).to.equal(kiln);
        expect([kiln.heat, kiln.coat()]).to.deep.equal([900, 'ash']);
      });

      it('names the nearest field for an unknown target', () => {
        expect(() => build({ getters: { getHeat: 'haet' } }))
          .to.throw(SchemaError, 'heat')
          .with.deep.property('path', ['getters', 'getHeat']);
      });

      it('refuses a target that is neither a name nor a slot number', () => {
        for (const target of [-1, 1.5, 1e9, null, ['heat']]) {
          expect(() => build({ getters: { getHeat: target } })).to.throw(SchemaError, 'getHeat');
        }
      });

      it('refuses one name for a method and a property, even with `replace`', () => {
        expect(() => build({ accessors: { heat: 'heat' } })).to.throw(SchemaError, 'heat');
        expect(() => build({ accessors: { heat: 'heat' }, replace: true })).to.throw(SchemaError, 'heat');
        expect(() => build({ accessors: { h: 'heat' }, lvalueAccessors: { h: 'heat' } })).to.throw(SchemaError);
      });

      it('refuses a name that would break the class', () => {
        expect(() => build({ getters: { constructor: 'heat' } })).to.throw(SchemaError, 'constructor');
        expect(() => build({ constructors: ['decode'] })).to.throw(SchemaError, 'decode');
        expect(() => build({ true: ['prototype'] })).to.throw(SchemaError, 'prototype');
      });
    });
  }

  it('applies `chained` to its own declaration only', () => {
    const Kiln = makeKiln({ setters: { before: 'heat' } });
    installAccessors(Kiln, { chained: true, setters: { during: 'heat' } });
    installAccessors(Kiln, { setters: { after: 'heat' } });
    const kiln = new Kiln();
    expect([kiln.before(1), kiln.during(2) === kiln, kiln.after(3)]).to.deep.equal([1, true, 3]);
  });

  it('refuses a name that the class has, unless `replace` is on', () => {
    class Raku extends makeKiln({}) {
      read() {
        return 'written';
      }
    }
    expect(() => installAccessors(Raku, { getters: { read: 'heat' } })).to.throw(SchemaError, 'replace');
    expect(new Raku().read()).to.equal('written');
    installAccessors(Raku, { getters: { read: 'heat' }, replace: true });
    expect(new Raku().read()).to.equal(20);
  });

  it("overrides a parent's name freely, and leaves the parent alone", () => {
    const Kiln = makeKiln({ true: ['isHot'] });
    const Cold = make({ extends: Kiln, false: ['isHot'] });
    expect([Kiln.isHot(), new Kiln().isHot(), Cold.isHot(), new Cold().isHot()]).to.deep.equal([
      true,
      true,
      false,
      false,
    ]);
  });

  it('installs nothing from a declaration with a mistake', () => {
    const Kiln = makeKiln({});
    expect(() => installAccessors(Kiln, { getters: { good: 'heat', bad: 'haet' } })).to.throw(SchemaError);
    expect('good' in new Kiln()).to.equal(false);
  });

  it('takes only the generator keys, and only a made class', () => {
    expect(() => installAccessors(makeKiln({}), { getter: {} })).to.throw(SchemaError, 'getters');
    expect(() => installAccessors(Map, { true: ['isMap'] })).to.throw(TypeError, 'makeClass');
  });

  it('reaches live instances and subclasses', () => {
    const Kiln = makeKiln({});
    const kiln = new (class extends Kiln {})({ heat: 5 });
    installAccessors(Kiln, { getters: { getHeat: 'heat' }, lvalueAccessors: { degrees: 'heat' } });
    kiln.degrees = 6;
    expect(kiln.getHeat()).to.equal(6);
  });

  it("follows a subclass's redeclared rule", () => {
    const Kiln = makeKiln({ setters: { setHeat: 'heat', setFirst: 0 }, lvalueAccessors: { degrees: 'heat' } });
    const kiln = new (make({ extends: Kiln, rw: { heat: { isa: 'Int', max: 100, default: 0 } } }))();
    expect(() => kiln.setHeat(101)).to.throw(ValidationError);
    expect(() => kiln.setFirst(101)).to.throw(ValidationError);
    expect(() => (kiln.degrees = 101)).to.throw(ValidationError);
  });

  it('builds a lazy field for a getter, never for a predicate, and again after a clearer', () => {
    let builds = 0;
    const keys = { getters: { getLog: 'log' }, predicates: { hasLog: 'log' }, clearers: { clearLog: 'log' } };
    const kiln = new (makeKiln({ rwLazy: { log: () => ++builds }, ...keys }))();
    expect([kiln.hasLog(), kiln.getLog(), kiln.hasLog(), kiln.getLog()]).to.deep.equal([false, 1, true, 1]);
    kiln.clearLog();
    expect(kiln.getLog()).to.equal(2);
  });

  it('reports a write to watchers', () => {
    const kiln = new (makeKiln({ setters: { setHeat: 'heat' } }))();
    const changes = [];
    watch(kiln, (change) => changes.push(change));
    kiln.setHeat(30);
    expect(changes).to.deep.equal([{ path: ['heat'], value: 30, previous: 20 }]);
  });

  it('returns a guarded container from a getter and from a setter', () => {
    const kiln = new (makeKiln({ getters: { getShelves: 'shelves' }, setters: { setShelves: 'shelves' } }))();
    expect(() => kiln.setShelves([1]).push('top')).to.throw(ValidationError);
    expect(() => kiln.getShelves().push('top')).to.throw(ValidationError);
    expect(kiln.shelves).to.deep.equal([1]);
  });

  it('says so when a method is called without its instance', () => {
    const { getHeat } = new (makeKiln({ getters: { getHeat: 'heat' } }))();
    expect(() => getHeat()).to.throw(TypeError, 'instance');
  });
});

for (const protection of ['caller', 'scope']) {
  eachStorage(`generated methods under ${protection} protection`, (make) => {
    const names = ['weight', 'sealed', 'serial', 'code'];
    const each = (prefix) => Object.fromEntries(names.map((name) => [`${prefix}_${name}`, name]));
    class Safe extends make({
      name: 'Safe',
      protection,
      rw: { weight: 'Int', sealed: { isa: 'Int', default: 0, protected: true } },
      ro: { serial: 'Int' },
      wo: { code: 'Int' },
      getters: each('get'),
      setters: each('put'),
      accessors: each('use'),
      predicates: each('has'),
      clearers: each('clear'),
      lvalueAccessors: each('alias'),
      constructors: ['create'],
    }) {
      run(method, ...values) {
        return this[method](...values);
      }
      static sealedOne() {
        return this.create({ ...init, sealed: 1 });
      }
    }
    const init = { weight: 40, serial: 7, code: 1234 };
    const writes = (safe, name, value) => [
      () => safe[`put_${name}`](value),
      () => safe[`use_${name}`](value),
      () => (safe[`alias_${name}`] = value),
      () => safe[`clear_${name}`](),
    ];
    let safe;
    beforeEach(() => (safe = new Safe(init)));

    it('is no way around a type, or around a required field', () => {
      for (const write of writes(safe, 'weight', 'heavy')) expect(write).to.throw(ValidationError, 'Safe.weight');
      expect(safe.weight).to.equal(40);
    });

    it('is no way around ro', () => {
      for (const write of [...writes(safe, 'serial', 8), () => safe.run('put_serial', 8)]) {
        expect(write).to.throw(AccessError).with.property('code', 'read-only');
      }
      expect(safe.serial).to.equal(7);
    });

    it('is no way around protected', () => {
      for (const write of [...writes(safe, 'sealed', 1), () => Safe.create({ ...init, sealed: 1 })]) {
        expect(write).to.throw(AccessError).with.property('code', 'protected');
      }
      expect(safe.sealed).to.equal(0);
    });

    it('is no way around wo', () => {
      for (const read of [() => safe.get_code(), () => safe.use_code(), () => safe.alias_code, () => safe.has_code()]) {
        expect(read).to.throw(AccessError).with.property('code', 'write-only');
      }
      expect([safe.put_code(1), safe.use_code(2)]).to.deep.equal([undefined, undefined]);
    });

    it("works for the class's own code", () => {
      expect([safe.run('put_sealed', 1), safe.run('use_sealed', 2), safe.run('get_code')]).to.deep.equal([1, 2, 1234]);
      safe.run('clear_sealed');
      expect([safe.sealed, safe.run('has_code'), Safe.sealedOne().sealed]).to.deep.equal([0, true, 1]);
    });

    it('is no way around a frozen instance', () => {
      Object.freeze(safe);
      for (const write of writes(safe, 'weight', 41)) expect(write).to.throw(TypeError);
      expect(safe.weight).to.equal(40);
    });

    it('is how a class with new: false offers a factory, which still refuses a protected key', () => {
      const Closed = make({ protection, new: false, rw: { seal: { protected: true } }, constructors: ['create'] });
      expect(Closed.create()).to.be.instanceOf(Closed);
      expect(() => new Closed()).to.throw(AccessError);
      expect(() => Closed.create({ seal: 1 })).to.throw(AccessError, 'seal');
    });

    it('starts a stack trace at the line that called the method', () => {
      expect(() => safe.put_weight('heavy'))
        .to.throw()
        .with.property('stack')
        .that.satisfies((stack) => stack.split('\n')[1].includes('generated-methods.spec.ts'));
    });
  });
}

eachStorage('slots', (make) => {
  it("go to fields in declaration order, a parent's first", () => {
    const Parent = make({ ro: { a: { default: 'a' } }, rw: { b: { default: 'b' } } });
    const child = new (make({ extends: Parent, rw: { c: { default: 'c' } }, getters: { x: 0, y: 1, z: 2 } }))();
    expect([child.x(), child.y(), child.z()]).to.deep.equal(['a', 'b', 'c']);
  });

  it('follow `index`, which does not change the order of the fields', () => {
    const rw = { a: { default: 'a' }, b: { default: 'b', index: 0 }, c: { default: 'c', index: 5 } };
    const row = new (make({ rw, getters: { x: 0, y: 1, z: 5 } }))();
    expect([row.x(), row.y(), row.z()]).to.deep.equal(['b', 'a', 'c']);
    expect(JSON.stringify(row)).to.equal('{"a":"a","b":"b","c":"c"}');
  });

  it('cannot be shared by two fields', () => {
    expect(() => make({ rw: { a: { index: 1 }, b: { index: 1 } } })).to.throw(SchemaError, 'index');
    expect(() => make({ extends: make({ rw: ['a'] }), rw: { b: { index: 0 } } })).to.throw(SchemaError, 'index');
  });

  it('stay with a field that a subclass redeclares', () => {
    const Parent = make({ rw: ['a', 'b'], getters: { first: 0 } });
    expect(new (make({ extends: Parent, rw: { a: { default: 'again' } } }))().first()).to.equal('again');
  });

  it("carry their field's rule and access", () => {
    const row = new (make({ rw: { a: 'Int' }, ro: ['b'], setters: { setA: 0, setB: 1 } }))({ a: 1 });
    expect(() => row.setA('one')).to.throw(ValidationError);
    expect(() => row.setB('two')).to.throw(AccessError);
  });

  describe('that no field has', () => {
    const makeRow = () =>
      make({ rw: ['a'], accessors: { spare: 3 }, getters: { getSpare: 3 }, predicates: { hasSpare: 3 } });

    it('start as undefined, take anything, and are shared by their methods', () => {
      const Row = makeRow();
      const row = new Row();
      expect([row.spare(), row.hasSpare()]).to.deep.equal([undefined, false]);
      const value = [1];
      row.spare(value);
      expect(row.getSpare()).to.equal(value);
      expect(new Row().spare()).to.equal(undefined);
    });

    it('are state, under their number in brackets', () => {
      const Row = makeRow();
      const row = new Row();
      row.spare(9);
      expect(snapshot(row)).to.deep.equal({ a: '', '[3]': 9 });
      expect([clone(row).spare(), restore(Row, snapshot(row)).spare()]).to.deep.equal([9, 9]);
      expect(equals(row, new Row())).to.equal(false);
    });

    it('are not handed to a field that comes later', () => {
      const Row = make({ rw: ['a'], accessors: { spare: 1 } });
      const Child = make({ extends: Row, rw: { b: { default: 'b' } } });
      const child = new Child();
      child.spare(9);
      meta(Row).mkAccessors({ c: { default: 'c' } });
      expect([child.spare(), child.b, child.c]).to.deep.equal([9, 'b', 'c']);
    });

    it('are no way around the field that a subclass has at that number', () => {
      const Parent = make({ rw: ['a'] });
      const child = new (make({ extends: Parent, ro: { id: 'Int' } }))({ id: 1 });
      installAccessors(Parent, { setters: { setSpare: 1 } });
      expect(() => child.setSpare('anything')).to.throw(AccessError);
      expect(child.id).to.equal(1);
    });
  });
});
