import { expect } from 'chai';
import { AccessError, does, makeRole, meta, SchemaError, ValidationError } from 'makeclass';
import { eachStorage } from '../support/storages.js';

const Counted = makeRole({
  name: 'Counted',
  rw: { hits: { isa: 'Int', default: 0, protected: true }, marks: { isa: 'Str[]', default: [] } },
  methods: {
    hit() {
      return ++this.hits;
    },
  },
});
const Titled = makeRole({
  name: 'Titled',
  requires: ['title'],
  roLazy: { slug: (self) => self.title().toLowerCase() },
});

describe('makeRole', () => {
  it('finds a mistake at once, and names the role', () => {
    expect(() => makeRole({ name: 'Aged', rw: { age: 'Itn' } })).to.throw(SchemaError, /Aged.*Int/);
    expect(() => makeRole({ require: ['a'] })).to.throw(SchemaError, 'requires');
    expect(() => makeRole({ methods: { a: 1 } })).to.throw(SchemaError, 'methods.a');
  });
});

eachStorage('a role', (make) => {
  it('gives its fields and methods to each class that takes it in', () => {
    const [page, song] = [new (make({ with: [Counted] }))(), new (make({ rw: ['key', 'mode'], with: [Counted] }))()];
    page.hit();
    page.marks.push('a');
    expect([page.hit(), song.hit(), song.marks]).to.deep.equal([2, 1, []]);
  });

  it('brings its rules and access, and its methods count as own code', () => {
    const page = new (make({ name: 'Page', with: [Counted] }))();
    expect(() => page.marks.push(1)).to.throw(ValidationError, 'Page.marks[0]');
    expect(() => (page.hits = 5)).to.throw(AccessError);
    expect(page.hit()).to.equal(1);
  });

  it('grants nothing over another class that has the same role', () => {
    const Meddling = makeRole({ with: [Counted], methods: { meddle: (other) => (other.hits = 9) } });
    const [one, other] = [new (make({ with: [Meddling] }))(), new (make({ with: [Meddling] }))()];
    expect(() => one.meddle(other)).to.throw(AccessError);
  });

  it('brings its invariants and reads its own types', () => {
    const Ranged = makeRole({
      types: { Level: { isa: 'Int', min: 0 } },
      rw: { low: 'Level', high: 'Level' },
      invariants: { 'low is not above high': (self) => self.low <= self.high },
    });
    const range = new (make({ with: [Ranged], types: { Level: 'Str' } }))({ low: 1, high: 2 });
    expect(() => (range.low = 3)).to.throw(ValidationError, 'low is not above high');
    expect(() => (range.low = -1)).to.throw(ValidationError, 'low');
  });

  it('is seen by `does`, on instances, classes and subclasses', () => {
    const Page = make({ with: [Counted] });
    const Child = make({ extends: class extends Page {} });
    expect([Page, new Page(), Child, new Child()].map((value) => does(value, Counted))).to.deep.equal([
      true,
      true,
      true,
      true,
    ]);
    expect(does(new Page(), Titled)).to.equal(false);
  });

  it('is not done by a look-alike, a parent or a primitive', () => {
    const Parent = make({});
    make({ extends: Parent, with: [Counted] });
    for (const value of [{ hits: 0, marks: [], hit() {} }, new Parent(), Object.create(null), null, undefined, 5]) {
      expect(does(value, Counted)).to.equal(false);
    }
  });

  it('can take in other roles, and a shared one is no conflict', () => {
    const [Left, Right] = [makeRole({ with: [Counted] }), makeRole({ with: [Counted] })];
    const page = new (make({ with: [Left, Right, Counted] }))();
    expect([page.hit(), does(page, Left), does(page, Counted)]).to.deep.equal([1, true, true]);
  });

  it('may be taken in again by a subclass', () => {
    const page = new (make({ extends: make({ with: [Counted] }), with: [Counted] }))();
    expect([page.hit(), namesOfFields(page)]).to.deep.equal([1, ['hits', 'marks']]);
  });

  describe('that supplies the same name as another', () => {
    const Boxer = makeRole({ name: 'Boxer', methods: { hit: () => 'punch' } });
    const Charted = makeRole({ name: 'Charted', rw: ['hits'] });

    it('is a SchemaError that names both', () => {
      expect(() => make({ with: [Counted, Boxer] })).to.throw(SchemaError, /Counted.*Boxer.*hit/);
      expect(() => make({ with: [Counted, Charted] })).to.throw(SchemaError, /Counted.*Charted.*hits/);
      expect(() => make({ with: [Boxer, makeRole({ rw: ['hit'] })] })).to.throw(SchemaError, 'hit');
    });

    it('is settled by the schema supplying it too', () => {
      const Both = make({
        with: [Counted, Boxer, Charted],
        rw: { hits: { default: 'mine' } },
        methods: { hit: () => 'mine' },
      });
      expect([new Both().hit(), new Both().hits]).to.deep.equal(['mine', 'mine']);
    });

    it('is settled by a generated method too', () => {
      expect(new (make({ with: [Counted, Boxer], getters: { hit: 'hits' } }))().hit()).to.equal(0);
    });
  });

  it("overrides a parent's method, and yields to the class body, which can call super", () => {
    class Page extends make({ extends: make({ methods: { hit: () => 'parent' } }), with: [Counted] }) {
      hit() {
        return super.hit() * 10;
      }
    }
    expect(new Page().hit()).to.equal(10);
  });

  it('finds a required method in the class body, a parent, `methods`, a generated method or another role', () => {
    const methods = { title: () => 'Dune' };
    const classes = [
      class extends make({ with: [Titled] }) {
        title() {
          return 'Dune';
        }
      },
      make({ extends: make({ methods }), with: [Titled] }),
      make({ with: [Titled], methods }),
      make({ with: [Titled], rw: { heading: { default: 'Dune' } }, getters: { title: 'heading' } }),
      make({ with: [Titled, makeRole({ methods })] }),
    ];
    for (const Book of classes) expect(new Book().slug).to.equal('dune');
  });

  it('refuses every construction while a required method is missing', () => {
    const Book = make({ name: 'Book', with: [makeRole({ with: [Titled] })] });
    class Novel extends Book {
      title() {
        return 'Dune';
      }
    }
    expect(new Novel().slug).to.equal('dune');
    expect(() => new Book()).to.throw(SchemaError, /Titled.*title|title.*Titled/);
    expect(() => new Book()).to.throw(SchemaError);
    expect(() => new (class extends Book {})()).to.throw(SchemaError);
  });

  it('must be a role', () => {
    expect(() => make({ with: [{ name: 'Counted' }] }))
      .to.throw(SchemaError)
      .with.deep.property('path', ['with', 0]);
  });

  it('can be demanded of a value, by `does`, by `isa` or by a name in `types`', () => {
    const page = new (make({ with: [Counted] }))();
    for (const rule of [{ does: Counted }, Counted, 'Countable']) {
      const Shelf = make({ types: { Countable: Counted }, rw: { item: rule } });
      expect(new Shelf({ item: page }).item).to.equal(page);
      expect(() => new Shelf({ item: { hit() {} } })).to.throw(ValidationError, 'Counted');
      expect(() => new Shelf({ item: page.constructor })).to.throw(ValidationError, 'Counted');
    }
  });
});

function namesOfFields(instance) {
  return meta(instance.constructor).fields.map(({ name }) => name);
}
