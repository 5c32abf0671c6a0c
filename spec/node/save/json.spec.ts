import { AnyList, eachEdit, rename } from './edited.js';

const range = (first, last) => Array.from({ length: last - first + 1 }, (_, index) => first + index);
const numbered = (numbers) => `[\n${numbers.map((each) => `  ${each}, // is ${each}\n`).join('')}]`;

// prettier-ignore
describe('saving JSON', () => eachEdit('a.jsonc', {
  'changes a value, and no spelling around it': [
    '{ "a" : 1.0, /* why */ "b":"\\u00e9", "c": 1e3 }', (x) => (x.a = 2),
    '{ "a" : 2, /* why */ "b":"\\u00e9", "c": 1e3 }'],
  'puts a new comma before a line comment': [
    '{\n\t"a": 1 // one\n}', (x) => (x.b = { c: [1] }),
    '{\n\t"a": 1, // one\n\t"b": {\n\t\t"c": [\n\t\t\t1\n\t\t]\n\t}\n}'],
  'gives new entries the trailing commas of their neighbours': [
    '{\n  "a": 1,\n}\n', (x) => (x.b = { c: 2 }),
    '{\n  "a": 1,\n  "b": {\n    "c": 2,\n  },\n}\n'],
  'takes the last comma away with the last entry': [
    '{\n  "a": 1, // one\n  // about b\n  "b": 2 // two\n}\n', (x) => delete x.b,
    '{\n  "a": 1 // one\n}\n'],
  'keeps a comment that a blank line sets off, and one blank line': [
    '{\n  // Part one\n\n  "a": 1,\n\n  "b": 2,\n\n  "c": 3\n  // "d": 4\n}\n', (x) => [delete x.a, delete x.c],
    '{\n  // Part one\n\n  "b": 2\n\n  // "d": 4\n}\n'],
  'moves comments with their items': [
    '[\n  /* x */ 3, // three\n  // two\n  2,\n  1 /* one */\n]', (x) => x.sort((a, b) => a - b),
    '[\n  1, /* one */\n  // two\n  2,\n  /* x */ 3 // three\n]', AnyList],
  'tells apart objects whose long integers round alike': [
    '[{ "id": 90000000000000001 }, { "id": 90000000000000002 }, { "id": 90000000000000003 }]', (x) => [x.shift(), x.reverse()],
    '[{ "id": 90000000000000003 }, { "id": 90000000000000002 }]', AnyList],
  'knows which of two equal neighbours has gone': [
    '{"ids": [90000000000000001, 90000000000000002, 90000000000000003]}', (x) => [x.ids.shift(), x.ids.pop()],
    '{"ids": [90000000000000002]}'],
  'follows elements that are swapped or filtered': [
    '{"l": [[90000000000000001], [90000000000000002], [90000000000000003]]}', (x) => [([x.l[1], x.l[2]] = [x.l[2], x.l[1]]), (x.l = x.l.slice(1))],
    '{"l": [[90000000000000003], [90000000000000002]]}'],
  'changes a long list in its middle, and far from there': [
    numbered(range(0, 99)), (x) => [x.splice(50, 1), x.splice(52, 0, x.splice(54, 1)[0]), (x[0] = -1)],
    numbered([...range(0, 49), 51, 52, 55, 53, 54, ...range(56, 99)]).replace('0,', '-1,'), AnyList],
  'follows copies of items by their likeness': [
    '{"l": [\n  {"n": "a"}, // A\n  {"n": "b"}, // B\n  {"n": "c"} // C\n]}', (x) => (x.l = x.l.slice(1).map(({ n }) => ({ n, v: 1 })).reverse()),
    '{"l": [\n  {"n": "c", "v": 1}, // C\n  {"n": "b", "v": 1} // B\n]}'],
  'renames a key in place, with its text': [
    '{\n  // why\n  "a": 90000000000000001,\n  "b": 2\n}', (x) => rename(x, 'a', 'z'),
    '{\n  // why\n  "z": 90000000000000001,\n  "b": 2\n}'],
  'carries an item to another list': [
    '{\n  "todo": [\n    // first\n    { "n": 1.0 } // soon\n  ],\n  "done": []\n}', (x) => x.done.push(x.todo.pop()),
    '{\n  "todo": [],\n  "done": [\n    // first\n    { "n": 1.0 } // soon\n  ]\n}'],
  'puts a key among five sorted ones in its place': [
    '{"@x/y": 1, "a": 1, "b-c": 1, "d": 1, "e": 1}', (x) => (x.c = 2),
    '{"@x/y": 1, "a": 1, "b-c": 1, "c": 2, "d": 1, "e": 1}'],
  'puts a key after four sorted ones, and a key that is a number last too': [
    '{"a": 1, "b": 1, "d": 1, "e": 1}', (x) => (x.c = x[7] = 2),
    '{"a": 1, "b": 1, "d": 1, "e": 1, "7": 2, "c": 2}'],
  'keeps the order of keys whatever the instance has': [
    '{"o": {"b": 1, "10": 2, "2": 3}}', (x) => (x.o = { 2: 3, 10: 2, b: 0 }),
    '{"o": {"b": 0, "10": 2, "2": 3}}'],
  'adds no space to a minified file': [
    '{"a":[1],"b":{}}', (x) => [x.a.push({ k: [1, 2] }), x.b.c = 1],
    '{"a":[1,{"k":[1,2]}],"b":{"c":1}}'],
  'keeps short lists and one-line neighbours so': [
    '{\n  "a": ["x"],\n  "l": [\n    { "n": 1 }\n  ],\n  "e": []\n}', (x) => [x.l.push({ n: 2 }), x.e.push('y'), x.o = { b: [1] }],
    '{\n  "a": ["x"],\n  "l": [\n    { "n": 1 },\n    { "n": 2 }\n  ],\n  "e": ["y"],\n  "o": {\n    "b": [1]\n  }\n}'],
  'follows commas that start lines': [
    '{ "a": 1\n, "b": 2\n}', (x) => [x.c = 3, delete x.a],
    '{ "b": 2\n, "c": 3\n}'],
  'fills an object that has only a comment': [
    '{\n  // nothing yet\n}\n', (x) => (x.a = 1),
    '{\n  // nothing yet\n  "a": 1\n}\n'],
  'fills an empty object': ['{}\n', (x) => (x.a = 1), '{\n  "a": 1\n}\n'],
  'fills a file of comments': ['// settings\n', (x) => (x.a = 1), '// settings\n{\n  "a": 1\n}\n'],
  'fills an empty file with a list': ['', (x) => x.push(1), '[\n  1\n]\n', AnyList],
  'treats __proto__ as any key': [
    '{"o": {"__proto__": {"a": 1}}}', (x) => (Object.getOwnPropertyDescriptor(x.o, '__proto__').value.a = 2),
    '{"o": {"__proto__": {"a": 2}}}'],
}));
