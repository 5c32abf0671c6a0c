import { runInNewContext } from 'node:vm';
import { expect } from 'chai';
import * as t from 'io-ts';
import { clone, restore, snapshot, transaction, ValidationError, watch } from 'makeclass';
import { expectDenied, thrown } from '../support/refusals.js';
import { eachStorage } from '../support/storages.js';

eachStorage('an interrupt, which runs no finally', (make) => {
  const trap = { set: false, sprung: false };
  function hang() {
    while (trap.set) trap.sprung = true;
    return true;
  }
  const Safe = make({
    rw: {
      n: { isa: 'Int', default: 0 },
      ids: { isa: 'Int[]', default: [1, 2, 3] },
      judged: { isa: 'Int', default: 0, validation: hang },
      owned: { isa: 'Int', default: 0, protected: true },
    },
    wo: { pin: { default: 1 } },
    roLazy: { slow: hang },
    invariants: { hang },
  });

  /** A time limit ends a script as Ctrl+C does. On a busy machine it may come too early, and is then tried again. */
  function interrupt(act, timeout = 10) {
    const safe = new Safe();
    Object.assign(trap, { set: true, sprung: false });
    expect(() => runInNewContext('act()', { act: () => act(safe) }, { timeout })).to.throw('timed out');
    trap.set = false;
    return Promise.resolve().then(() => (trap.sprung ? safe : interrupt(act, 2 * timeout)));
  }

  const hanging = { set: (...args) => Reflect.set(...args) && hang() };
  const PLACES = {
    'an invariant': (safe) => safe.n++,
    'a validation': (safe) => safe.judged++,
    'a builder': (safe) => safe.slow,
    'a construction': () => new Safe(),
    'a clone': (safe) => clone(safe, { judged: 1 }),
    'a transaction': (safe) => transaction(() => [safe.ids.pop(), safe.n++, hang()]),
    'a borrowed method': (safe) => Array.prototype.shift.call(safe.ids),
    "another Proxy's trap": (safe) => new Proxy(safe.ids, hanging).shift(),
  };
  for (const [place, act] of Object.entries(PLACES)) {
    it(`leaves nothing behind from ${place}, once its job is over`, async () => {
      const safe = await interrupt(act);
      expect([safe.n, safe.judged, ...safe.ids]).to.deep.equal([0, 0, 1, 2, 3]);
      expectDenied(() => safe.pin, 'write-only', 'pin');
      expectDenied(() => safe.owned++, 'protected', 'owned');
      let heard = 0;
      watch(safe, () => heard++);
      safe.ids[0] = 9;
      expect([snapshot(safe).ids, heard, safe.slow]).to.deep.equal([[9, 2, 3], 1, true]);
    });
  }
});

eachStorage('a refused construction', (make) => {
  const Log = make({ rw: { entries: { isa: 'Str[]', default: [] } } });
  let log = new Log();
  const note = () => log.entries.push('made');
  const Noted = make({ rw: { id: { isa: 'Int', default: note } } });
  const CLASSES = {
    'a default': make({ rw: { id: { isa: 'Int', default: note }, needed: 'Int' } }),
    'a transform': make({ rw: { id: { isa: 'Int', default: 1, transform: note }, needed: 'Int' } }),
    'a validation': make({ rw: { id: { isa: 'Int', default: 1, validation: note }, needed: 'Int' } }),
    'an invariant': make({ invariants: { never: () => !note() } }),
    'a nested instance': make({ rw: { noted: { isa: Noted, default: () => ({}) }, needed: 'Int' } }),
  };
  for (const [source, Class] of Object.entries(CLASSES)) {
    it(`takes back, unannounced, what ${source} wrote to another instance`, () => {
      log = new Log();
      watch(log, () => expect.fail('heard'));
      thrown(ValidationError, () => new Class());
      thrown(ValidationError, () => restore(Class, {}));
      expect([Class.decode({})._tag, Class.codec.decode({})._tag]).to.deep.equal(['Left', 'Left']);
      // The owner stands, since the other branch takes the value.
      new (make({ rw: { either: t.union([Class.codec, t.UnknownRecord]) } }))({ either: {} });
      expect([...log.entries]).to.deep.equal([]);
    });
  }

  it('differs from one that stands, whose writes are kept and announced', () => {
    log = new Log();
    let heard = 0;
    watch(log, () => heard++);
    expect([new Noted().id, log.entries.length, heard]).to.deep.equal([1, 1, 1]);
  });
});
