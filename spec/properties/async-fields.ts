// Random programs on an async field, whose builds and assigned promises settle in any order, late or never.
import { clone, makeClass, MakeClassError, reset, snapshot, transaction, update } from 'makeclass';
import { Dice } from './dice.js';
import { count, insist, print, sameData } from './values.js';
import { Tantrum } from './world.js';

const fits = (value) => Array.isArray(value) && value.length <= 2 && value.every(Number.isInteger);
const someValue = (dice) => dice.pick([[], [1], [2], [3, 4], [5], [1, 2, 3], ['a'], 7]);

/** A promise that the program settles. `outcome` is then the value that the field takes from it, or 'rejected'. */
function newTicket() {
  const ticket = {};
  ticket.promise = new Promise((resolve, reject) => Object.assign(ticket, { resolve, reject }));
  // The library does not wait for one that it was given in a step that it refused.
  ticket.promise.catch(() => {});
  return ticket;
}

/** Enough turns of the microtask queue for the library's promises to follow one that has settled. */
async function flush() {
  for (let turn = 0; turn < 10; turn++) await Promise.resolve();
}

export async function runAsyncProgram(program, tally, { storage }) {
  const open = [];
  const builder = () => open[open.push(newTicket()) - 1].promise;
  const Feed = makeClass({
    storage,
    rw: { page: { isa: 'Int', default: 0 } },
    rwLazy: { items: { isa: 'Int[]', max: 2, async: true, dependsOn: ['page'], builder } },
  });
  const feed = new Feed();
  /** `stored` is the field's state, `awaited` the ticket that was assigned to it, and `build` that of its builder. */
  let model = { page: 0, stored: undefined, awaited: undefined, build: undefined };
  /** What each read gave, beside the ticket that it must follow. */
  let reads = [];
  const story = [];

  function read() {
    const builds = open.length;
    const promise = feed.items;
    let ticket = model.awaited ?? (model.stored ? { outcome: model.stored } : model.build);
    insist(open.length === builds + (ticket ? 0 : 1), () => `the builder ran ${open.length - builds} times`);
    ticket ??= model.build = open.at(-1);
    const entry = { ticket };
    reads.push(entry);
    promise.then(
      (value) => (entry.outcome = Array.isArray(value) ? [...value] : value),
      () => (entry.outcome = 'rejected'),
    );
  }

  /** Each makes its write in the model, if that takes it, and then in the instance. */
  const writes = {
    page(dice) {
      const page = dice.below(3);
      if (page !== model.page) model = { ...model, page, build: undefined };
      feed.page = page;
    },
    assign(dice) {
      const value = someValue(dice);
      story.push(`  ${print(value)}`);
      feed.items = value;
      model = { ...model, stored: value, awaited: undefined, build: undefined };
    },
    promise() {
      model = { ...model, awaited: open[open.push(Object.assign(newTicket(), { assigned: true })) - 1] };
      feed.items = model.awaited.promise;
      read();
    },
    reset() {
      model = { page: model.page };
      reset(feed, 'items');
    },
  };

  const verbs = {
    ...writes,
    read,
    update: (dice) => update(feed, { items: dice.chance(0.5) ? someValue(dice) : undefined, page: 'none' }),
    transaction: (dice) =>
      transaction(() => {
        for (const name of dice.some(3, () => dice.pick(Object.keys(writes)))) {
          story.push(`  ${name}`);
          writes[name](dice);
        }
        if (dice.chance(0.4)) throw new Tantrum();
      }),
    clone() {
      if (model.awaited) return;
      insist(sameData(snapshot(clone(feed)), snapshot(feed)), () => 'a clone differs');
    },
    settle(dice) {
      const [ticket] = open.splice(dice.below(open.length), 1);
      if (!ticket) return;
      const value = dice.chance(0.2) ? undefined : someValue(dice);
      story.push(
        `  ${ticket === model.awaited ? 'the assigned promise' : ticket === model.build ? 'the build' : 'an old one'}: ${print(value)}`,
      );
      ticket.outcome = fits(value) ? value : 'rejected';
      // What an overtaken assignment gives its readers is left open.
      if (ticket.assigned && ticket !== model.awaited) reads = reads.filter((entry) => entry.ticket !== ticket);
      if (ticket === model.awaited)
        model = fits(value) ? { page: model.page, stored: value } : { ...model, awaited: undefined };
      if (ticket === model.build && !fits(value)) model = { ...model, build: undefined };
      if (value === undefined) ticket.reject(new Tantrum());
      else ticket.resolve(value);
    },
  };

  try {
    for (const roll of program.steps) {
      const dice = new Dice(roll);
      const verb = dice.pick([...Object.keys(verbs), 'read', 'settle', 'settle']);
      story.push(verb);
      const before = model;
      let refused = false;
      try {
        verbs[verb](dice);
      } catch (error) {
        if (!(error instanceof MakeClassError || error instanceof Tantrum)) throw error;
        insist(['assign', 'update', 'transaction'].includes(verb), () => `refused: ${error.message}`);
        story.push(`  refused: ${error.message}`);
        [model, refused] = [before, true];
      }
      count(tally, verb, !refused);
      await flush();
      insist(!model.stored || fits(model.stored), () => `${print(model.stored)} was accepted`);
      const data = snapshot(feed);
      insist(sameData(data, { page: model.page, items: model.stored }), () => `the snapshot is ${print(data)}`);
      for (const { ticket, outcome } of reads)
        insist(sameData(outcome, ticket.outcome), () => `a read gave ${print(outcome)}, not ${print(ticket.outcome)}`);
      reads = reads.filter(({ outcome }) => outcome === undefined);
    }
  } catch (error) {
    throw new Error(`${story.join('\n')}\n${error.message}`, { cause: error });
  }
}
