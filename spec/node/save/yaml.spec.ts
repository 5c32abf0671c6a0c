import { expect } from 'chai';
import { load, YAML11_SCHEMA } from 'js-yaml';
import { Anything, AnyList, eachEdit, edited, rename } from './edited.js';

// prettier-ignore
describe('saving YAML', () => {
  describe('scalars', () => {
    eachEdit('a.yaml', {
      'keeps quotes, tags, anchors and comments where they still read right': [
        'a: \'x\' # one\nb: "x"\nc: !Ref x\nd: &d !!str 1\ne: 2020-01-01\nf: "1"\ng: !!int 1\n',
        (x) => Object.assign(x, { a: "it's", b: 'y', c: 'y', d: '2', e: '2021-02-03', f: 2, g: 'z' }),
        'a: \'it\'\'s\' # one\nb: "y"\nc: !Ref \'y\'\nd: &d !!str 2\ne: 2021-02-03\nf: 2\ng: z\n'],
      'fills an empty value': ['a: # why\nb:\nc:', (x) => (x.a = x.c = 1), 'a: 1 # why\nb:\nc: 1'],
      'writes numbers that both versions read': [
        'a: 1\n', (x) => Object.assign(x, { a: 1e21, b: 1e-7, c: 2 ** 60, d: 1e18 }),
        'a: 1.0e+21\nb: 1.0e-7\nc: 1152921504606847000.0\nd: 1000000000000000000\n'],
      'keeps a block, at its own indentation, with the right ending': [
        'a: | # why\n     x\nb: >-\n  x\nc: |-\n  x\nd: 1\n', (x) => Object.assign(x, { a: 'y\nz', b: 'y\nz\n', c: ' y\n\n' }),
        'a: |- # why\n     y\n     z\nb: >\n  y\n\n  z\nc: |2+\n   y\n\nd: 1\n'],
      'folds a long line as the block did': [
        `a: >-\n  ${'word '.repeat(13)}end\n  more\n`, (x) => (x.a += ' text'),
        `a: >-\n  ${'word '.repeat(13)}end\n  more text\n`],
      'quotes text whose last lines would swallow a blank one': [
        'a: |\n  x\n\nb: 1\n', (x) => (x.a = 'y\n\n'), 'a: "y\\n\\n"\n\nb: 1\n'],
      'keeps a deep comment out of a new block': [
        'a: x # why\n    # deep\nb: 1\n', (x) => (x.a = 'y\nz'), 'a: |- # why\n  y\n  z\n# deep\nb: 1\n'],
      'keeps a blank line out of a block that it comes to follow': [
        'a: |+\n  x\nb: 1\n\n# end\n', (x) => delete x.b, 'a: |+\n  x\n# end\n'],
      'ends a file in a newline only if a block needs it': ['a: |\n  x\nb: 1', (x) => delete x.b, 'a: |\n  x\n'],
      'quotes as the neighbours choose to': [
        "l:\n  - 'a'\nm:\n  a: '1'\n", (x) => [x.l.push('b'), x.m.b = 'c'], "l:\n  - 'a'\n  - 'b'\nm:\n  a: '1'\n  b: c\n"],
    });

    it('writes text and keys that YAML 1.1 reads alike', () => {
      const texts = ['no', 'On', 'y', 'N', '~', '010', '0b1', '0o7', '1_000', '1:30', '1e3', '.5', '.inf', '2001-02-03', '=', '<<', 'a\x85b', 'a\u2028b', '\ufeff', '-', '? a', 'a:', '---', '%', '@', 'a\tb'];
      const data = { block: texts, flow: ['a', ...texts], keys: Object.fromEntries(texts.map((text) => [text, 1])) };
      expect(load(edited('a.yaml', 'flow: [a]\n', (x) => Object.assign(x, data)), { schema: YAML11_SCHEMA })).to.deep.equal(data);
    });
  });

  describe('collections', () => eachEdit('a.yaml', {
    'keeps the header and set-off comments, and drops those of an entry': [
      '# header\na: 1\n# about b\nb: 2 # two\n\n# Part two\n\nc: 3\n\nd: 4\n\ne: 5\n', (x) => [delete x.a, delete x.b, delete x.d],
      '# header\n\n# Part two\n\nc: 3\n\ne: 5\n'],
    'moves one item, and leaves the others under their headings': [
      'l:\n  - a\n  - b\n\n  # Second\n\n  - c\n  # last\n  - d # D\n', (x) => x.l.unshift(x.l.pop()),
      'l:\n  # last\n  - d # D\n  - a\n  - b\n\n  # Second\n\n  - c\n'],
    'moves a comment that hangs under an item': [
      '- a: 1\n  # b: 2\n- c: 3\n', (x) => x.reverse(), '- c: 3\n- a: 1\n  # b: 2\n', AnyList],
    'sets a new item off as the others are, and models it on them': [
      'l:\n  - k: a\n    t: [x]\n\n  - k: b\n    t: [x]\n', (x) => x.l.push({ k: 'c', t: ['z'] }),
      'l:\n  - k: a\n    t: [x]\n\n  - k: b\n    t: [x]\n\n  - k: c\n    t: [z]\n'],
    'indents as the file does': [
      'm:\n    l:\n    -   a: 1\n', (x) => (x.o = { l: [{ a: 1, b: 2 }] }),
      'm:\n    l:\n    -   a: 1\no:\n    l:\n    -   a: 1\n        b: 2\n'],
    'changes the entry that shares the line of a dash': [
      '- - a\n  - b\n- a: 1\n  # why\n  b: 2\n', (x) => [x[0].unshift('z'), delete x[1].a],
      '- - z\n  - a\n  - b\n-\n  # why\n  b: 2\n', AnyList],
    'writes what is emptied in brackets': [
      'l: # why\n- a\nm: &m\n  a: 1\n', (x) => [x.l.pop(), delete x.m.a], 'l: [] # why\nm: &m {}\n'],
    'empties a document': ['# header\na: 1\n', (x) => delete x.a, '# header\n{}\n'],
    'fills empty brackets, as a block if it takes more than a line': [
      'a: []\nb: [] # why\n', (x) => [x.a.push(1), x.b.push({ c: 1 })], 'a: [1]\nb: # why\n  - c: 1\n'],
    'changes the kind of a value, and keeps its comment': [
      'a: 1 # A\nb: # B\n  c: 1\nl:\n- 1\n', (x) => Object.assign(x, { a: [1], b: 2, l: { d: 1 } }),
      'a: # A\n- 1\nb: 2 # B\nl:\n  d: 1\n'],
    'keeps flow style, and quotes what brackets would split': [
      'a: {x, z: , w: 1,}\nl: [k: 1]\n', (x) => [Object.assign(x.a, { x: 1, z: 2, v: 'a, b' }), x.l[0].j = 2],
      'a: {x: 1, z: 2, w: 1, v: "a, b",}\nl: [{k: 1, j: 2}]\n'],
    'keeps JSON JSON': [
      '{"a": 1}\n', (x) => (x.b = { c: 'd' }), '{"a": 1, "b": { "c": "d" }}\n'],
    'renames a key with all that is under it': [
      'j:\n  # why\n  a: # A\n    n: 0x1 # N\n  b: 1\n', (x) => rename(x.j, 'a', 'on'),
      'j:\n  # why\n  "on": # A\n    n: 0x1 # N\n  b: 1\n'],
    'carries an item to another depth': [
      'a:\n  # why\n  - run: | # R\n      x\nm:\n  b:\n    - 1\n', (x) => x.m.b.push(x.a.pop()),
      'a: []\nm:\n  b:\n    - 1\n    # why\n    - run: | # R\n        x\n'],
    'takes keys as they are written': ['3.10: a\n? k\n', (x) => (x['3.10'] = x.k = 'b'), '3.10: b\n? k\n: b\n'],
    'fills a file of comments': ['# nothing yet\n', (x) => (x.a = [1]), '# nothing yet\na:\n  - 1\n'],
  }));

  describe('anchors', () => eachEdit('a.yaml', {
    'spells out only the alias that is changed, as its anchor spells it': [
      'a: &a\n  80: 0o7\n  r: !Ref x\n  k: 1\nb: *a # B\nc: *a\n', (x) => (x.b.k = 2),
      'a: &a\n  80: 0o7\n  r: !Ref x\n  k: 1\nb: # B\n  80: 0o7\n  r: !Ref x\n  k: 2\nc: *a\n'],
    'spells out the aliases of a changed anchor, but for those changed alike': [
      'a: &a 1\nb: *a\nl: [*a, *a]\n', (x) => (x.a = x.l[0] = 2), 'a: &a 2\nb: 1\nl: [*a, 1]\n'],
    'spells out an alias that comes to stand before its anchor': [
      '- &a x\n- b\n- [*a]\n', (x) => x.reverse(), '- [x]\n- b\n- &a x\n', AnyList],
    'overrides a merged key': [
      'a: &a { k: 1, j: 1 }\nb:\n  <<: *a\nc:\n  <<: [*a]\n', (x) => (x.a.k = x.c.k = 2),
      'a: &a { k: 2, j: 1 }\nb:\n  <<: *a\n  k: 1\nc:\n  <<: [*a]\n'],
    'spells out a merge that would bring a key back, and keeps its comment': [
      'a: &a { k: 1, j: 1 }\nb:\n  <<: *a # why\n  k: 2\n  z: 3\n', (x) => delete x.b.k,
      'a: &a { k: 1, j: 1 }\nb:\n  # why\n  j: 1\n  z: 3\n'],
    'leaves alone an anchor that is written under a merge key': [
      'a:\n  <<: &d\n    k: 1\nb:\n  <<: *d\n', (x) => (x.a.k = 2), 'a:\n  <<: &d\n    k: 1\n  k: 2\nb:\n  <<: *d\n'],
    'follows a name that is anchored twice, and an anchored key': [
      'a: &x 1\nb: &x 2\nc: *x\n&k key: 1\nm: { *k : 1 }\n', (x) => [delete x.b, delete x.key], 'a: &x 1\nc: 2\nm: { key : 1 }\n'],
  }));

  describe('documents', () => {
    eachEdit('a.yaml', {
      'keeps markers and directives': [
        '%YAML 1.2\n--- # one\n# header\na: 1\nb: 2\n...\n# after\n', (x) => [delete x.a, x.c = 3],
        '%YAML 1.2\n--- # one\n# header\nb: 2\nc: 3\n...\n# after\n'],
    });

    it('changes one of several, counted as readDocuments counts them', () => {
      const before = '---\n---\na: &x 1 # one\n---\n# none\n---\n# Source\na: 2\n---\n- 3\n';
      expect(edited('a.yaml', before, (x) => [delete x.a, x.b = 1], Anything, { document: 1 })).to.equal(before.replace('a: 2', 'b: 1'));
    });
  });
});
