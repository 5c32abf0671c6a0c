import { expect } from 'chai';
import { rejection } from '../support/refusals.js';
import { eachStorage } from '../support/storages.js';

eachStorage("the stack of an async field's error", (make) => {
  const own = new Error('offline');
  const Feed = make({
    name: 'Feed',
    rwLazy: {
      wrong: { isa: 'Int', async: true, builder: () => Promise.resolve('x') },
      missing: { async: true },
      failing: { async: true, builder: () => Promise.reject(own) },
    },
  });
  function reader(name) {
    return new Feed()[name];
  }

  it('starts at the read that ran the builder', async () => {
    for (const name of ['wrong', 'missing'])
      expect((await rejection(reader(name))).stack).to.match(
        new RegExp(`^\\w+Error: Feed\\.${name}: .*\\n +at reader `),
      );
  });

  it('starts at the assignment of a promise', async () => {
    function writer(feed) {
      feed.wrong = Promise.resolve('x');
      return feed;
    }
    expect((await rejection(writer(new Feed()).wrong)).stack).to.match(/^ValidationError: .*\n +at writer /);
  });

  it("is left alone if the error is the builder's own", async () => {
    const { stack } = own;
    expect((await rejection(reader('failing'))).stack).to.equal(stack);
  });
});
