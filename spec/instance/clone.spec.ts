import { expect } from 'chai';
import { clone, equals } from 'makeclass';
import { rejection } from '../support/refusals.js';
import { eachStorage } from '../support/storages.js';

eachStorage('clone', (make) => {
  it("has its own copies of instances as a Map's keys", () => {
    const User = make({ rw: { name: 'Str' } });
    const Team = make({ rw: { scores: Map, lead: User } });
    const lead = new User({ name: 'Ada' });
    const team = new Team({ scores: new Map([[lead, 1]]), lead });
    team.scores.set(team, 2);
    const copy = clone(team);
    expect([copy.lead, copy, lead, team].map((key) => copy.scores.get(key))).to.deep.equal([
      1,
      2,
      undefined,
      undefined,
    ]);
    expect(equals(team, copy)).to.equal(true);
  });

  it('copies untyped data of any depth, and its cycles', () => {
    const Box = make({ rw: ['value'] });
    const end = {};
    let value = end;
    for (let level = 0; level < 20_000; level++) value = level % 2 ? [value] : { value };
    const box = new Box({ value });
    const copy = clone(box);
    expect(equals(box, copy)).to.equal(true);
    end.start = value;
    expect(equals(box, copy)).to.equal(false);
    const cyclic = clone(box).value;
    let at = cyclic;
    while (!at.start) at = at.value ?? at[0];
    expect([at === end, at.start === cyclic]).to.deep.equal([false, true]);
  });

  describe('of a pending async field', () => {
    const Feed = make({ rwLazy: { ids: { isa: 'Int[]', async: true, builder: () => Promise.resolve([0]) } } });

    it('gets its own copy of the value that was on its way', async () => {
      const feed = new Feed({ ids: Promise.resolve([1]) });
      const copy = clone(feed);
      (await copy.ids).push(2);
      expect([await feed.ids, await copy.ids]).to.deep.equal([[1], [1, 2]]);
    });

    it('builds for itself what the original is building', async () => {
      const feed = new Feed();
      const building = feed.ids;
      (await clone(feed).ids).push(1);
      expect(await building).to.deep.equal([0]);
    });

    it('rejects for whoever reads it, and is otherwise no unhandled rejection', async () => {
      const feed = new Feed({ ids: Promise.reject(new Error('offline')) });
      clone(feed);
      const errors = await Promise.all([feed.ids, clone(feed).ids].map(rejection));
      expect(errors.map(({ message }) => message)).to.deep.equal(['offline', 'offline']);
      // Mocha fails the spec if a rejection is still unhandled by now.
      await new Promise((resolve) => setImmediate(resolve));
    });
  });
});
