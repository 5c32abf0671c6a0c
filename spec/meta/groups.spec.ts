import { expect } from 'chai';
import {
  AccessError,
  clone,
  equals,
  has,
  meta,
  reset,
  SchemaError,
  snapshot,
  update,
  ValidationError,
  watch,
} from 'makeclass';
import { expectIssues } from '../support/refusals.js';
import { eachStorage } from '../support/storages.js';

eachStorage('a custom group', (make, storage) => {
  const makeRow = () =>
    class Row extends make({
      name: 'Row',
      rw: {
        table: { isa: 'Str', default: 'birds' },
        species: { isa: 'Str', group: 'column', transform: (text) => text.trim() },
        count: { isa: 'Int', min: 0, group: 'column', field: 'n_seen' },
        checked: { isa: 'Bool', group: 'column', protected: true },
      },
      ro: { id: { isa: 'Int', group: 'column' } },
      wo: { site: { isa: 'Str', group: 'column' } },
    }) {
      cells = new Map();
      calls = [];
      get_column(field) {
        this.calls.push(['get', field]);
        return this.cells.get(field);
      }
      set_column(field, value) {
        this.calls.push(['set', field, value]);
        this.cells.set(field, value);
      }
      check() {
        this.checked = true;
      }
      isAt(site) {
        return this.site === site;
      }
    };
  let Row;
  let row;
  beforeEach(() => {
    Row = makeRow();
    row = new Row();
  });

  it('reads through get_<group>, every time', () => {
    row.cells.set('species', 'wren');
    expect(row.species).to.equal('wren');
    row.cells.set('species', 'rook');
    expect(row.species).to.equal('rook');
  });

  it('writes through set_<group>, once, with the checked and transformed value', () => {
    row.species = ' wren ';
    expect(row.calls.filter(([kind]) => kind === 'set')).to.deep.equal([['set', 'species', 'wren']]);
  });

  it('gives the handlers `field` in place of the name', () => {
    row.count = 3;
    row.count += 1;
    expect([...row.cells]).to.deep.equal([['n_seen', 4]]);
  });

  it('never shows a refused value to the handler', () => {
    expect(() => (row.count = 'many')).to.throw(ValidationError, 'Row.count');
    expect(() => (row.count = -1)).to.throw(ValidationError, 'Row.count');
    expect(row.cells.size).to.equal(0);
  });

  it('looks the handlers up at each call', () => {
    row.species = 'wren';
    Row.prototype.get_column = (field) => `no ${field}`;
    expect(row.species).to.equal('no species');
  });

  it("uses a subclass's handlers, which can call super", () => {
    class LoudRow extends Row {
      get_column(field) {
        return super.get_column(field)?.toUpperCase();
      }
    }
    const loud = new LoudRow();
    loud.species = 'wren';
    expect(loud.species).to.equal('WREN');
  });

  it("lets a handler's error through", () => {
    const failure = new RangeError('the table is locked');
    Row.prototype.set_column = () => {
      throw failure;
    };
    expect(() => (row.species = 'wren')).to.throw(failure);
  });

  it('obeys ro, wo and protected', () => {
    row.cells.set('id', 7);
    row.site = 'marsh';
    expect(() => (row.id = 8))
      .to.throw(AccessError)
      .with.property('code', 'read-only');
    expect(() => row.site)
      .to.throw(AccessError)
      .with.property('code', 'write-only');
    expect(() => (row.checked = true))
      .to.throw(AccessError)
      .with.property('code', 'protected');
    expect([row.id, row.isAt('marsh'), row.checked]).to.deep.equal([7, true, undefined]);
    row.check();
    expect(row.checked).to.equal(true);
  });

  it('resets a field by handing undefined to the setter', () => {
    row.species = 'wren';
    expect(has(row, 'species')).to.equal(true);
    reset(row, 'species');
    expect(row.calls).to.deep.include(['set', 'species', undefined]);
    expect(has(row, 'species')).to.equal(false);
  });

  it('never makes a field required, and calls no handler while constructing', () => {
    expect(row.calls).to.deep.equal([]);
    expect(meta(Row).fields.filter(({ required }) => required)).to.deep.equal([]);
  });

  it('refuses the field as a constructor key, and says why', () => {
    expect(() => new Row({ species: 'wren' })).to.throw(ValidationError, /Row\.species.*(group|set_column)/);
    expect(Row.decode({ species: 'wren' })._tag).to.equal('Left');
  });

  it('refuses a default', () => {
    expect(() => make({ rw: { species: { group: 'column', default: 'wren' } } })).to.throw(SchemaError, 'default');
  });

  it('keeps its fields out of keys and state', () => {
    row.species = 'wren';
    expect(Object.keys(row)).to.not.include('species');
    if (storage === 'proxy') expect(Object.keys(row)).to.include('table');
    expect(snapshot(row, { writeOnly: true })).to.deep.equal({ table: 'birds' });
    expect(equals(row, new Row())).to.equal(true);
    expect(clone(row).species).to.equal(undefined);
  });

  it('leaves the old value when an invariant refuses the write', () => {
    meta(Row).extend({ invariants: { 'at most a flock': (self) => !self.cells || !(self.count > 50) } });
    row.count = 5;
    expect(() => (row.count = 51)).to.throw(ValidationError, 'at most a flock');
    expect(row.count).to.equal(5);
  });

  it('takes part in all or none of an update', () => {
    row.species = 'wren';
    expect(() => update(row, { species: 'rook', count: 'many' })).to.throw(ValidationError);
    expect(row.species).to.equal('wren');
  });

  it('refuses a write to a frozen instance', () => {
    Object.freeze(row);
    expect(() => (row.species = 'wren')).to.throw(TypeError);
    expect(row.cells.size).to.equal(0);
  });

  it('names the handler that is missing', () => {
    const bare = new (make({ name: 'Bare', rw: { size: { group: 'cell' } } }))();
    expect(() => bare.size).to.throw(TypeError, /Bare.*get_cell/);
    expect(() => (bare.size = 1)).to.throw(TypeError, /Bare.*set_cell/);
  });

  it('takes handlers from `methods`, and they can store through set_simple', () => {
    const Gauge = make({
      rw: { kelvin: { isa: 'Num', min: 0, default: 273 }, celsius: { isa: 'Num', group: 'shifted', field: 'kelvin' } },
      methods: {
        get_shifted(field) {
          return this.get_simple(field) - 273;
        },
        set_shifted(field, value) {
          this.set_simple(field, value + 273);
        },
      },
    });
    const gauge = new Gauge();
    gauge.celsius = 20;
    expect(() => (gauge.celsius = -300)).to.throw(ValidationError, 'kelvin');
    expect([gauge.celsius, gauge.kelvin]).to.deep.equal([20, 293]);
  });
});

