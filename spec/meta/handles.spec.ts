import { expect } from 'chai';
import { AccessError, makeRole, meta, SchemaError, ValidationError } from 'makeclass';
import { eachStorage } from '../support/storages.js';

class Motor {
  speed = 0;
  rev(by, times = 1) {
    return (this.speed += by * times);
  }
}

eachStorage('handles', (make) => {
  it('delegates a list of names, with the arguments, `this` and the result', () => {
    const drill = new (make({ ro: { motor: { isa: Motor, handles: ['rev'] } } }))({ motor: new Motor() });
    expect([drill.rev(2, 3), drill.motor.speed]).to.deep.equal([6, 6]);
  });

  it('delegates under other names from a map, to the value of the moment', () => {
    const drill = new (make({ rw: { motor: { isa: Motor, handles: { squeeze: 'rev' } } } }))({ motor: new Motor() });
    drill.squeeze(5);
    drill.motor = new Motor();
    expect([drill.squeeze(1), 'rev' in drill]).to.deep.equal([1, false]);
  });

  it('builds a lazy value', () => {
    expect(new (make({ roLazy: { motor: { builder: () => new Motor(), handles: ['rev'] } } }))().rev(2)).to.equal(2);
  });

  it('comes with a role, is inherited and is listed', () => {
    const Powered = makeRole({ ro: { motor: { default: () => new Motor(), handles: ['rev'] } } });
    const Drill = make({ extends: make({ with: [Powered] }) });
    expect([new Drill().rev(2), meta(Drill).methods.map(({ name }) => name)]).to.deep.equal([2, ['rev']]);
  });

  it('names the field and the method when there is nothing to call', () => {
    const Drill = make({ name: 'Drill', rw: { motor: { optional: true, handles: ['rev'] } } });
    expect(() => new Drill().rev()).to.throw(TypeError, /Drill.*motor/);
    expect(() => new Drill({ motor: {} }).rev()).to.throw(TypeError, /Drill.*rev/);
  });

  it('refuses a name that the schema already uses', () => {
    expect(() => make({ rw: { motor: { handles: ['size'] }, size: {} } })).to.throw(SchemaError, 'size');
    expect(() => make({ rw: { a: { handles: ['rev'] }, b: { handles: ['rev'] } } })).to.throw(SchemaError, 'rev');
  });

  describe('on a container', () => {
    const list = (add, rule) => ({ isa: 'Str[]', default: [], handles: { [add]: 'push' }, ...rule });
    class Box extends make({
      name: 'Box',
      rw: { bits: list('addBit'), seals: list('addSeal', { protected: true }) },
      ro: { labels: list('addLabel') },
      wo: { codes: { isa: 'Str[]', default: ['1234'], handles: { showCodes: 'join' } } },
    }) {
      seal() {
        this.addSeal('wax');
        return this.showCodes();
      }
    }

    it('is no way around the type', () => {
      const box = new Box();
      expect(box.addBit('flat')).to.equal(1);
      expect(() => box.addBit(6)).to.throw(ValidationError, 'Box.bits[1]');
      expect(box.bits).to.deep.equal(['flat']);
    });

    it('is no way around ro, wo or protected', () => {
      const box = new Box();
      expect(() => box.addLabel('a'))
        .to.throw(AccessError)
        .with.property('code', 'read-only');
      expect(() => box.showCodes())
        .to.throw(AccessError)
        .with.property('code', 'write-only');
      expect(() => box.addSeal('a'))
        .to.throw(AccessError)
        .with.property('code', 'protected');
      expect([box.labels, box.seals]).to.deep.equal([[], []]);
    });

    it("works for the class's own code", () => {
      const box = new Box();
      expect([box.seal(), box.seals]).to.deep.equal(['1234', ['wax']]);
    });
  });
});
