// Writes a `.d.ts` for classes.
import { enter } from '../errors/entry.js';
import { printable } from '../errors/show.js';
import { verify } from '../check/type.js';
import { type MethodInfo } from '../model/methods.js';
import { modelOf, type Field, type Model } from '../model/model.js';
import { hasTextKeys } from '../schema/entries.js';
import { Place } from '../schema/place.js';
import { anyType, type Check, type Type } from '../schema/type.js';
import type { AnyMadeClass } from '../typing/index.js';
import { isObject, isString } from '../values/kinds.js';
import { bitOf } from '../values/primitives.js';
import { isInput, mayBeAbsent, modelIn, namedFields, namer, outlineOf } from './outline.js';
import { staticTypeOf } from './standard.js';
import { comment, keyOf, member, operand, OTHER_KEYS, quote, titleFrom, union } from './syntax.js';

/** The names that the declarations use, and so must not hide. */
const GLOBALS =
  'Array ConstructorParameters Date Exclude Function MadeClass Map Promise Record RegExp Required Set'.split(' ');
const TYPE_NAME = /^[A-Z_]\w*$/;
const WIDTH = 100;
const SAMPLES = ['', 0, true, 0n, null, undefined];

function literal(value: unknown): string {
  if (isString(value)) return quote(value);
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'number' && !Number.isFinite(value)) return 'number';
  return bitOf(value) ? String(value as number) : 'unknown';
}

/**
 * The text of a `.d.ts` that exports each class under its key, as a value and as the type of its instances.
 *
 * @example
 * writeFileSync('shop.d.ts', declarations({ Order, Line }));
 */
