import { expect } from 'chai';
import {
  AccessError,
  clone,
  does,
  equals,
  Installer,
  makeRole,
  meta,
  SchemaError,
  snapshot,
  ValidationError,
  watch,
} from 'makeclass';
import { eachStorage } from '../support/storages.js';

const namesOf = (list) => list.map(({ name }) => name);

eachStorage('meta', (make) => {
  let Boat;
  beforeEach(() => {
    Boat = make({
      name: 'Boat',
      ro: { hull: { isa: 'Str', purpose: 'The hull number.', default: 'h1' } },
      rw: { crew: { isa: 'Str[]', default: [], max: 4 } },
    });
  });

  it('is an Installer for the class', () => {
    expect(meta(Boat)).to.be.instanceOf(Installer).and.include({ target: Boat, name: 'Boat' });
  });

  it("gives a named subclass's own name", () => {
    expect(meta(class Dinghy extends Boat {}).name).to.equal('Dinghy');
  });

  it('refuses what is no made class', () => {
    for (const value of [Map, new Boat(), undefined]) expect(() => meta(value)).to.throw(TypeError, 'makeClass');
  });

  it("describes each field, a parent's first, with the rest of its rule", () => {
    const { fields } = meta(make({ extends: Boat, wo: { key: 'Int' }, roLazy: { draught: 'Num' } }));
    expect(fields.map(({ name, access, type, lazy, required }) => [name, access, type, lazy, required])).to.deep.equal([
      ['hull', 'ro', 'Str', false, false],
      ['crew', 'rw', 'Str[]', false, false],
      ['key', 'wo', 'Int', false, true],
      ['draught', 'ro', 'Num', true, false],
    ]);
    expect(fields[0]).to.include({ purpose: 'The hull number.', default: 'h1' });
    expect(fields[1]).to.include({ max: 4 });
  });

  it("hides a write-only field's default", () => {
    expect(meta(make({ wo: { key: { default: 'secret' } } })).fields[0].default).to.equal(undefined);
  });

  it('gives descriptions that cannot change the class', () => {
    const [hull, crew] = meta(Boat).fields;
    Reflect.set(hull, 'access', 'rw');
    Reflect.set(crew.default, 0, 7);
    expect(() => (new Boat().hull = 'h2')).to.throw(AccessError);
    expect(new Boat().crew).to.deep.equal([]);
  });

  it('lists generated, given and installed methods', () => {
    meta(Boat)
      .extend({ getters: { getHull: 'hull' }, methods: { sail() {} } })
      .installAccessor({ name: 'moor', code() {} });
    expect(namesOf(meta(Boat).methods)).to.have.members(['getHull', 'sail', 'moor']);
  });

  it('lists ancestors, nearest first, without the class itself', () => {
    class Dinghy extends Boat {}
    const Racer = make({ extends: Dinghy });
    expect(meta(Racer).superPaths).to.deep.equal([Dinghy, Boat]);
    expect(meta(Boat).superPaths).to.deep.equal([]);
  });

  it("adds fields of each access from a section's items, in a chain", () => {
    const description = meta(Boat);
    const result = description
      .mkAccessors('a', { b: { isa: 'Int', default: 1 } }, { names: ['c', 'd'], default: 'x' })
      .mkRoAccessors('e')
      .mkWoAccessors('f')
      .mkLazyAccessors({ g: () => 'built' })
      .mkRoLazyAccessors({ h: (self) => self.b + 1 });
    expect(result).to.equal(description);
    const added = description.fields
      .slice(2)
      .map(({ name, access, lazy }) => `${name} ${access}${lazy ? ' lazy' : ''}`);
    expect(added).to.deep.equal(['a rw', 'b rw', 'c rw', 'd rw', 'e ro', 'f wo', 'g rw lazy', 'h ro lazy']);
    const boat = new Boat({ e: 'given', f: 'hidden' });
    expect([boat.a, boat.b, boat.d, boat.e, boat.g, boat.h]).to.deep.equal(['', 1, 'x', 'given', 'built', 2]);
    expect(() => (boat.b = 'one')).to.throw(ValidationError);
    for (const attempt of [() => (boat.e = 1), () => boat.f, () => (boat.h = 1)]) expect(attempt).to.throw(AccessError);
  });

  describe('with a group', () => {
    let Logged, boat;
    beforeEach(() => {
      Logged = class Logged extends Boat {
        log = {};
        get_entry(field) {
          return this.log[field];
        }
        set_entry(field, value) {
          this.log[field] = value;
        }
      };
      boat = new Logged();
    });

    it('adds fields from names and [accessor, field] pairs', () => {
      meta(Logged)
        .mkGroupAccessors('entry', 'wind', ['speed', 'knots'])
        .mkGroupRoAccessors('entry', ['lastSpeed', 'knots'])
        .mkGroupWoAccessors('entry', 'remark');
      Object.assign(boat, { wind: 'SW', speed: 6, remark: 'calm' });
      expect([boat.log, boat.lastSpeed]).to.deep.equal([{ wind: 'SW', knots: 6, remark: 'calm' }, 6]);
      expect(() => (boat.lastSpeed = 1))
        .to.throw(AccessError)
        .with.property('code', 'read-only');
      expect(() => boat.remark)
        .to.throw(AccessError)
        .with.property('code', 'write-only');
    });

    it('refuses a spec that is neither', () => {
      for (const spec of [5, [], ['a', 'b', 'c'], ['a', 5]]) {
        expect(() => meta(Logged).mkGroupAccessors('entry', spec)).to.throw(SchemaError);
      }
    });

    it('makes call-style functions, and installs nothing', () => {
      const description = meta(Logged);
      const both = description.makeGroupAccessor('entry', 'wind');
      const read = description.makeGroupRoAccessor('entry', 'wind');
      const write = description.makeGroupWoAccessor('entry', 'wind');
      both.call(boat, 'SW');
      expect(read.call(boat)).to.equal('SW');
      write.call(boat, 'NE');
      expect(() => read.call(boat, 'S'))
        .to.throw(AccessError)
        .with.property('code', 'read-only');
      expect(() => write.call(boat))
        .to.throw(AccessError)
        .with.property('code', 'write-only');
      expect(both.call(boat)).to.equal('NE');
      expect([namesOf(description.fields), description.methods, 'wind' in boat]).to.deep.equal([
        ['hull', 'crew'],
        [],
        false,
      ]);
    });

    it("makes functions that are no way around a field's rule or access", () => {
      meta(Logged).extend({
        rw: { owner: { default: 'club', protected: true }, depth: { isa: 'Num', group: 'entry' } },
        wo: ['key'],
      });
      const accessor = (field, group = 'simple') => meta(Logged).makeGroupAccessor(group, field).bind(boat);
      expect(() => accessor('crew')([1])).to.throw(ValidationError);
      expect(() => accessor('depth', 'entry')('deep')).to.throw(ValidationError);
      expect(() => accessor('hull')('h2'))
        .to.throw(AccessError)
        .with.property('code', 'read-only');
      expect(() => accessor('owner')('me'))
        .to.throw(AccessError)
        .with.property('code', 'protected');
      expect(() => accessor('key')())
        .to.throw(AccessError)
        .with.property('code', 'write-only');
    });

    it("adds no second name that is a way around a field's rule or access", () => {
      meta(Logged).mkGroupAccessors('simple', ['number', 'hull'], ['hands', 'crew']);
      boat.hands = ['cook'];
      expect([boat.number, boat.crew]).to.deep.equal(['h1', ['cook']]);
      expect(() => (boat.number = 'h2')).to.throw(AccessError);
      expect(() => (boat.hands = [1])).to.throw(ValidationError);
    });
  });

  it('extends a class with types, methods, invariants and roles', () => {
    const Insured = makeRole({ name: 'Insured', rw: { policy: { default: 'none' } } });
    meta(Boat).extend({
      with: [Insured],
      types: { Berths: { isa: 'Int', min: 1 } },
      rw: { berths: { isa: 'Berths', default: 1 } },
      methods: { horn: () => 'toot' },
      invariants: { 'a berth each': (self) => self.crew.length <= self.berths },
    });
    const boat = new Boat({ crew: ['cook'] });
    expect([boat.horn(), boat.policy, does(boat, Insured)]).to.deep.equal(['toot', 'none', true]);
    expect(() => boat.crew.push('mate')).to.throw(ValidationError, 'a berth each');
  });

  it("refuses to change a class's options", () => {
    expect(() => meta(Boat).extend({ storage: 'array' })).to.throw(SchemaError, 'storage');
  });

  it('adds nothing from a part with a mistake', () => {
    expect(() => meta(Boat).extend({ rw: ['flag'], getters: { getFlag: 'flg' } })).to.throw(SchemaError);
    expect(() => meta(Boat).mkAccessors('flag', { mast: { isa: 'Int', default: 'tall' } })).to.throw(SchemaError);
    expect(namesOf(meta(Boat).fields)).to.deep.equal(['hull', 'crew']);
    expect('flag' in new Boat()).to.equal(false);
  });

  it("refuses to declare one of the class's own fields again", () => {
    expect(() => meta(Boat).mkAccessors('hull')).to.throw(SchemaError, 'hull');
  });

  it('refuses a field named like a method of the class', () => {
    class Dinghy extends Boat {
      row() {}
    }
    expect(() => meta(Dinghy).mkAccessors('row')).to.throw(SchemaError, 'row');
  });

  it('redeclares an inherited field only before any instance exists', () => {
    const narrower = { crew: { isa: 'Str[]', default: [], max: 1 } };
    class Canoe extends Boat {}
    meta(Canoe).mkAccessors(narrower);
    expect(() => new Canoe({ crew: ['a', 'b'] })).to.throw(ValidationError);
    class Barge extends Boat {}
    const barge = new Barge({ crew: ['a', 'b'] });
    expect(() => meta(Barge).mkAccessors(narrower)).to.throw(SchemaError, 'crew');
    expect(barge.crew).to.have.length(2);
  });
});

