import { assert, AssertionError, config, expect, use } from 'chai';
import makeclassChai from 'makeclass/chai';
import Mocha from 'mocha';
import { thrown } from '../support/refusals.js';
import { eachStorage } from '../support/storages.js';

use(makeclassChai);

/** What mocha's reporter prints for a failed `deep.equal`, and the lines that it marks as different. */
function report(actual, expected) {
  const error = thrown(AssertionError, () => expect(actual).to.deep.equal(expected));
  const { Base } = Mocha.reporters;
  const diff = Base.generateDiff(Mocha.utils.stringify(error.actual), Mocha.utils.stringify(error.expected));
  // oxlint-disable-next-line no-control-regex -- the reporter colours its output on a terminal
  const lines = diff.replace(/\x1b\[\d+m/g, '').split('\n');
  const changed = lines.filter((line) => /^ *[-+] +\S/.test(line) && !line.includes('+ expected - actual'));
  return { text: error.message + diff, changed: changed.map((line) => line.trim().replace(/ +/g, ' ')) };
}

eachStorage('deep.equal with the chai plugin', (make) => {
  const User = make({
    name: 'User',
    rw: { name: { default: 'Ada' }, friend: { isa: 'User', optional: true }, extra: { optional: true } },
    wo: { pin: { isa: 'Str', default: 'hunter2' } },
    rwLazy: { label: () => 'built' },
  });
  class Admin extends User {}

  it('means equals: class and write-only values count, built values do not', () => {
    const read = new User();
    expect(read.label).to.equal('built');
    expect(read).to.deep.equal(new User());
    for (const other of [new Admin(), new User({ pin: '1' }), new User({ label: 'given' })]) {
      expect(read).not.to.deep.equal(other);
    }
  });

  it('reaches instances at any depth, and every deep assertion', () => {
    const other = new User({ pin: '1' });
    expect({ a: [new Map([[1, new User()]])] }).to.deep.equal({ a: [new Map([[1, new User()]])] });
    expect({ a: [new Map([[1, new User()]])] }).not.to.eql({ a: [new Map([[1, other]])] });
    expect([new User()]).to.deep.include(new User()).and.not.deep.include(other);
    expect([new User()]).not.to.have.deep.members([other]);
    assert.notDeepEqual(new User(), other);
  });

  it('compares an instance with plain data by its readable fields', () => {
    expect(new User({ friend: {} })).to.deep.equal({ name: 'Ada', friend: { name: 'Ada' } });
    expect({ name: 'Bo' }).not.to.deep.equal(new User());
    expect(new User()).not.to.deep.equal(null);
    expect(report(new User(), { name: 'Bo' }).changed).to.deep.equal(['- "name": "Ada"', '+ "name": "Bo"']);
  });

  it('ends on a cycle', () => {
    const [user, plain] = [new User(), { name: 'Ada' }];
    user.friend = user;
    plain.friend = plain;
    expect(user).to.deep.equal(plain);
    expect(report(user, new User()).changed).to.deep.equal(['- "friend": [Circular]']);
  });

  for (const [where, wrap] of Object.entries({
    alone: (user) => user,
    'in an array in an object': (user) => ({ users: [new User(), user] }),
    'in a Map': (user) => new Map([['a', user]]),
    'in a field': (user) => new User({ friend: user }),
  })) {
    it(`shows the field that differs, ${where}`, () => {
      const { changed } = report(wrap(new User()), wrap(new User({ name: 'Bo' })));
      expect(changed).to.deep.equal(['- "name": "Ada"', '+ "name": "Bo"']);
    });

    it(`shows that a write-only value differs, and not the value, ${where}`, () => {
      const { text, changed } = report(wrap(new User()), wrap(new User({ pin: 'swordfish' })));
      expect(changed).to.deep.equal(['- "pin": "<write-only, differs>"', '+ "pin": "<write-only>"']);
      expect(text).not.to.match(/hunter2|swordfish/);
    });
  }

  it('shows that the class differs, and builds nothing', () => {
    const user = new User();
    expect(report(user, new Admin()).changed).to.deep.equal(['- "(class)": "User"', '+ "(class)": "Admin"']);
    expect(user).not.to.have.built('label');
  });

  it('shows what differs in a Set', () => {
    const { changed } = report(new User({ extra: new Set([1]) }), new User({ extra: new Set([2]) }));
    expect(changed).to.deep.equal(['- 1', '+ 2']);
  });

  it('leaves a failure with no instance as it is', () => {
    const actual = new Set([1]);
    expect(thrown(AssertionError, () => expect(actual).to.deep.equal(new Set())).actual).to.equal(actual);
  });

  it('leaves values with no instance to a comparison that was configured before', () => {
    const { deepEqual } = config;
    config.deepEqual = () => true;
    try {
      use((chai, utils) => makeclassChai(chai, utils));
      expect([1]).to.deep.equal([2]);
      expect([new User()]).not.to.deep.equal([new Admin()]);
    } finally {
      config.deepEqual = deepEqual;
    }
  });
});
