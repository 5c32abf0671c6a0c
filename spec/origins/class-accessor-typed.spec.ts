import { expect } from 'chai';
import { AccessError, makeRole, SchemaError, ValidationError } from 'makeclass';
import sinon from 'sinon';
import { eachStorage } from '../support/storages.js';

eachStorage('what Class::Accessor::Typed offers', (make) => {
  class Ticket extends make({
    name: 'Ticket',
    rw: { seat: { isa: 'Str', default: 'any' }, meal: { isa: 'Str', optional: true } },
    ro: { route: 'Str', coach: 'Int' },
    wo: { card: 'Int' },
    rwLazy: { heading: 'Str' },
    roLazy: { fare: { isa: 'Int', builder: 'lookUpFare' } },
  }) {
    _build_heading() {
      return `Coach ${this.coach}`;
    }
    lookUpFare() {
      return this.route === 'scenic' ? 'priceless' : 30;
    }
  }
  const init = { route: 'coast', coach: 4, card: 1111 };

  it('has five sections, with a type name or a rule for each field', () => {
    const ticket = new Ticket(init);
    expect([ticket.seat, ticket.meal, ticket.route, ticket.heading, ticket.fare]).to.deep.equal([
      'any',
      undefined,
      'coast',
      'Coach 4',
      30,
    ]);
  });

  it('requires each typed field that has no default and is not optional', () => {
    const { issues } = Ticket.decode({}).left;
    expect(issues.map(({ path, code }) => `${path[0]} ${code}`)).to.deep.equal([
      'route required',
      'coach required',
      'card required',
    ]);
  });

  it('checks the constructor, each write and each builder', () => {
    expect(() => new Ticket({ ...init, coach: 'D' })).to.throw(ValidationError, 'Ticket.coach');
    for (const field of ['seat', 'card', 'heading']) {
      expect(() => (new Ticket(init)[field] = [])).to.throw(ValidationError, field);
    }
    expect(() => new Ticket({ ...init, route: 'scenic' }).fare).to.throw(ValidationError, 'Ticket.fare');
  });

  it('tells read-only from write-only in its errors', () => {
    const ticket = new Ticket(init);
    expect(() => (ticket.route = 'inland')).to.throw(AccessError, 'read-only');
    expect(() => (ticket.fare = 1)).to.throw(AccessError, 'read-only');
    expect(() => ticket.card).to.throw(AccessError, 'write-only');
  });

  it('takes digits for an Int only with `coerce`', () => {
    expect(() => new Ticket({ ...init, coach: '12' })).to.throw(ValidationError);
    expect(new (make({ coerce: true, ro: { coach: 'Int' } }))({ coach: '12' }).coach).to.equal(12);
  });

  it('reads parameterised type names', () => {
    const Train = make({ rw: { coaches: 'ArrayRef[HashRef[Maybe[Int | Bool]]]' } });
    expect(new Train({ coaches: [{ a: 1, b: null, c: true }] }).coaches).to.have.length(1);
    expect(() => new Train({ coaches: [{ a: 'one' }] })).to.throw(ValidationError, 'coaches[0].a');
  });

  it('asks for a role with `does`', () => {
    const Payable = makeRole({ name: 'Payable' });
    const Booking = make({ ro: { means: { does: Payable } } });
    expect(Booking.decode({ means: new (make({ with: [Payable] }))() })._tag).to.equal('Right');
    expect(() => new Booking({ means: new Ticket(init) })).to.throw(ValidationError, 'Payable');
  });

  it('keeps `default` for eager fields and `builder` for lazy ones', () => {
    expect(() => make({ rwLazy: { fare: { default: 1 } } })).to.throw(SchemaError, 'default');
    expect(() => make({ rw: { fare: { builder: 'lookUp' } } })).to.throw(SchemaError, 'builder');
  });

  it('leaves construction to the class with `new: false`', () => {
    class Pass extends make({ new: false, ro: { days: 'Int' } }) {
      static weekly() {
        return new Pass({ days: 7 });
      }
    }
    expect(Pass.weekly().days).to.equal(7);
    expect(() => new Pass({ days: 7 })).to.throw(AccessError);
  });

  it("warns of an unknown key, and drops it, with `unknown: 'warn'`", () => {
    const warn = sinon.stub(console, 'warn');
    try {
      const Stub = make({ unknown: 'warn', rw: ['seat'] });
      expect([new Stub({ sofa: 1 }).sofa, new Stub({ sofa: 2 }).sofa]).to.deep.equal([undefined, undefined]);
    } finally {
      warn.restore();
    }
    expect(warn.args.map(([message]) => message.includes('sofa'))).to.deep.equal([true]);
  });
});
