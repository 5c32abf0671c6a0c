import { expect } from 'chai';
import * as t from 'io-ts';
import { transaction, update } from 'makeclass';
import { expectIssues } from '../support/refusals.js';
import { eachStorage } from '../support/storages.js';

eachStorage('an element that moves', (make) => {
  const Card = t.type({ n: t.number, tags: t.array(t.string) });
  const Board = make({
    rw: { todo: t.array(Card), done: t.array(Card), top: Card, named: t.record(t.string, Card), map: Map, set: Set },
  });
  const card = (n) => ({ n, tags: [] });
  const board = () =>
    new Board({ todo: [card(1), card(2)], done: [], top: card(3), named: {}, map: new Map(), set: new Set() });

  /** Each moves the first card, and gives what stands in its new place. */
  const MOVES = {
    'to another list': (x) => (x.done.push(x.todo.shift()), x.done[0]),
    'to another list before it leaves the first': (x) => (x.done.push(x.todo[0]), x.todo.shift(), x.done[0]),
    'by assigning both lists': (x) => ((x.done = [x.todo[0]]), (x.todo = x.todo.slice(1)), x.done[0]),
    'with its whole list': (x) => ((x.done = x.todo), (x.todo = []), x.done[0]),
    'in a swap with a field': (x) => (([x.top, x.todo[0]] = [x.todo[0], x.top]), x.top),
    'in an update': (x) => update(x, { top: x.todo[0], todo: [x.top] }).top,
    'from key to key': (x) => ((x.named.a = x.todo.shift()), (x.named.b = x.named.a), delete x.named.a, x.named.b),
    'to a Map': (x) => x.map.set('k', x.todo.shift()).get('k'),
    'to a Set': (x) => [...x.set.add(x.todo.shift())][0],
    'to another instance': (x, other = board()) => (other.done.push(x.todo.shift()), other.done[0]),
  };
  for (const [name, move] of Object.entries(MOVES)) {
    it(`keeps its identity, and that of what is in it: ${name}`, () => {
      const x = board();
      const [first] = x.todo;
      const { tags } = first;
      const moved = move(x);
      first.n = 7;
      tags.push('moved');
      expect(moved)
        .to.equal(first)
        .and.to.deep.equal({ n: 7, tags: ['moved'] });
    });
  }

  it('follows the rule of its new place', () => {
    const x = board();
    const first = x.todo.shift();
    x.done.push(first);
    expectIssues(() => (first.n = 'x'), 'type at done.0.n');
  });

  it('is back in its place when the move is refused', () => {
    const x = board();
    const [first] = x.todo;
    expectIssues(() => transaction(() => x.done.push(x.todo.shift(), 'no card')), 'type at done.1');
    first.n = 7;
    expect([x.todo[0].n, x.done.length]).to.deep.equal([7, 0]);
  });
});
