import { isFunction, isString, type Callable } from '../values/kinds.js';
import { checksOf } from './checks.js';
import { TEXT, type Place } from './place.js';
import type { RuleKeys } from './rule.js';
import { isRuleObject, type TypeScope } from './type-scope.js';
import { someType, type Check, type Type } from './type.js';

export type Access = 'rw' | 'ro' | 'wo';

/** Where a field's value lives. */
export type Home = 'instance' | 'inherited' | 'handler';

/** A field as its schema declares it, resolved once. It belongs to no class yet, so a role can hold one. */
export interface FieldRule {
  readonly name: string;
  readonly access: Access;
  readonly lazy: boolean;
  /** Absent when the rule states no type. */
  readonly type: Type | undefined;
  readonly checks: readonly Check[];
  /** Containers are copied on the way in and guarded, and nested instances report their writes. */
  readonly guarded: boolean;
  /** It may hold a made instance, at some depth. */
  readonly nests: boolean;
  /** A user's function judges its value, and so might object to a write inside a nested instance. */
  readonly judgesNested: boolean;
  /** What a missing value and a reset give: the default, `undefined`, `''`, or a refusal. */
  readonly missing: 'default' | 'absent' | 'blank' | 'required';
  readonly home: Home;
  /** The name that a group's handlers are given. */
  readonly key: string;
  readonly builder: string | Callable | undefined;
  readonly dependsOn: readonly string[];
  /** Own method name → the value's method. */
  readonly handles: readonly (readonly [string, string])[];
  readonly rule: RuleKeys;
  readonly place: Place;
  /** `slot`: only a number reaches it. `kept`: an undeclared key. `data`: a property of a data class. */
  readonly origin: 'schema' | 'slot' | 'kept' | 'data';
}

const LAZY_KEYS = ['builder', 'dependsOn', 'async'] as const;

function mayHoldInstance({ kind }: Type): boolean {
  return ['any', 'object', 'made', 'alias', 'test', 'codec'].includes(kind);
}

/** An object type counts: io-ts lets an instance pass for one, and the instance's own rules may be looser. */
function runsUsersCode({ kind }: Type): boolean {
  return ['checked', 'object', 'alias', 'codec'].includes(kind);
}

/** Whether the rule's group makes the field a static property too. */
export function isOnClass({ group }: RuleKeys): boolean {
  return group === 'inherited' || group === 'component_class';
}

function homeOf(rule: RuleKeys): Home {
  if (isOnClass(rule)) return 'inherited';
  return rule.group === undefined || rule.group === 'simple' ? 'instance' : 'handler';
}

function refuseMisplacedKeys(rule: RuleKeys, lazy: boolean, home: Home, place: Place): void {
  const refuse = (key: keyof RuleKeys, reason: string): unknown =>
    rule[key] !== undefined && place.at(key).fail(reason);
  if (lazy) {
    refuse('default', 'a lazy field takes no default; its builder gives the value');
    refuse('group', 'a lazy field cannot be in a group');
  } else {
    for (const key of LAZY_KEYS) refuse(key, `only a field of rwLazy or roLazy takes ${key}`);
  }
  if (rule.group === undefined) refuse('field', 'only a field with a group takes field');
  if (home === 'handler') {
    refuse('default', `a field of a custom group takes no default: set_${rule.group} may have nowhere to store it yet`);
  }
}

function handlesOf({ handles = [] }: RuleKeys, place: Place): [string, string][] {
  const pairs = Array.isArray(handles)
    ? handles.map((name): [string, string] => [name, name])
    : Object.entries(handles);
  for (const [name, method] of pairs) place.at('handles', name).expect(method, TEXT);
  return pairs;
}

/** Resolves one field's rule, in any of its spellings. */
export function readField(
  name: string,
  source: unknown,
  access: Access,
  lazy: boolean,
  scope: TypeScope,
  place: Place,
): FieldRule {
  // An arrow function or a method has no prototype, which tells it from a class.
  const builderAlone = lazy && isFunction(source) && !source.prototype;
  const short = !builderAlone && !isRuleObject(source);
  const hint = lazy
    ? '; to name a method, write { builder }'
    : isString(source)
      ? ''
      : '; to compute a value, write { default }';
  if (source === undefined || Array.isArray(source)) place.expect(source, ['a type or a rule', () => false]);
  const resolved = scope.resolve(
    builderAlone ? { builder: source } : short ? { isa: source } : source,
    place,
    short ? hint : undefined,
  );
  const { rule, type } = resolved;
  const home = homeOf(rule);
  refuseMisplacedKeys(rule, lazy, home, place);
  const guarded = type !== undefined && rule.deep !== false;
  const absent = rule.optional || lazy || rule.group !== undefined;
  return {
    name,
    access,
    lazy,
    type,
    checks: checksOf(rule, type, rule.isa === undefined && rule.pattern === undefined ? undefined : type?.name, place),
    guarded,
    nests: guarded && someType(type, mayHoldInstance),
    judgesNested: isFunction(rule.validation) || (type !== undefined && someType(type, runsUsersCode)),
    missing: rule.default !== undefined ? 'default' : absent ? 'absent' : type ? 'required' : 'blank',
    home,
    key: rule.field ?? name,
    builder: lazy ? (rule.builder ?? `_build_${name}`) : undefined,
    dependsOn: [rule.dependsOn ?? []].flat(),
    handles: handlesOf(rule, place),
    rule,
    place,
    origin: 'schema',
  };
}

/** A field that no schema spells out: optional, with no rule but perhaps a type. */
export function implicitField(name: string, origin: FieldRule['origin'], place: Place, type?: Type): FieldRule {
  return {
    name,
    access: 'rw',
    lazy: false,
    type,
    checks: [],
    guarded: type !== undefined,
    nests: false,
    judgesNested: false,
    missing: 'absent',
    home: 'instance',
    key: name,
    builder: undefined,
    dependsOn: [],
    handles: [],
    rule: {},
    place,
    origin,
  };
}
