import { expect } from 'chai';
import { clone, restore, snapshot } from 'makeclass';
import { expectIssues } from '../support/refusals.js';
import { eachStorage } from '../support/storages.js';

eachStorage('a named type with a transform', (make) => {
  const Loud = { isa: 'Str', transform: (text) => `${text}!` };
  const boxOf = (a, types = {}) => make({ types: { Loud, ...types }, rw: { a } });

  it('transforms once each value that comes in, at any depth', () => {
    const FORMS = [
      ['Loud', 'a', 'a!'],
      ['Maybe[Loud]', 'a', 'a!'],
      ['Loud | Str', 'a', 'a!'],
      ['[Loud, Str]', ['a', 'b'], ['a!', 'b']],
      ['Set<Loud>', ['a'], ['a!']],
      ['Map<Loud, HashRef[Loud[]]>', { k: { l: ['a'] } }, { 'k!': { l: ['a!'] } }],
      [{ isa: 'Loud[]', transform: (list) => list }, ['a'], ['a!']],
      [{ isa: 'Loud[]', default: ['a'] }, undefined, ['a!']],
    ];
    for (const [rule, given, held] of FORMS) {
      const Box = boxOf(rule);
      const box = new Box({ a: given });
      for (const each of [box, clone(box), restore(Box, snapshot(box))]) expect(snapshot(each).a).to.deep.equal(held);
    }
  });

  it('transforms what is pushed, set or added, and not what only moves', () => {
    const box = new (boxOf('[Loud[], Set<Loud>, Map<Loud, Loud>]'))({ a: [['c'], [], {}] });
    const [list, set, map] = box.a;
    list.push('b');
    list.unshift('x');
    list[0] = 'a';
    list.sort().reverse().copyWithin(0, 1, 2);
    set.add('a').add('a');
    map.set('k', 'v').set('k', 'w').set('k!', 'z');
    box.a = [...box.a];
    expect(snapshot(box).a).to.deep.equal([['b!', 'b!', 'a!'], ['a!'], { 'k!': 'z!' }]);
  });

  it('checks the type before and after, then the constraints, and gives self', () => {
    const Tag = { isa: 'Str', transform: (text, self) => (self.a ? text.trim() : 1), pattern: '^\\w+$' };
    const Box = boxOf('Tag[]', { Tag });
    expectIssues(() => new Box({ a: ['x'] }), 'type at a.0');
    const { a } = new Box({ a: [] });
    a.push(' x ');
    expectIssues(() => a.push(1), 'type at a.1');
    expectIssues(() => a.push(' x y '), 'constraint at a.1');
    expect([...a]).to.deep.equal(['x']);
  });

  it("as a field's whole type, has its constraints judge the value that came too", () => {
    const Box = boxOf('Secret', { Secret: { ...Loud, min: 2 } });
    expectIssues(() => new Box({ a: 'x' }), 'constraint at a');
  });
});