export function declarations(classes: Record<string, AnyMadeClass>): string {
  const models = enter(declarations, () => {
    new Place('').expect(classes, [
      'an object of classes by name',
      (value) => isObject(value) && !Array.isArray(value),
    ]);
    return Object.entries(classes).map(([key, Class]) => [key, modelOf(Class)] as const);
  });
  // A key that can be its class's name is kept for it, since the names of other types are exported too.
  const kept = new Set(models.map(([key]) => key).filter((key) => TYPE_NAME.test(key) && !GLOBALS.includes(key)));
  const nameFor = namer([...GLOBALS, ...kept]);
  const output = { nameFor };
  const endings = new Set<() => string>();
  /** Each class's and each recursive type's names: as it is read, and as it is given. */
  const names = new Map<Model | Type, string[]>();

  /** The class that is being declared. */
  let holder: Model;

  function namesOf(owner: Model | Type, key?: string): string[] {
    if (!names.has(owner)) {
      const text = key ?? owner.name;
      const title = TYPE_NAME.test(text) ? text : titleFrom(text);
      names.set(owner, [key !== undefined && kept.has(key) ? key : nameFor(title), nameFor(`${title}Init`)]);
    }
    return names.get(owner)!;
  }

  /** `input`: the type of what a constructor takes, which may also be the encoded form. */
  function convert(source: Type, input: boolean, checks: readonly Check[] = []): string {
    const listed = checks.find((check) => check.source === 'enum')?.setting as unknown[] | undefined;
    if (listed) {
      const passing = [...listed, null].filter((value) => !verify(source, value));
      return union(
        passing
          .filter((value) => checks.some((check) => check.setting === listed && check.test(value, undefined)))
          .map(literal),
      );
    }
    const type = outlineOf(source);
    const inner = (each: Type): string => convert(each, input);
    switch (type.kind) {
      case 'primitive':
        return union(
          SAMPLES.filter((sample) => bitOf(sample) & type.mask).map((sample) =>
            sample === null ? 'null' : typeof sample,
          ),
        );
      case 'literal':
        return union(type.values.map(literal));
      case 'date':
      case 'bigint':
        return (type.kind === 'date' ? 'Date' : 'bigint') + (input ? ' | string' : '');
      case 'array':
        return `${operand(inner(type.item))}[]`;
      case 'set': {
        const item = inner(type.item);
        return `Set<${item}>${input ? ` | ${operand(item)}[]` : ''}`;
      }
      case 'map': {
        const [key, item] = [type.key, type.item].map(inner);
        const encoded = hasTextKeys(type)
          ? `{ ${key === 'string' ? '[key: string]' : `[key in ${key}]?`}: ${item} }`
          : `[${key}, ${item}][]`;
        return `Map<${key}, ${item}>${input ? ` | ${encoded}` : ''}`;
      }
      case 'standard':
        return staticTypeOf(type.schema, input ? 'input' : 'output');
      case 'record':
        // Unlike `Record`, an index signature can refer to the alias that it is in.
        return `{ [key: string]: ${inner(type.item)} }`;
      case 'object': {
        const properties = [...type.properties].map(
          ([key, { type: each, optional }]) =>
            `${keyOf(key)}${optional || (input && mayBeAbsent(each)) ? '?' : ''}: ${inner(each)}`,
        );
        return `{ ${properties.join('; ')} }`;
      }
      case 'tuple':
      case 'codecTuple':
        return `[${type.members.map(inner).join(', ')}]`;
      case 'intersection':
        return type.members.map((each) => operand(inner(each))).join(' & ');
      case 'union':
        return union(type.members.map(inner));
      case 'checked':
        return convert(type.base, input, input && type.transform ? [] : type.checks);
      case 'alias':
        return namesOf(type)[Number(input)];
      case 'made':
        return union(namesOf(modelIn(holder, type)).slice(0, input ? 2 : 1));
      case 'test':
        return operand(printable(type.typeScript), /^\(/);
      default:
        return 'unknown';
    }
  }

  function declareClass(model: Model, name: string, initName: string): string {
    holder = model;
    const given = new Set(model.data?.fields.map((field) => field.name));

    function typeOf(field: Field | undefined, input = false): string {
      if (!field) return 'unknown';
      const { rule, type = anyType, missing, lazy } = field;
      if (given.has(field.name)) return `${name}[${quote(field.name)}]`;
      const component = rule.group === 'component_class' && `(new (...args: any[]) => any)${input ? ' | string' : ''}`;
      // Checks judge what a transform returns, not what it is given.
      const value = component || convert(type, input, input && rule.transform ? [] : field.checks);
      const absent = lazy ? rule.optional : missing === 'absent';
      const read = absent && !input ? union([value, 'undefined']) : value;
      return rule.async && !input ? `Promise<${read}>` : read;
    }

    function property(key: string, field: Field | undefined): string {
      return `${field?.access === 'ro' ? 'readonly ' : ''}${key}: ${typeOf(field)}`;
    }

    function signatures({ name: method, kind, target, chained }: MethodInfo): string[] {
      const key = keyOf(method);
      const field = target === undefined ? undefined : model.find(target);
      const get = `${key}(): ${typeOf(field)}`;
      const set = `${key}(value: ${typeOf(field)}): ${chained ? 'this' : field?.access === 'wo' ? 'void' : typeOf(field)}`;
      const open = [`${key}(...args: any[]): any`];
      return {
        getter: [get],
        setter: [set],
        accessor: [get, set],
        predicate: [`${key}(): boolean`],
        clearer: [`${key}(): void`],
        lvalue: [property(key, field)],
        true: [`${key}(): true`],
        false: [`${key}(): false`],
        constructor: [`${key}(...init: ConstructorParameters<MadeClass<${name}, ${initName}>>): ${name}`],
        method: open,
        delegate: open,
      }[kind];
    }

    let [members, init, statics] = ['', '', ''];
    for (const field of namedFields(model)) {
      if (given.has(field.name)) continue;
      const key = keyOf(field.name);
      const { purpose } = field.rule;
      const required = field.missing === 'required';
      const line = member(property(key, field), purpose);
      members += line;
      if (field.home === 'inherited') statics += line;
      if (isInput(field)) init += member(`${key}${required ? '' : '?'}: ${typeOf(field, true)}`, purpose);
    }
    for (const method of model.allMethods()) {
      if (model.named[method.name] && !method.static) continue;
      const lines = signatures(method)
        .map((signature) => member(signature, method.purpose))
        .join('');
      if (!method.static) members += lines;
      if (method.static || ['true', 'false', 'constructor'].includes(method.kind)) statics += lines;
    }
    const others = model.options.unknown === 'keep' ? member(OTHER_KEYS) : '';
    const [types, ending] = model.data?.describer.declare(output, { name, initName, members, init }) ?? [
      `interface ${name} {\n${members}${others}}\ninterface ${initName} {\n${init}${others}}\n`,
    ];
    if (ending) endings.add(ending);
    const about = comment(model.purpose);
    return `${about}${types}${about}declare const ${name}: MadeClass<${name}, ${initName}>${statics && ` & {\n${statics}}`};\n`;
  }

  const exported = models.map(([key, model]) => {
    const [name] = namesOf(model, key);
    return name === key ? name : `${name} as ${keyOf(key)}`;
  });
  const line = exported.join(', ');
  const list = line.length > WIDTH ? `\n  ${exported.join(',\n  ')},\n` : ` ${line} `;
  const parts = [`import type { MadeClass } from 'makeclass';\n`];
  // Declaring one thing can name more, which this loop then meets.
  for (const [owner, [name, initName]] of names) {
    parts.push(
      'kind' in owner
        ? [name, initName]
            .map(
              (each, index) => `type ${each} = ${convert((owner as Type & { kind: 'alias' }).target(), index > 0)};\n`,
            )
            .join('')
        : declareClass(owner, name, initName),
    );
  }
  return [...parts, ...[...endings].map((ending) => ending()), `export {${list}};\n`].join('\n');
}
