// Reads a type name, such as `Str[]` or `Maybe[Int]`.
import { show } from '../errors/show.js';
import { MAX_DEPTH } from '../limits.js';
import { isDate, isFunction, isObject, isRegExp } from '../values/kinds.js';
import { BOOLEAN, INTEGER, NULL, NUMBER, STRING, UNDEFINED } from '../values/primitives.js';
import { anyType, literalType, makeType, primitiveType, testType, unionType, type Type } from './type.js';

const nullType = primitiveType('null', NULL);

/** The type names that every schema knows. */
export const BUILT_IN_TYPES: ReadonlyMap<string, Type> = new Map(
  [
    anyType,
    makeType('unknown', { kind: 'any' }, anyType.mask),
    testType('Defined', '{}', (value) => value !== undefined && value !== null),
    primitiveType('Undef', UNDEFINED),
    primitiveType('undefined', UNDEFINED),
    nullType,
    primitiveType('Bool', BOOLEAN),
    primitiveType('boolean', BOOLEAN),
    primitiveType('Str', STRING),
    primitiveType('string', STRING),
    primitiveType('Num', NUMBER),
    primitiveType('number', NUMBER),
    primitiveType('Int', INTEGER),
    makeType('bigint', { kind: 'bigint' }),
    makeType('Date', { kind: 'date' }),
    literalType([true]),
    literalType([false]),
    testType('Object', 'object', isObject),
    testType('CodeRef', '(...args: any[]) => unknown', isFunction),
    testType('RegexpRef', 'RegExp', isRegExp),
    makeType('ArrayRef', { kind: 'array', item: anyType }),
    makeType('HashRef', { kind: 'record', item: anyType }),
  ].map((type) => [type.name, type]),
);

export function builtIn(name: unknown): Type {
  return BUILT_IN_TYPES.get(name as string) as Type;
}

/** The names that take a parameter in square brackets. */
export const GENERIC_TYPES: ReadonlyMap<string, (name: string, item: Type) => Type> = new Map([
  ['ArrayRef', (name: string, item: Type) => makeType(name, { kind: 'array', item })],
  ['HashRef', (name: string, item: Type) => makeType(name, { kind: 'record', item })],
  ['Maybe', (name: string, item: Type) => unionType(name, [item, nullType])],
]);

export function isValidDate(value: unknown): value is Date {
  return isDate(value) && !Number.isNaN(value.getTime());
}

const TOKEN = /'[^']*'|"[^"]*"|-?\d+(?:\.\d+)?(?:e[+-]?\d+)?|[\p{L}_$][\p{L}\d_$]*(?:(?:\.|::)[\p{L}\d_$]+)*|\S/gu;

/**
 * Reads a type name. `lookUp` resolves a plain name, and `fail` throws the schema's error.
 *
 *     union   = postfix ('|' postfix)*
 *     postfix = atom '[]'*
 *     atom    = literal | name | generic '[' union ']' | '(' union ')' | '[' union (',' union)* ']'
 *             | ('Array' | 'Set') '<' union '>' | 'Map<' union ',' union '>' | 'Record<string,' union '>'
 */
export function parseTypeName(text: string, lookUp: (name: string) => Type, fail: (reason: string) => never): Type {
  // Read as they are needed, so that a name that is far too deep is refused at once.
  const unread = text.matchAll(TOKEN);
  const tokens: (RegExpExecArray | undefined)[] = [];
  let next = 0;
  let deepest = 0;

  const tokenAt = (index: number): RegExpExecArray | undefined => (tokens[index] ??= unread.next().value);
  const peek = (ahead = 0): string | undefined => tokenAt(next + ahead)?.[0];
  const spelling = (start: number): string => text.slice(tokenAt(start)?.index, tokenAt(next)?.index).trim();
  const stuck = (wanted: string): never =>
    fail(`cannot read the type ${show(text)}: expected ${wanted}, got ${peek() ? show(peek()) : 'the end'}`);
  const take = (token: string): boolean => peek() === token && ++next > 0;
  const need = (token: string): unknown => take(token) || stuck(show(token));
  const reach = (depth: number): void => {
    if (depth > MAX_DEPTH) fail(`the type ${show(text)} has more than ${MAX_DEPTH} levels of nesting`);
    deepest = Math.max(deepest, depth);
  };

  function enclosed(depth: number, close: string): Type {
    const type = union(depth + 1);
    need(close);
    return type;
  }

  function atom(depth: number): Type {
    const start = next;
    if (take('(')) return enclosed(depth, ')');
    if (take('[')) {
      const members = [union(depth + 1)];
      while (take(',')) members.push(union(depth + 1));
      need(']');
      return makeType(spelling(start), { kind: 'tuple', members });
    }
    const token = peek() ?? '';
    if (!/^(['"].|-?\d|[\p{L}_$])/su.test(token)) stuck('a type');
    next++;
    if (/^['"]/.test(token)) return literalType([token.slice(1, -1)], token);
    if (/^[-\d]/.test(token)) return literalType([Number(token)], token);
    if (token === 'Record' && take('<')) {
      if (!take('Str')) need('string');
      need(',');
      const item = enclosed(depth, '>');
      return makeType(spelling(start), { kind: 'record', item });
    }
    if (token === 'Map' && take('<')) {
      const [key, item] = [enclosed(depth, ','), enclosed(depth, '>')];
      return makeType(spelling(start), { kind: 'map', key, item });
    }
    if ((token === 'Array' || token === 'Set') && take('<')) {
      const item = enclosed(depth, '>');
      return makeType(spelling(start), { kind: token === 'Set' ? 'set' : 'array', item });
    }
    const generic = GENERIC_TYPES.get(token);
    if (generic && (token === 'Maybe' || (peek() === '[' && peek(1) !== ']'))) {
      need('[');
      const item = enclosed(depth, ']');
      return generic(spelling(start), item);
    }
    return lookUp(token);
  }

  function postfix(depth: number): Type {
    const [start, deepestBefore] = [next, deepest];
    deepest = 0;
    reach(depth);
    let type = atom(depth);
    while (take('[')) {
      need(']');
      reach(deepest + 1);
      type = makeType(spelling(start), { kind: 'array', item: type });
    }
    reach(deepestBefore);
    return type;
  }

  function union(depth: number): Type {
    const start = next;
    const members = [postfix(depth)];
    while (take('|')) members.push(postfix(depth));
    return members.length > 1 ? unionType(spelling(start), members) : members[0];
  }

  const type = union(0);
  return peek() ? stuck('"|" or the end') : type;
}
