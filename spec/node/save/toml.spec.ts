import { eachEdit, rename } from './edited.js';

// prettier-ignore
describe('saving TOML', () => {
  describe('values', () => eachEdit('a.toml', {
    'keeps a float a float, an integer an integer, and a base its base': [
      'a = 0.5 # A\nb = 1e3\nc = 1\nd = 0o755\nl = [0.5]\nm = [1, 0.5]\n',
      (x) => [Object.assign(x, { a: 2, b: 3, c: 4, d: 0o644, z: 5 }), x.l.push(1), x.m.push(2)],
      'a = 2.0 # A\nb = 3.0\nc = 4\nd = 0o644\nl = [0.5, 1.0]\nm = [1, 0.5, 2]\nz = 5\n'],
    'keeps a date bare while it is one': [
      'a = 2020-01-01\nb = 1979-05-27 07:32:00Z\nc = 07:32:00\nd = 2020-01-01\ne = "2020-01-01"\nl = [2020-01-01]\n',
      (x) => [Object.assign(x, { a: '2021-02-03', b: '2000-01-01T00:00:00+02:00', c: '08:00', d: '2021-02-30', e: '2021-02-03' }), x.l.push('2022-01-01')],
      'a = 2021-02-03\nb = 2000-01-01T00:00:00+02:00\nc = "08:00"\nd = "2021-02-30"\ne = "2021-02-03"\nl = [2020-01-01, 2022-01-01]\n'],
    'keeps quotes that can hold the text': [
      "a = 'x'\nb = 'x'\nc = '''\nx'''\nd = \"\"\"x\"\"\"\ne = '''x'''\n",
      (x) => Object.assign(x, { a: 'C:\\', b: "it's\x1b", c: 'y\nz', d: '\n"""\\"', e: "'''" }),
      "a = 'C:\\'\nb = \"it's\\u001b\"\nc = '''\ny\nz'''\nd = \"\"\"\n\n\\\"\"\"\\\\\\\"\"\"\"\ne = \"\"\"'''\"\"\"\n"],
    'edits an inline table on its line': [
      'a = { b.c = 1, d = 2, e = 3 } # A\nf = {}\n', (x) => [x.a.b.z = x.f['k k'] = { y: 1 }, delete x.a.e],
      'a = { b.c = 1, b.z = { y = 1 }, d = 2 } # A\nf = { "k k" = { y = 1 } }\n'],
    'edits the inline tables of TOML 1.1': [
      'a = {\n  b = 1, # B\n  c = "\\e",\n}\n', (x) => [x.a.d = 2, delete x.a.b], 'a = {\n  c = "\\e",\n  d = 2,\n}\n'],
    'moves comments with the items of an array': [
      'l = [\n  # B\n  "b",\n  "a", # A\n]\n', (x) => [x.l.push('c'), x.l.sort()], 'l = [\n  "a", # A\n  # B\n  "b",\n  "c",\n]\n'],
  }));

  describe('tables', () => eachEdit('a.toml', {
    'puts a key of the top before the first table and its comment': [
      '#:schema a.json\n\n# About t\n[t]\n', (x) => (x.a = 1), '#:schema a.json\n\na = 1\n\n# About t\n[t]\n'],
    'puts a key after its last sibling, in line with it': [
      '[t]\n  a    = 1\n  long = 2\n\n# About u\n[t.u]\n', (x) => (x.t.bb = 3),
      '[t]\n  a    = 1\n  long = 2\n  bb   = 3\n\n# About u\n[t.u]\n'],
    'puts a key among sorted ones, whatever tables follow': [
      '[t]\nb = 1\nc = 1\n# E\ne = 1\nf = 1\ng = { v = 1 }\n[t.a]\n', (x) => (x.t.d = { v: 2 }),
      '[t]\nb = 1\nc = 1\nd = { v = 2 }\n# E\ne = 1\nf = 1\ng = { v = 1 }\n[t.a]\n'],
    'puts a table among sorted pairs inline': [
      '[t]\na = 1\nb = 1\nd = 1\ne = 1\nf = 1\n', (x) => (x.t.c = { v: 2 }),
      '[t]\na = 1\nb = 1\nc = { v = 2 }\nd = 1\ne = 1\nf = 1\n'],
    'gives a new table a header, after those of its parent': [
      '[tool.a]\nk = 1\n# j = 2\n\n[other]\n', (x) => (x.tool.b = { c: { k: 1 }, l: [{ k: 2 }] }),
      '[tool.a]\nk = 1\n# j = 2\n\n[tool.b.c]\nk = 1\n\n[[tool.b.l]]\nk = 2\n\n[other]\n'],
    'gives a header to a table that had only those of its children': [
      'z = 0\n\n# About b\n[a.b]\n', (x) => (x.a.k = 1), 'z = 0\n\n[a]\nk = 1\n\n# About b\n[a.b]\n'],
    'removes a table wherever it is written': [
      'z = 0\n\n# About a\n[a]\nk = 1\n\n[b]\n\n# Part two\n\n[a.c]\nk = 1\n', (x) => delete x.a, 'z = 0\n\n[b]\n\n# Part two\n\n'],
    'keeps what is emptied': [
      'd.k = 1\nz = 0\n[t]\nk = 1\n[[t.l]]\n[p.q]\n', (x) => [delete x.d.k, delete x.t.k, x.t.l.pop(), delete x.p.q],
      'd = {}\nz = 0\np = {}\n[t]\nl = []\n'],
    'renames a table in each of its headers and keys': [
      "d.a.k = 1 # K\n[a] # A\n[b]\n[[ 'a'.l ]]\n", (x) => (rename(x, 'a', 'x y'), rename(x.d, 'a', 'e')),
      'd.e.k = 1 # K\n["x y"] # A\n[b]\n[[ "x y".l ]]\n'],
    'keeps the comments of a table that becomes a value': [
      'z = 0\n\n# why\n[a] # A\nk = 1\n', (x) => (x.a = 1), 'z = 0\n# why\na = 1 # A\n'],
    'carries a table to another parent': [
      '[a]\n\n# why\n[a.t]\nk = 1.0\n\n[b]\n', (x) => [x.b.t = x.a.t, delete x.a.t], '[a]\n\n[b]\n\n# why\n[b.t]\nk = 1.0\n'],
    'fills a file of comments': ['# nothing yet\n', (x) => Object.assign(x, { t: { k: 1 }, a: 1 }), '# nothing yet\na = 1\n\n[t]\nk = 1\n'],
  }));

  describe('lists of tables', () => eachEdit('a.toml', {
    'moves an element with its comment and its distant table': [
      'z = 0\n\n# one\n[[l]]\nn = 1\n\n[o]\n\n[l.s]\nk = 1\n\n# two\n[[l]]\nn = 2\n', (x) => x.l.reverse(),
      'z = 0\n\n# two\n[[l]]\nn = 2\n\n# one\n[[l]]\nn = 1\n\n[o]\n\n[l.s]\nk = 1\n'],
    'models a new element on its neighbour, and keeps it from taking a table': [
      "[[l]]\nw = 0.5\nn = 'a'\n[l.s]\n", (x) => [x.l.push({ w: 1, n: 'b' }), x.l.unshift({})],
      "[[l]]\n[[l]]\nw = 0.5\nn = 'a'\n[l.s]\n[[l]]\nw = 1.0\nn = 'b'\n"],
    'goes inline for an item that is no table, with its spelling and comments': [
      '[[l]] # one\nw = 1.0 # W\n', (x) => x.l.push(2), 'l = [\n# one\n# W\n  { w = 1.0 },\n  2,\n]\n'],
  }));
});
