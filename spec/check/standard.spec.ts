import { inspect } from 'node:util';
import { type } from 'arktype';
import { expect } from 'chai';
import {
  clone,
  equals,
  makeClass,
  makeClasses,
  onPatch,
  reset,
  restore,
  snapshot,
  update,
  ValidationError,
  watch,
} from 'makeclass';
import * as v from 'valibot';
import { z } from 'zod';
import { expectIssues, thrown } from '../support/refusals.js';
import { eachStorage } from '../support/storages.js';

const LIBRARIES = {
  zod: {
    email: z.email(),
    team: z.object({ ids: z.array(z.number()) }),
    convert: (change) => z.string().transform(change),
  },
  valibot: {
    email: v.pipe(v.string(), v.email()),
    team: v.object({ ids: v.array(v.number()) }),
    convert: (change) => v.pipe(v.string(), v.transform(change)),
  },
  ArkType: {
    email: type('string.email'),
    team: type({ ids: 'number[]' }),
    convert: (change) => type('string').pipe((text) => change(text)),
  },
};

eachStorage('a Standard Schema', (make) => {
  const boxOf = (a, more = {}) => make({ name: 'Box', rw: { a }, ...more });

  it('clones its output beside untyped data of any depth', () => {
    const Box = make({ rw: { a: LIBRARIES.zod.convert((text) => text.length), deep: {} } });
    let deep = [];
    for (let level = 0; level < 20_000; level++) deep = [deep];
    const box = new Box({ a: 'abc', deep });
    expect([clone(box).a, equals(clone(box), box)]).to.deep.equal([3, true]);
  });

  for (const [library, { email, team, convert }] of Object.entries(LIBRARIES)) {
    describe(`of ${library}`, () => {
      it('judges a value, in its own words', () => {
        const [{ message }] = email['~standard'].validate('nobody').issues;
        for (const schema of [
          { rw: { a: email } },
          { rwLazy: { a: email } },
          { types: { Email: email }, rw: { a: { isa: 'Email' } } },
        ]) {
          const box = new (make(schema))({ a: 'ada@example.com' });
          expect(expectIssues(() => (box.a = 'nobody'), 'type at a').issues[0].message).to.equal(message);
          expect(box.a).to.equal('ada@example.com');
        }
        expectIssues(() => new (boxOf(email))(), 'required at a');
      });

      it('judges a nested write by the whole value, with its paths', () => {
        const Box = boxOf(team);
        expectIssues(() => new Box({ a: { ids: [1, 'x'] } }), 'type at a.ids.1');
        const box = new Box({ a: { ids: [1] } });
        box.a.ids.push(2);
        expectIssues(() => box.a.ids.push('x'), 'type at a.ids.2');
        expectIssues(() => delete box.a.ids, 'type at a.ids');
        expect(snapshot(box)).to.deep.equal({ a: { ids: [1, 2] } });
      });

      it('keeps its words and paths out of an error about a write-only field', () => {
        const { message } = thrown(ValidationError, () => new (make({ wo: { a: team } }))({ a: { ids: ['secret'] } }));
        expect(message).to.not.match(/secret|ids|string/);
      });

      it('stores the output, never runs it again, and snapshots the input', () => {
        const seen = [];
        const Box = boxOf(
          convert((text) => seen.push(text) && `${text}!`),
          { ro: { other: { default: 1 } } },
        );
        const box = new Box({ a: 'x' });
        const { a } = box;
        box.a = a;
        expect([box.a, clone(box).a, snapshot(clone(box)).a, box.toJSON().a]).to.deep.equal(['x!', 'x!', 'x', 'x']);
        expect(inspect(box)).to.include("a: 'x!'");
        expect(equals(restore(Box, snapshot(box)), box)).to.equal(true);
        expect(seen).to.deep.equal(['x', 'x']);
      });

      it('refuses a write inside an output that differs from its input', () => {
        const box = new (boxOf(convert((text) => ({ words: text.split(' ') }))))({ a: 'x y' });
        for (const each of [box, clone(box)]) {
          expect(() => each.a.words.push('z')).to.throw(ValidationError, 'assign');
          expect([[...each.a.words], snapshot(each).a]).to.deep.equal([['x', 'y'], 'x y']);
        }
      });
    });
  }

  const Length = z.string().transform((text) => text.length);

  it('remembers the input of each element, wherever it moves', () => {
    const box = new (boxOf('Maybe[Length][]', { types: { Length } }))({ a: ['ccc', 'aa', null] });
    box.a.push('bb', 'd');
    box.a.splice(2, 1);
    box.a.sort((x, y) => x - y).reverse();
    expect([[...box.a], box.a.indexOf(1), box.a.includes(3)]).to.deep.equal([[3, 2, 2, 1], 3, true]);
    expect(snapshot(clone(box)).a).to.deep.equal(['ccc', 'aa', 'bb', 'd']);
    expect(box.a.pop()).to.equal(1);
  });

  it('finds members and keys by their outputs, and takes back its own outputs', () => {
    const Lower = z.string().toLowerCase();
    const Box = make({ types: { Lower, Length }, rw: { set: 'Set<Lower>', map: 'Map<Lower, Int>', list: 'Length[]' } });
    const box = new Box({ set: ['A', 'a', 'B'], map: { K: 1 }, list: ['a', 'bb'] });
    box.set.add('a').add('A').delete('b');
    box.map.set('K', box.map.get('k') + 1);
    box.list = box.list.filter((length) => length > 1);
    expect([box.set.has('a'), [...box.set], [...box.map]]).to.deep.equal([true, ['a'], [['k', 2]]]);
    expect(snapshot(box)).to.deep.equal({ set: ['A'], map: [['K', 2]], list: ['bb'] });
  });

  it("gives a group's handler the output, and keeps the input", () => {
    class Box extends boxOf({ isa: Length, group: 'simple' }) {
      set_simple(field, value) {
        return super.set_simple(field, value + 0);
      }
    }
    const box = new Box();
    box.a = 'ab';
    expect([box.a, snapshot(box).a]).to.deep.equal([2, 'ab']);
  });

  it('keeps the input when a change is refused, and reports outputs', () => {
    const box = new (boxOf({ isa: Length, max: 3 }, { invariants: { short: (self) => self.a < 3 } }))({ a: 'a' });
    const changes = [];
    watch(box, (change) => changes.push(change));
    expectIssues(() => update(box, { a: 'abc' }), 'invariant');
    expectIssues(() => (box.a = 'abcd'), 'constraint at a');
    expect(snapshot(box).a).to.equal('a');
    box.a = 'ab';
    box.a = 'ab';
    expect([snapshot(box).a, changes]).to.deep.equal(['ab', [{ path: ['a'], value: 2, previous: 1 }]]);
  });

  it("shows the output to the rule's own functions", () => {
    const rule = { isa: Length, validation: (length) => length === 2 };
    expect(new (boxOf(rule))({ a: 'ab' }).a).to.equal(2);
    expect(new (boxOf('Two[]', { types: { Two: rule } }))({ a: ['ab'] }).a[0]).to.equal(2);
    expect(new (boxOf({ isa: z.string().trim(), transform: (text) => text.toUpperCase() }))({ a: ' a ' }).a).to.equal(
      'A',
    );
  });

  it('refuses a nested write that the schema would convert', () => {
    const box = new (boxOf(z.object({ name: z.string().trim() })))({ a: { name: 'a' } });
    for (const write of [() => (box.a.name = ' b '), () => (box.a.other = 1)])
      expect(write).to.throw(ValidationError, 'assign');
    expect(snapshot(box).a).to.deep.equal({ name: 'a' });
  });

  it('is optional, or has a default, if it takes undefined', () => {
    const Box = make({
      rw: { nick: z.string().optional(), tags: v.optional(v.array(v.string()), []), size: Length.default(7) },
    });
    const box = new Box();
    box.tags.push('a');
    expect([box.nick, box.size, snapshot(box)]).to.deep.equal([undefined, 7, { tags: ['a'] }]);
    box.size = 'ab';
    const heard = [];
    onPatch(box, (patches) => heard.push(...patches));
    box.size = undefined;
    expect(heard).to.deep.equal([{ op: 'remove', path: '/size' }]);
    expect([reset(box, 'size').size, restore(Box, snapshot(box)).size, new Box().tags.length]).to.deep.equal([7, 7, 0]);
  });

  it('is refused if it is async', () => {
    const rejecting = z.string().refine(() => Promise.reject(new Error('unheard')));
    for (const schema of [rejecting, v.pipeAsync(v.string())])
      expect(() => new (boxOf(schema))({ a: 'x' })).to.throw(ValidationError, 'async');
  });

  it('may be a validation or a transform, if it is a function', () => {
    const box = new (boxOf({ transform: type('string.trim'), validation: type('string > 1') }))({ a: ' ab ' });
    expect(box.a).to.equal('ab');
    expectIssues(() => (box.a = ' a '), 'constraint at a');
    expectIssues(() => (box.a = 1), 'type at a');
  });

  it('leaves a made class its own meaning, and is a type that a host can lend', () => {
    const Item = makeClass({ rw: { n: 'Int' } });
    const { a } = new (boxOf(Item))({ a: { n: 1 } });
    a.n = 2;
    const { Model } = makeClasses({ rw: { a: 'Length' } }, { types: { Length } });
    expect([a.n, new Model({ a: 'abc' }).a]).to.deep.equal([2, 3]);
  });
});
