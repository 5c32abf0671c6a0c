import { expect } from 'chai';
import { AccessError, SchemaError, ValidationError } from 'makeclass';
import { eachStorage } from '../support/storages.js';

eachStorage('what Object::props offers', (make, storage) => {
  class Parcel extends make({
    name: 'Parcel',
    rw: [
      'sender',
      'note',
      { grams: { validation: /^\d+$/, default: 250 } },
      { postcode: { transform: (text) => text.toUpperCase() } },
      { stamp: { validation: /^[12](st|nd)$/ } },
      { names: ['depot', 'van'], default: 'unassigned', validation: /\w/, protected: true },
    ],
    accessors: { weigh: 'grams' },
  }) {
    route(depot) {
      this.depot = depot;
    }
  }

  it('declares plain names, rules and groups of names in one list', () => {
    expect(new Parcel({ grams: '900' }).toJSON()).to.deep.equal({
      sender: '',
      note: '',
      grams: '900',
      postcode: '',
      stamp: '',
      depot: 'unassigned',
      van: 'unassigned',
    });
  });

  it('reads and writes as a property and as a call', () => {
    const parcel = new Parcel();
    parcel.grams = 300;
    parcel.grams++;
    expect(parcel.weigh()).to.equal(301);
    parcel.weigh('40');
    expect(parcel.grams).to.equal('40');
  });

  it('refuses a bad value by every way in, and stores nothing', () => {
    const parcel = new Parcel();
    for (const write of [
      () => (parcel.grams = 'light'),
      () => parcel.weigh('light'),
      () => new Parcel({ grams: 'light' }),
    ]) {
      expect(write).to.throw(ValidationError, 'Parcel.grams');
    }
    expect(parcel.grams).to.equal(250);
  });

  it('goes back to the default on undefined', () => {
    const parcel = new Parcel({ grams: 1, note: 'fragile' });
    parcel.grams = undefined;
    if (storage === 'proxy') delete parcel.note;
    else parcel.note = undefined;
    expect([parcel.grams, parcel.note]).to.deep.equal([250, '']);
  });

  it('lets the empty string stand in, unchecked, but checks one that is assigned', () => {
    const parcel = new Parcel({ stamp: '1st' });
    expect(() => (parcel.stamp = '')).to.throw(ValidationError);
    parcel.stamp = undefined;
    expect(parcel.stamp).to.equal('');
  });

  it('checks a default when the class is made', () => {
    expect(() => make({ rw: { grams: { validation: /^\d+$/, default: 'light' } } })).to.throw(SchemaError, 'default');
  });

  it('honours a falsy default, and shares no default between instances', () => {
    const Crate = make({ rw: { dents: { default: 0 }, items: { default: [] } } });
    new Crate().items.push('vase');
    expect(new Crate().toJSON()).to.deep.equal({ dents: 0, items: [] });
  });

  it('rewrites a value on its way in', () => {
    expect(Object.assign(new Parcel(), { postcode: 'ab1 2cd' }).postcode).to.equal('AB1 2CD');
  });

  it('shows a validation the instance, and lets it word or throw its own error', () => {
    const validation = (load, self) => {
      if (load < 0) throw new RangeError('lighter than air');
      return load <= self.limit || 'the van would sag';
    };
    const van = new (make({ rw: { limit: { default: 10 }, load: { validation } } }))({ load: 10 });
    expect(() => (van.load = 11)).to.throw(ValidationError, 'the van would sag');
    expect(() => (van.load = -1)).to.throw(RangeError, 'lighter than air');
  });

  it('lets only the class and its subclasses set a protected property', () => {
    class Express extends Parcel {
      load(van) {
        this.van = van;
      }
    }
    const parcel = new Express();
    parcel.route('north');
    parcel.load('v2');
    expect(() => (parcel.depot = 'south')).to.throw(AccessError);
    expect([parcel.depot, parcel.van]).to.deep.equal(['north', 'v2']);
  });
});
