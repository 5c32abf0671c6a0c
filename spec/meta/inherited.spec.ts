import { expect } from 'chai';
import { AccessError, BuildError, clone, equals, has, reset, restore, snapshot, ValidationError } from 'makeclass';
import { eachStorage } from '../support/storages.js';

eachStorage('the inherited group', (make, storage) => {
  let Job, Backup, Nightly;
  beforeEach(() => {
    Job = class Job extends (
      make({
        name: 'Job',
        rw: {
          retries: { isa: 'Int', group: 'inherited', default: 3 },
          queue: { isa: 'Str', group: 'inherited', field: 'lane' },
          note: { group: 'inherited', default: 'none' },
          hosts: { isa: 'Str[]', group: 'inherited', default: [] },
          quota: { isa: 'Int', group: 'inherited', default: 1, protected: true },
        },
        ro: { kind: { isa: 'Str', group: 'inherited', default: 'job' } },
        wo: { token: { isa: 'Str', group: 'inherited' } },
      })
    ) {
      static raiseQuota() {
        this.quota += 1;
      }
      holds(token) {
        return this.token === token;
      }
    };
    Backup = class Backup extends Job {};
    Nightly = make({ name: 'Nightly', extends: Backup });
  });

  it('is a static property too, which starts as the default', () => {
    expect([Job.retries, Backup.retries, Nightly.retries, new Nightly().retries]).to.deep.equal([3, 3, 3, 3]);
  });

  it('starts as undefined without a default', () => {
    expect([Job.queue, new Job().queue]).to.deep.equal([undefined, undefined]);
  });

  it('looks at the instance, its class, then each parent, at each read', () => {
    const job = new Nightly();
    const seen = [Job, Backup, Nightly, job].map((level, index) => {
      level.retries = 10 + index;
      return job.retries;
    });
    expect(seen).to.deep.equal([10, 11, 12, 13]);
  });

  it('keeps a write at its level', () => {
    const Sibling = class extends Job {};
    const [one, other] = [new Backup(), new Backup()];
    Backup.retries = 5;
    one.retries = 6;
    expect([Job, Sibling, Backup, Nightly, one, other].map((level) => level.retries)).to.deep.equal([3, 3, 5, 5, 6, 5]);
  });

  it('pins a value that equals the inherited one', () => {
    const job = new Job();
    job.retries = 3;
    Backup.retries = 3;
    Job.retries = 4;
    expect([job.retries, Backup.retries]).to.deep.equal([3, 3]);
  });

  it("removes a level's value on undefined", () => {
    const job = new Backup({ retries: 9 });
    Job.retries = 4;
    Backup.retries = 5;
    reset(job, 'retries');
    expect(job.retries).to.equal(5);
    Backup.retries = undefined;
    expect(job.retries).to.equal(4);
  });

  it('goes back to the default on undefined at the declaring class', () => {
    const Base = make({ rw: { retries: { isa: 'Int', group: 'inherited', default: 3 } } });
    Base.retries = 4;
    Base.retries = undefined;
    expect(Base.retries).to.equal(3);
  });

  for (const value of [0, '', false, null]) {
    it(`takes ${JSON.stringify(value)} as a value`, () => {
      const job = new Job();
      job.note = value;
      Backup.note = value;
      expect([job.note, Nightly.note, new Nightly().note]).to.deep.equal([value, value, value]);
    });
  }

  it('checks the rule at every level', () => {
    for (const level of [Job, Backup, new Backup()]) {
      expect(() => (level.retries = 'often')).to.throw(ValidationError, 'retries');
      expect(() => level.set_inherited('retries', 'often')).to.throw(ValidationError, 'retries');
      expect(level.retries).to.equal(3);
    }
    expect(() => new Job({ retries: 'often' })).to.throw(ValidationError, 'retries');
  });

  it("copies and guards a class's container", () => {
    const hosts = ['a'];
    Job.hosts = hosts;
    hosts.push(1);
    expect(() => Job.hosts.push(1)).to.throw(ValidationError, 'hosts[1]');
    expect(() => new Backup().hosts.push(1)).to.throw(ValidationError, 'hosts[1]');
    expect(Job.hosts).to.deep.equal(['a']);
  });

  it('obeys ro, wo and protected at every level, through the handlers too', () => {
    for (const level of [Job, Nightly, new Job()]) {
      level.token = 'secret';
      for (const [code, attempt] of [
        ['read-only', () => (level.kind = 'other')],
        ['read-only', () => level.set_inherited('kind', 'other')],
        ['write-only', () => level.token],
        ['write-only', () => level.get_inherited('token')],
        ['protected', () => (level.quota = 9)],
        ['protected', () => level.set_inherited('quota', 9)],
      ]) {
        expect(attempt).to.throw(AccessError).with.property('code', code);
      }
      expect([level.kind, level.quota]).to.deep.equal(['job', 1]);
    }
  });

  it("lets the class's own code write a protected value and read a write-only one", () => {
    Backup.raiseQuota();
    Job.token = 'secret';
    expect([Job.quota, Backup.quota, new Backup().holds('secret')]).to.deep.equal([1, 2, true]);
  });

  it('has get_inherited and set_inherited on the class and on instances, by `field` name', () => {
    const job = new Backup();
    expect(Backup.set_inherited('lane', 'slow')).to.equal('slow');
    expect([job.get_inherited('lane'), job.queue, Job.get_inherited('lane')]).to.deep.equal([
      'slow',
      'slow',
      undefined,
    ]);
    expect(job.set_inherited('lane', 'fast')).to.equal('fast');
    expect([job.queue, Backup.queue]).to.deep.equal(['fast', 'slow']);
  });

  it('goes through overridden handlers, on instances and on the class', () => {
    class Doubled extends Job {
      static get_inherited(field) {
        return super.get_inherited(field) * 100;
      }
      static set_inherited(field, value) {
        return super.set_inherited(field, value + 1);
      }
    }
    Doubled.retries = 1;
    expect(Doubled.retries).to.equal(200);
    class Halved extends Job {
      get_inherited(field) {
        return super.get_inherited(field) / 2;
      }
      set_inherited(field, value) {
        return super.set_inherited(field, value + 2);
      }
    }
    const job = new Halved();
    job.retries = 10;
    expect(job.retries).to.equal(6);
  });

  it('counts only what the instance has set as keys and state', () => {
    const [plain, own] = [new Job(), new Job({ retries: 3 })];
    expect([snapshot(plain), snapshot(own)]).to.deep.equal([{}, { retries: 3 }]);
    expect(JSON.stringify([plain, own])).to.equal('[{},{"retries":3}]');
    if (storage === 'proxy') expect([Object.keys(plain), Object.keys(own)]).to.deep.equal([[], ['retries']]);
    expect(equals(plain, own)).to.equal(false);
    const copies = [clone(plain), clone(own), restore(Job, snapshot(plain))];
    Job.retries = 8;
    expect(copies.map((copy) => copy.retries)).to.deep.equal([8, 3, 8]);
  });

  it('sees an inherited value with `has`', () => {
    const job = new Job();
    expect([has(job, 'retries'), has(job, 'queue')]).to.deep.equal([true, false]);
  });

  it('takes a new default from a subclass that redeclares the field', () => {
    const Patient = make({ extends: Job, rw: { retries: { isa: 'Int', group: 'inherited', default: 50 } } });
    expect([Job.retries, Patient.retries, new Patient().retries]).to.deep.equal([3, 50, 50]);
  });

  it("never gives a subclass a parent's value that its own rule refuses", () => {
    const Strict = make({ extends: Job, rw: { retries: { isa: 'Int', max: 5, group: 'inherited' } } });
    Job.retries = 99;
    expect(new Strict().retries).to.not.equal(99);
  });

  it('runs invariants and triggers, and drops built values, for a write to an instance only', () => {
    const changes = [];
    const Pool = make({
      rw: { size: { isa: 'Int', group: 'inherited', default: 2, trigger: (_, size) => changes.push(size) } },
      roLazy: { threads: { builder: (self) => self.size * 4, dependsOn: ['size'] } },
      invariants: { 'the size is even': (self) => self.size % 2 === 0 },
    });
    const pool = new Pool();
    expect(pool.threads).to.equal(8);
    Pool.size = 3;
    expect([pool.threads, changes]).to.deep.equal([8, []]);
    expect(() => (pool.size = 5)).to.throw(ValidationError, 'the size is even');
    pool.size = 4;
    expect([pool.threads, changes]).to.deep.equal([16, [4]]);
  });

  it('takes a static class field of the same name as a checked write', () => {
    class Patient extends Job {
      static retries = 5;
    }
    expect([new Patient().retries, Patient.retries, Job.retries]).to.deep.equal([5, 5, 3]);
    const define = () =>
      class extends Job {
        static retries = 'often';
      };
    expect(() => new (define())().retries).to.throw(TypeError, 'retries');
  });
});