eachStorage('the simple group', (make) => {
  class Tent extends make({
    name: 'Tent',
    rw: {
      berths: { isa: 'Int', group: 'simple' },
      brand: { isa: 'Str', group: 'simple', default: 'own', transform: (text) => `${text}!` },
      shade: { isa: 'Str', group: 'simple', field: 'colour' },
      pegs: { isa: 'Int[]', default: [] },
      rented: { isa: 'Bool', default: false, protected: true },
    },
    ro: { serial: { isa: 'Int', group: 'simple' } },
    wo: { code: { isa: 'Str', group: 'simple' } },
  }) {
    rent() {
      return this.set_simple('rented', true);
    }
    opensWith(code) {
      return this.get_simple('code') === code;
    }
  }

  it('keeps the value in the instance, as state', () => {
    const tent = new Tent({ berths: 2 });
    tent.berths++;
    expect(snapshot(tent)).to.include({ berths: 3 });
    expect(clone(tent).berths).to.equal(3);
  });

  it('starts a field that has no default as undefined', () => {
    expect(new Tent().berths).to.equal(undefined);
    expect(new (make({ rw: { note: { group: 'simple' } } }))().note).to.equal(undefined);
  });

  it('reads and writes any field with get_simple and set_simple', () => {
    const tent = new Tent();
    expect(tent.set_simple('berths', 4)).to.equal(4);
    expect([tent.get_simple('berths'), tent.berths]).to.deep.equal([4, 4]);
    tent.set_simple('pegs', [1]);
    expect(tent.get_simple('pegs')).to.equal(tent.pegs);
  });

  it('transforms once, by either way in', () => {
    const tent = new Tent();
    tent.brand = 'Fell';
    expect(tent.brand).to.equal('Fell!');
    expect(tent.set_simple('brand', 'Moor')).to.equal('Moor!');
  });

  it('knows a field by its `field` name', () => {
    const tent = new Tent();
    tent.shade = 'green';
    expect(tent.get_simple('colour')).to.equal('green');
    tent.set_simple('colour', 'red');
    expect(tent.shade).to.equal('red');
    expect(() => tent.set_simple('colour', 1)).to.throw(ValidationError);
  });

  it("is no way around a field's type", () => {
    const tent = new Tent({ berths: 2 });
    expect(() => tent.set_simple('berths', 'two')).to.throw(ValidationError, 'Tent.berths');
    expect(() => tent.get_simple('pegs').push('bent')).to.throw(ValidationError, 'Tent.pegs[0]');
    expect([tent.berths, tent.pegs]).to.deep.equal([2, []]);
  });

  it('is no way around ro, wo or protected', () => {
    const tent = new Tent({ serial: 1, code: '1234' });
    expect(() => tent.set_simple('serial', 2))
      .to.throw(AccessError)
      .with.property('code', 'read-only');
    expect(() => tent.get_simple('code'))
      .to.throw(AccessError)
      .with.property('code', 'write-only');
    expect(() => tent.set_simple('rented', true))
      .to.throw(AccessError)
      .with.property('code', 'protected');
    expect(tent.set_simple('code', '4321')).to.equal(undefined);
    expect([tent.serial, tent.rented]).to.deep.equal([1, false]);
  });

  it("serves the class's own code as a property does", () => {
    const tent = new Tent({ code: '1234' });
    expect([tent.rent(), tent.opensWith('1234')]).to.deep.equal([true, true]);
  });

  it('keeps a value under a name that is no field, outside the state', () => {
    const tent = new Tent();
    expect([tent.set_simple('pitch', 9), tent.get_simple('pitch'), tent.pitch]).to.deep.equal([9, 9, undefined]);
    expect(equals(tent, new Tent())).to.equal(true);
  });

  describe('with its handlers overridden', () => {
    let log;
    class LoggedTent extends Tent {
      get_simple(field) {
        log.push(`get ${field}`);
        return super.get_simple(field);
      }
      set_simple(field, value) {
        log.push(`set ${field}`);
        return super.set_simple(field, value);
      }
    }
    beforeEach(() => (log = []));

    it('goes through the override, even after the parent has been used', () => {
      expect(new Tent({ berths: 1 }).berths).to.equal(1);
      const tent = new LoggedTent();
      tent.berths = 2;
      tent.shade = 'green';
      expect(tent.berths).to.equal(2);
      expect(log).to.include.members(['set berths', 'set colour', 'get berths']);
    });

    it('still transforms once', () => {
      const tent = new LoggedTent();
      tent.brand = 'Fell';
      expect(tent.brand).to.equal('Fell!');
    });

    it('leaves the fields outside the group alone', () => {
      const tent = new LoggedTent();
      tent.pegs = [1];
      expect(tent.pegs).to.deep.equal([1]);
      expect(log.join()).to.not.include('pegs');
    });

    it('checks access before the override runs', () => {
      const tent = new LoggedTent({ serial: 1, code: '1234' });
      log = [];
      expect(() => (tent.serial = 2)).to.throw(AccessError);
      expect(() => tent.code).to.throw(AccessError);
      expect(log).to.deep.equal([]);
    });

    it('checks what the override passes to super', () => {
      class Careless extends Tent {
        set_simple(field, value) {
          return super.set_simple(field, String(value));
        }
      }
      const tent = new Careless();
      expect(() => (tent.berths = 2)).to.throw(ValidationError);
      expect(tent.berths).to.equal(undefined);
    });
  });
});

