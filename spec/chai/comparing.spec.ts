import { AssertionError, expect, use } from 'chai';
import makeclassChai from 'makeclass/chai';
import { contentsFor } from '../support/contents.js';
import { thrown } from '../support/refusals.js';
import { eachStorage } from '../support/storages.js';

use(makeclassChai);

// A plugin cannot be taken out again, so this is a second chai.
const bare = await import(`${import.meta.resolve('chai')}?bare`);

eachStorage('chai without the plugin', (make) => {
  const Box = make({ name: 'Box', rw: { value: 'Any' } });

  it('is without it', () => {
    expect('refuseWrite' in bare.Assertion.prototype).to.equal(false);
  });

  for (const [name, valueOf] of Object.entries(contentsFor(make))) {
    it(`tells apart what differs in ${name}`, () => {
      const box = (n) => new Box({ value: valueOf(n) });
      bare.expect(box(1)).to.deep.equal(box(1)).and.not.to.deep.equal(box(2));
      bare.expect(box(1).value).to.deep.equal(valueOf(1)).and.not.to.deep.equal(valueOf(2));
      bare
        .expect([box(1)])
        .to.deep.include(box(1))
        .and.not.to.deep.include(box(2));
      bare
        .expect(box(1))
        .to.deep.include({ value: valueOf(1) })
        .and.not.to.deep.include({ value: valueOf(2) });
    });
  }

  it('finds members and subsets', () => {
    const box = new Box({ value: { set: new Set([1]), map: new Map([['a', 1]]), list: [1, 2] } });
    bare.expect(box.value.set).to.include(1).and.not.to.include(2);
    bare.expect(box.value.map).to.have.keys('a');
    bare
      .expect(box)
      .to.containSubset({ value: { list: [2] } })
      .and.not.to.containSubset({ value: { list: [3] } });
  });

  it('shows the difference', () => {
    const { message } = thrown(bare.AssertionError, () =>
      bare.expect(new Box({ value: 1 })).to.deep.equal(new Box({ value: 2 })),
    );
    expect(message).to.match(/value: 1.*value: 2/);
  });
});

eachStorage('include and containSubset with the plugin', (make) => {
  const Box = make({ name: 'Box', rw: { value: 'Any' }, roLazy: { label: () => 'built' } });

  for (const [name, valueOf] of Object.entries(contentsFor(make))) {
    it(`tell apart what differs in ${name}`, () => {
      const box = (n) => new Box({ value: valueOf(n) });
      for (const expected of [box, (n) => Object.freeze(box(n)), (n) => ({ value: valueOf(n) })]) {
        expect(box(1)).to.deep.include(expected(1)).and.to.containSubset(expected(1));
        thrown(AssertionError, () => expect(box(1)).to.deep.include(expected(2)));
        thrown(AssertionError, () => expect(box(1)).to.containSubset(expected(2)));
        expect({ boxes: [box(1)] }).not.to.containSubset({ boxes: [expected(2)] });
      }
    });
  }

  it('take part of a Set or a Map for a subset', () => {
    const { value } = new Box({ value: { set: new Set([1, 2]), map: new Map(Object.entries({ a: 1, b: 2 })) } });
    expect(value).to.containSubset({ set: new Set([2]), map: new Map([['b', 2]]) });
    expect(value).not.to.containSubset({ map: new Map([['b', 1]]) });
    expect(value).not.to.containSubset({ set: [1] });
  });

  it('keep what chai means by them', () => {
    const box = new Box({ value: [1, 2] });
    expect(box).to.containSubset({ label: 'built', value: (list) => list.length === 2 });
    expect(box)
      .to.include(box)
      .and.not.to.include(new Box({ value: [1, 2] }));
    expect(new Set([box])).to.include(box);
    expect([box])
      .to.include.members([box])
      .and.not.to.include(new Box({ value: [1, 2] }));
    expect({ a: 1, b: 2 }).to.containSubset({ a: 1 });
  });
});
