import { expect } from 'chai';
import { makeClass, makeClasses, makeRole, meta } from 'makeclass';
import { expectDenied, expectIssues, expectMistake } from '../support/refusals.js';
import { eachStorage } from '../support/storages.js';
import { warningsOf } from '../support/warnings.js';

eachStorage('inherit', (make) => {
  const Server = make({ name: 'Server', rw: { port: { isa: 'Int', min: 1, max: 9000, default: 80 } } });
  const child = (port, parent = Server) => makeClass({ extends: parent, rw: { port } });

  it("keeps the parent's rule, but for the keys that it states", () => {
    const Secure = child({ inherit: true, default: 443, min: 400 });
    const server = new (child({ inherit: true, max: 500 }, Secure))();
    expect([server.port, new Server().port]).to.deep.equal([443, 80]);
    expectIssues(() => (server.port = 'junk'), 'type at port');
    for (const port of [399, 501]) expectIssues(() => (server.port = port), 'constraint at port');
    expect(meta(Secure).fields[0]).to.include({ type: 'Int', min: 400, max: 9000 });
  });

  it('takes a new type, and drops a key that is stated as undefined', () => {
    const Loose = child({ inherit: true, isa: 'Num', default: undefined });
    expect(new Loose({ port: 1.5 }).port).to.equal(1.5);
    expectIssues(() => new Loose(), 'required at port');
    expectIssues(() => new Loose({ port: 0.5 }), 'constraint at port');
  });

  it("keeps what the parent's type names meant, and its inline class", () => {
    const Parent = make({ types: { T: 'Int' }, rw: { a: 'T', b: { rw: { n: 'Int' } } } });
    const rw = { a: { inherit: true, default: 1 }, b: { inherit: true, optional: true } };
    const Child = makeClass({ extends: Parent, types: { T: 'Str' }, rw });
    const { b } = new Parent({ a: 1, b: { n: 1 } });
    expect(new Child({ b }).b).to.equal(b);
    expectIssues(() => new Child({ a: 'x' }), 'type at a');
  });

  it("keeps protection, which the parent's code still passes", () => {
    class Counter extends make({ rw: { n: { isa: 'Int', default: 0, protected: true } } }) {
      step() {
        return ++this.n;
      }
    }
    const counter = new (makeClass({ extends: Counter, rw: { n: { inherit: true, default: 5 } } }))();
    expect(counter.step()).to.equal(6);
    expectDenied(() => (counter.n = 0), 'protected', 'n');
  });

  it("keeps a role's rule, and a lazy field's builder", () => {
    const Sized = makeRole({
      types: { Size: { enum: ['s', 'm'] } },
      rw: { size: 'Size' },
      roLazy: { twice: (self) => self.size.repeat(2) },
    });
    const Shirt = make({
      with: [Sized],
      rw: { size: { inherit: true, default: 'm' } },
      rwLazy: { twice: { inherit: true } },
    });
    expect(new Shirt().twice).to.equal('mm');
    expectIssues(() => new Shirt({ size: 'x' }), 'constraint at size');
  });

  it('is a mistake with nothing to inherit, or with a default that the rule refuses', () => {
    expectMistake(() => make({ rw: { port: { inherit: true } } }), 'rw.port.inherit', 'no parent or role');
    expectMistake(() => child({ inherit: true, default: 0 }), 'rw.port.default', 'min 1');
  });

  it('is suggested once to a rule with no type that drops a type or protection', () => {
    const Guarded = make({ rw: { port: { protected: true } } });
    const warnings = warningsOf(() => [new (child({ default: 'x' }))(), child({}, Guarded)]);
    expect(warnings).to.have.length(2);
    expect(warnings[0]).to.match(/^rw\.port: .*its type Int; add inherit: true/);
    expect(warnings[1]).to.match(/drops its protection/);
  });

  it('is not suggested where nothing is dropped unawares', () => {
    const rules = ['Str', { enum: [1] }, { inherit: false }, { inherit: true }];
    expect(warningsOf(() => [rules.map((rule) => child(rule)), child({}, make({ rw: ['port'] }))])).to.deep.equal([]);
  });
});

describe('inherit in a document', () => {
  it("keeps the parent's rule", () => {
    const { B } = makeClasses({
      classes: { B: { extends: 'A', rw: { n: { inherit: true, default: 2 } } }, A: { rw: { n: 'Int' } } },
    });
    expect(new B().n).to.equal(2);
    expectIssues(() => new B({ n: 'x' }), 'type at n');
  });
});
