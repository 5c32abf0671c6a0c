import { expect } from 'chai';
import { AccessError, BuildError, meta, SchemaError } from 'makeclass';
import { eachStorage } from '../support/storages.js';

eachStorage('what Class::Accessor::Lite::Lazy offers', (make) => {
  let built;
  class Essay extends make({
    name: 'Essay',
    rw: ['text'],
    rwLazy: ['words', 'typos', { opening: { builder: 'firstWord' }, size: (self) => self.words.length }],
    roLazy: ['grade'],
  }) {
    _build_words() {
      built.push('words');
      return this.text.split(' ');
    }
    _build_typos() {
      built.push('typos');
      return 0;
    }
    _build_grade() {
      return 'B';
    }
    firstWord() {
      return this.words[0];
    }
  }
  let essay;
  beforeEach(() => {
    built = [];
    essay = new Essay({ text: 'tides turn twice' });
  });

  it('finds a builder by convention, by name, or as a function', () => {
    expect([essay.grade, essay.opening, essay.size]).to.deep.equal(['B', 'tides', 3]);
  });

  it('builds on the first read only, even a falsy value', () => {
    expect(built).to.deep.equal([]);
    expect([essay.typos, essay.typos, built]).to.deep.equal([0, 0, ['typos']]);
  });

  it('builds nothing for a value that was given or assigned', () => {
    essay.typos = 2;
    expect([essay.typos, new Essay({ words: ['a'] }).opening, built]).to.deep.equal([2, 'a', []]);
  });

  it('refuses a write to a read-only lazy field', () => {
    expect(() => (essay.grade = 'A')).to.throw(AccessError, 'read-only');
  });

  it('takes a map of builders in place of a list', () => {
    const Poem = make({ rwLazy: { lines: { builder: 'count' }, metre: () => 'iambic' }, methods: { count: () => 14 } });
    expect([new Poem().lines, new Poem().metre]).to.deep.equal([14, 'iambic']);
  });

  it('reads a bare string as a type, and points to { builder }', () => {
    expect(() => make({ rwLazy: { lines: 'count' } })).to.throw(SchemaError, '{ builder }');
  });

  it('adds lazy fields to a class that exists', () => {
    class Draft extends Essay {
      _build_pages() {
        return 1;
      }
    }
    const draft = new Draft();
    meta(Draft)
      .mkLazyAccessors('pages')
      .mkRoLazyAccessors({ cost: (self) => self.pages * 5 }, 'reader');
    draft.pages += 1;
    expect(draft.cost).to.equal(10);
    expect(() => (draft.cost = 0)).to.throw(AccessError);
    expect(() => draft.reader).to.throw(BuildError, '_build_reader');
  });
});