eachStorage('the component_class group', (make) => {
  class Csv {}
  class Tsv {}
  class Loaded {}
  let Report, asked;
  beforeEach(() => {
    asked = [];
    Report = make({
      name: 'Report',
      types: { Csv, Tsv, Short: 'Str' },
      componentLoader(specifier) {
        asked.push(specifier);
        if (specifier === './number.js') return 5;
        if (specifier !== './loaded.js') throw new Error('no such module');
        return Loaded;
      },
      rw: { writer: { group: 'component_class', default: 'Csv' } },
    });
  });

  it('holds a class, and is inherited', () => {
    class Weekly extends Report {}
    const report = new Weekly();
    expect(report.writer).to.equal(Csv);
    Weekly.writer = Tsv;
    expect([Report.writer, report.writer]).to.deep.equal([Csv, Tsv]);
    report.writer = Loaded;
    expect([Weekly.writer, report.writer]).to.deep.equal([Tsv, Loaded]);
    report.writer = undefined;
    expect(report.writer).to.equal(Tsv);
  });

  it('looks a string up in `types` before asking the loader', () => {
    Report.writer = 'Tsv';
    expect([Report.writer, new Report({ writer: 'Csv' }).writer, asked]).to.deep.equal([Tsv, Csv, []]);
  });

  it('loads an assigned string once, when it is set', () => {
    for (const level of [new Report(), Report]) {
      asked = [];
      level.writer = './loaded.js';
      expect(asked).to.deep.equal(['./loaded.js']);
      expect([level.writer, level.writer, asked.length]).to.deep.equal([Loaded, Loaded, 1]);
    }
  });

  it('loads a default that code gave', () => {
    const Weekly = make({ extends: Report, rw: { reader: { group: 'component_class', default: './loaded.js' } } });
    expect([Weekly.reader, new Weekly().reader]).to.deep.equal([Loaded, Loaded]);
  });

  it('never loads a string that came as data', () => {
    const data = { writer: './loaded.js' };
    expect(() => new Report(data)).to.throw(TypeError, 'writer');
    expect(() => restore(Report, data)).to.throw(TypeError, 'writer');
    expect(() => clone(new Report(), data)).to.throw(TypeError, 'writer');
    expect(Report.decode(data)._tag).to.equal('Left');
    const folder = new (make({ rw: { report: { isa: Report, optional: true } } }))();
    expect(() => (folder.report = data)).to.throw(TypeError, 'writer');
    expect(asked).to.deep.equal([]);
  });

  it('throws BuildError, with the cause, and keeps the old class when loading fails', () => {
    for (const level of [Report, new Report({ writer: 'Csv' })]) {
      expect(() => (level.writer = './absent.js'))
        .to.throw(BuildError, './absent.js')
        .with.nested.property('cause.message', 'no such module');
      expect(() => (level.writer = './number.js')).to.throw(BuildError);
      expect(level.writer).to.equal(Csv);
    }
  });

  it('throws BuildError for an unknown name when there is no loader', () => {
    const Bare = make({ rw: { writer: { group: 'component_class' } } });
    expect(() => (Bare.writer = 'Csv')).to.throw(BuildError, 'componentLoader');
    expect(Bare.writer).to.equal(undefined);
  });

  it('refuses what is no class', () => {
    for (const value of [5, {}, () => Csv, 'Short'])
      expect(() => (Report.writer = value)).to.throw(TypeError, 'writer');
    expect(Report.writer).to.equal(Csv);
  });

  it('has its handlers on the class and on instances', () => {
    const report = new Report();
    expect(Report.set_component_class('writer', './loaded.js')).to.equal(Loaded);
    expect(report.get_component_class('writer')).to.equal(Loaded);
    expect(report.set_component_class('writer', 'Tsv')).to.equal(Tsv);
    expect(Report.get_component_class('writer')).to.equal(Loaded);
  });

  it('goes through an overridden handler', () => {
    class Fixed extends Report {
      get_component_class(field) {
        return super.get_component_class(field) === Csv ? Tsv : Loaded;
      }
    }
    expect(new Fixed().writer).to.equal(Tsv);
  });

  it('is no way around the rule through set_inherited or set_simple', () => {
    const report = new Report();
    expect(() => report.set_inherited('writer', 5)).to.throw(TypeError);
    expect(() => report.set_simple('writer', 5)).to.throw(TypeError);
    expect(report.writer).to.equal(Csv);
  });

  it('loads nothing for a write that access refuses', () => {
    const Locked = make({ extends: Report, rw: { writer: { group: 'component_class', protected: true } } });
    expect(() => (Locked.writer = './loaded.js')).to.throw(AccessError);
    expect(() => (new Locked().writer = './loaded.js')).to.throw(AccessError);
    expect(asked).to.deep.equal([]);
  });

  it("gives a subclass its parent's loader and types", () => {
    const Weekly = make({ extends: Report, rw: { reader: { group: 'component_class', default: 'Tsv' } } });
    Weekly.writer = './loaded.js';
    expect([Weekly.writer, Weekly.reader]).to.deep.equal([Loaded, Tsv]);
  });

  it('applies `validation` to the class, not to its name', () => {
    const Picky = make({
      extends: Report,
      rw: { writer: { group: 'component_class', validation: (type) => type === Tsv } },
    });
    Picky.writer = 'Tsv';
    expect(() => (Picky.writer = 'Csv')).to.throw(ValidationError);
    expect(Picky.writer).to.equal(Tsv);
  });
});
