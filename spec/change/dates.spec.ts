import { expect } from 'chai';
import * as t from 'io-ts';
import { date } from 'io-ts-types';
import { clone, restore, snapshot, transaction, watch } from 'makeclass';
import { expectIssues } from '../support/refusals.js';
import { eachStorage } from '../support/storages.js';

eachStorage('a Date that is changed in place', (make) => {
  const isEarly = (day) => day < 1000;
  const Plan = make({
    rw: { start: 'Date', stops: { isa: 'Date[]', default: [] }, named: { isa: 'HashRef[Date]', default: {} } },
    invariants: { early: (self) => [self.start, ...self.stops, ...Object.values(self.named)].every(isEarly) },
  });

  it('is refused by an invariant, through each setter', () => {
    const { start } = new Plan({ start: new Date(0) });
    for (const name of Object.getOwnPropertyNames(Date.prototype).filter((each) => each.startsWith('set')))
      expectIssues(() => start[name](5000), 'invariant');
    expect(+start).to.equal(0);
  });

  it('is refused wherever it is held, and however it came', () => {
    const plan = new Plan({ start: new Date(0), named: { a: new Date(0) } });
    plan.stops.push(new Date(0));
    for (const each of [plan, clone(plan), restore(Plan, snapshot(plan))])
      for (const day of [each.start, each.stops[0], each.named.a]) expectIssues(() => day.setTime(5000), 'invariant');
  });

  it('is refused by a validation, by a refinement, and by its type', () => {
    const dayOf = (rule) => new (make({ rw: { day: rule } }))({ day: new Date(0) }).day;
    expectIssues(() => dayOf({ isa: 'Date', validation: isEarly }).setTime(5000), 'constraint at day');
    expectIssues(() => dayOf(t.refinement(date, isEarly)).setTime(5000), 'type at day');
    expectIssues(() => new Plan({ start: new Date(0) }).start.setTime(NaN), 'type at start');
  });

  it('reaches dependsOn, the trigger and listeners', () => {
    const heard = [];
    const Clock = make({
      rw: { now: { isa: 'Date', trigger: () => heard.push('trigger') } },
      roLazy: { time: { dependsOn: ['now'], builder: (self) => +self.now } },
    });
    const clock = new Clock({ now: new Date(0) });
    watch(clock, ({ path, value, previous }) => heard.push([path, +value, +previous]));
    expect([clock.time, clock.now.setTime(5), clock.time]).to.deep.equal([0, 5, 5]);
    expect(heard).to.deep.equal(['trigger', [['now'], 5, 0]]);
  });

  it('is taken back with its transaction', () => {
    const plan = new Plan({ start: new Date(0) });
    expectIssues(() => transaction(() => [plan.start.setTime(5), plan.stops.push(new Date(5000))]), 'invariant');
    expect(+plan.start).to.equal(0);
  });

  it('is an ordinary Date to others, and free once it has left', () => {
    const start = new Date(0);
    const plan = new Plan({ start });
    expect([Object.keys(start), structuredClone(start)]).to.deep.equal([[], new Date(0)]);
    plan.start = new Date(1);
    expect(start.setTime(5000)).to.equal(5000);
  });
});