eachStorage("a group's write", (make) => {
  class Stored extends make({ rw: { size: { isa: 'Int', group: 'column' }, rank: { isa: 'Int', default: 0 } } }) {
    get_column(field) {
      return this.get_simple(field);
    }
    set_column(field, value) {
      this.set_simple(field, value);
    }
  }

  it('stays undone when the change around a refused one is refused too', () => {
    const row = Object.assign(new Stored(), { size: 1 });
    const validation = () => {
      expectIssues(() => update(row, { size: 2, rank: 'x' }), 'type at rank');
      return false;
    };
    const outer = new (make({ rw: { value: { optional: true, validation } } }))();
    expectIssues(() => (outer.value = 1), 'constraint at value');
    expect(row.size).to.equal(1);
  });

  it('reaches an inherited value of a frozen class', () => {
    const Frozen = Object.freeze(make({ rw: { size: { isa: 'Int', group: 'inherited', default: 1 } } }));
    Frozen.size = 2;
    expect(new Frozen().size).to.equal(2);
  });

  it('is checked again if the handler has changed the object', () => {
    class Spoiling extends make({ rw: { sizes: { isa: 'Int[]', group: 'simple' } } }) {
      set_simple(field, value) {
        value.push('x');
        return super.set_simple(field, value);
      }
    }
    expectIssues(() => (new Spoiling().sizes = [1]), 'type at sizes.1');
  });

  it('is announced once when a custom handler stores it with set_simple', () => {
    const [row, values] = [new Stored(), [] as unknown[]];
    watch(row, ({ value }) => values.push(value));
    row.size = 1;
    expect(values).to.deep.equal([1]);
  });

  it('is given back to the handler when the rest of an update is refused', () => {
    class Row extends make({ rw: { size: { isa: 'Int', group: 'column' }, rank: { isa: 'Int', default: 0 } } }) {
      cells = { size: 1 };
      get_column(field) {
        return this.cells[field];
      }
      set_column(field, value) {
        this.cells[field] = value;
      }
    }
    const row = new Row();
    expectIssues(() => update(row, { size: 2, rank: 'x' }), 'type at rank');
    expect(row.size).to.equal(1);
  });
});