eachStorage('a field added to a live class', (make, storage) => {
  let Plant, Tree, Oak, plant, oak;
  beforeEach(() => {
    Plant = make({ name: 'Plant', rw: { bed: { isa: 'Int', default: 1 } } });
    Tree = make({ name: 'Tree', extends: Plant, ro: { height: 'Num' }, getters: { second: 1 } });
    Oak = class Oak extends Tree {};
    plant = new Plant();
    oak = new Oak({ height: 12 });
  });

  it('reaches subclasses and instances that exist, with its default', () => {
    meta(Plant).mkAccessors({ water: { isa: 'Int', default: 5 } });
    expect([plant.water, oak.water, new Oak({ height: 1, water: 6 }).water]).to.deep.equal([5, 5, 6]);
    expect(namesOf(meta(Oak).fields)).to.include('water');
  });

  it('is checked on them', () => {
    meta(Plant).mkAccessors({ water: { isa: 'Int', default: 5 } });
    expect(() => (oak.water = 'lots')).to.throw(ValidationError, 'Oak.water');
    expect(oak.water).to.equal(5);
  });

  it("takes a fresh slot, so a subclass's values and numbers stay", () => {
    meta(Plant).mkAccessors('label');
    oak.label = 'old';
    expect([oak.height, oak.second(), oak.label]).to.deep.equal([12, 12, 'old']);
    expect(new Oak({ height: 3, label: 'young' }).second()).to.equal(3);
  });

  it('keeps fields apart when parent and subclass grow in turn', () => {
    meta(Oak).mkAccessors('a');
    meta(Plant).mkAccessors('b');
    meta(Tree).mkAccessors('c');
    meta(Plant).mkAccessors('d');
    Object.assign(oak, { a: 1, b: 2, c: 3, d: 4 });
    expect(snapshot(oak)).to.deep.equal({ bed: 1, height: 12, a: 1, b: 2, c: 3, d: 4 });
    expect(snapshot(plant)).to.deep.equal({ bed: 1, b: '', d: '' });
  });

  it('gives each old instance its own guarded default', () => {
    meta(Plant).mkAccessors({ pests: { isa: 'Str[]', default: [] }, tag: { default: (self) => `bed ${self.bed}` } });
    oak.pests.push('moth');
    expect(() => oak.pests.push(1)).to.throw(ValidationError);
    expect([oak.pests, plant.pests, plant.tag]).to.deep.equal([['moth'], [], 'bed 1']);
  });

  it('is part of the keys and state of an old instance that never touched it', () => {
    const others = [new Plant(), new Plant(), new Plant()];
    meta(Plant).mkAccessors({ water: { isa: 'Int', default: 5 } });
    expect(snapshot(plant)).to.deep.equal({ bed: 1, water: 5 });
    expect(equals(others[0], new Plant())).to.equal(true);
    expect(clone(others[1]).water).to.equal(5);
    if (storage === 'proxy') expect(Object.keys(others[2])).to.deep.equal(['bed', 'water']);
  });

  it('tells a watcher its default as the previous value', () => {
    const changes = [];
    watch(plant, (change) => changes.push(change));
    meta(Plant).mkAccessors({ water: { isa: 'Int', default: 5 } });
    plant.water = 6;
    expect(changes).to.deep.equal([{ path: ['water'], value: 6, previous: 5 }]);
  });

  it('may be lazy, and depend on an old field', () => {
    meta(Plant).mkRoLazyAccessors({ place: { builder: (self) => `bed ${self.bed}`, dependsOn: ['bed'] } });
    expect(oak.place).to.equal('bed 1');
    oak.bed = 2;
    expect(oak.place).to.equal('bed 2');
  });

  it('may depend on a nested instance that an old instance already holds', () => {
    const Garden = make({ rw: { plants: { isa: 'Plant[]' } }, types: { Plant } });
    const garden = new Garden({ plants: [plant] });
    meta(Garden).mkRoLazyAccessors({ first: { builder: (self) => self.plants[0].bed, dependsOn: ['plants'] } });
    expect(garden.first).to.equal(1);
    plant.bed = 2;
    expect(garden.first).to.equal(2);
  });

  it('may be inherited, on the classes too', () => {
    meta(Plant).mkGroupAccessors('inherited', 'soil');
    Plant.soil = 'clay';
    expect([Oak.soil, oak.soil]).to.deep.equal(['clay', 'clay']);
  });

  it('can be read, and not written, on a frozen instance', () => {
    Object.freeze(plant);
    meta(Plant).mkAccessors({ water: { isa: 'Int', default: 5 } });
    expect(() => (plant.water = 6)).to.throw(TypeError);
    expect([plant.water, Object.keys(plant).length <= 2]).to.deep.equal([5, true]);
  });

  it('takes over a kept key of its name, if the value passes', () => {
    const Open = make({ unknown: 'keep' });
    const [good, bad] = [new Open({ water: 2 }), new Open({ water: 'lots' })];
    meta(Open).mkAccessors({ water: { isa: 'Int', default: 5 } });
    expect([good.water, bad.water, snapshot(good)]).to.deep.equal([2, 5, { water: 2 }]);
  });

  it('may not be required', () => {
    expect(() => meta(Plant).mkAccessors({ water: 'Int' })).to.throw(SchemaError, /water.*(default|optional)/);
  });

  it("yields to a subclass's field of the same name", () => {
    meta(Plant).mkAccessors({ height: { default: 'low' } });
    expect([plant.height, oak.height]).to.deep.equal(['low', 12]);
    expect(() => (oak.height = 1)).to.throw(AccessError);
  });

  it('does not reach a parent or a sibling', () => {
    meta(Oak).mkAccessors('acorns');
    expect(['acorns' in oak, 'acorns' in plant, 'acorns' in new Tree({ height: 1 })]).to.deep.equal([
      true,
      false,
      false,
    ]);
  });
});
