// Resolves a field's rule.
import { showPath } from '../errors/show.js';
import { warnOnce } from '../errors/warn.js';
import { isFunction, isString, type Callable } from '../values/kinds.js';
import { checksOf } from './checks.js';
import { asBuilder, factoryOf } from './classes.js';
import { TEXT, type Place } from './place.js';
import type { RuleKeys } from './rule.js';
import { isStandard, whenMissing } from './standard.js';
import { isRuleObject, type Resolved, type TypeScope } from './type-scope.js';
import { someType, type Check, type Type } from './type.js';

export type Access = 'rw' | 'ro' | 'wo';

/** Where a field's value lives. */
export type Home = 'instance' | 'inherited' | 'handler';

/** A field as its schema declares it, resolved once. It belongs to no class yet, so a role can hold one. */
export interface FieldRule extends Resolved {
  readonly name: string;
  readonly access: Access;
  readonly lazy: boolean;
  readonly checks: readonly Check[];
  /** Containers are copied on the way in and guarded, and nested instances report their writes. */
  readonly guarded: boolean;
  /** It may hold a made instance or a Date, at some depth. */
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
  readonly place: Place;
  /** `slot`: only a number reaches it. `kept`: an undeclared key. `data`: a property of a data class. */
  readonly origin: 'schema' | 'slot' | 'kept' | 'data';
}

const LAZY_KEYS = ['builder', 'dependsOn', 'async'] as const;

function mayHoldInstance({ kind }: Type): boolean {
  return ['any', 'object', 'made', 'date', 'alias', 'test', 'codec', 'standard'].includes(kind);
}

/** An object type counts: io-ts lets an instance pass for one, and the instance's own rules may be looser. */
function runsUsersCode({ kind }: Type): boolean {
  return ['checked', 'object', 'alias', 'codec', 'standard'].includes(kind);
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
  const pairs = Object.entries(handles).map(([key, method]): [string, string] => [
    Array.isArray(handles) ? method : key,
    method,
  ]);
  for (const [name, method] of pairs) place.at('handles', name).expect(method, TEXT);
  return pairs;
}

/** Where a field is declared. */
interface Declaration {
  name: string;
  section: string;
  place: Place;
  /** The field of this name that a parent or a role has. */
  before: FieldRule | undefined;
}

/** A rule with no type is most often meant to change just the keys that it states. */
function warnIfLoosened({ rule, type }: Resolved, { place, before }: Declaration): void {
  const lost = [before?.type && `type ${before.type.name}`, before?.rule.protected && !rule.protected && 'protection'];
  if (type || rule.inherit !== undefined || !lost.some(Boolean)) return;
  const text = `replaces the inherited rule, and so drops its ${lost.filter(Boolean).join(' and its ')}`;
  warnOnce(
    place,
    '',
    () => `${showPath(place.path, place.root)}: ${text}; add inherit: true, or inherit: false if that is meant`,
  );
}

/** Resolves one field's rule, in any of its spellings. */
export function readField(source: unknown, scope: TypeScope, declaration: Declaration): FieldRule {
  const { name, section, place, before } = declaration;
  const lazy = section.endsWith('Lazy');
  const method = `_build_${name}`;
  const alone = lazy && isFunction(source) && !isStandard(source) ? asBuilder(source, method) : undefined;
  const short = !alone && !isRuleObject(source);
  const hint = lazy
    ? '; to name a method, write { builder }'
    : isString(source)
      ? ''
      : '; to compute a value, write { default }';
  if (source === undefined || Array.isArray(source)) place.expect(source, ['a type or a rule', () => false]);
  const resolved = scope.resolve(alone ? { builder: alone.builder } : short ? { isa: source } : source, {
    place,
    name: scope.holder.name ? `${scope.holder.name}.${name}` : name,
    short: short ? hint : undefined,
    before,
  });
  const { rule, type, isa } = resolved;
  warnIfLoosened(resolved, declaration);
  const base = isa?.kind === 'checked' ? isa.base : isa;
  if (base?.kind === 'standard' && !lazy && !('default' in rule || 'optional' in rule || rule.group))
    Object.assign(rule, whenMissing(base.schema));
  const home = homeOf(rule);
  refuseMisplacedKeys(rule, lazy, home, place);
  const guarded = type !== undefined && rule.deep !== false;
  const absent = rule.optional || lazy || rule.group !== undefined;
  return {
    name,
    access: section.slice(0, 2) as Access,
    lazy,
    type,
    isa,
    checks: alone?.check
      ? [alone.check]
      : checksOf(rule, type, rule.isa === undefined && rule.pattern === undefined ? undefined : type?.name, place),
    guarded,
    nests: guarded && someType(type, mayHoldInstance),
    judgesNested: isFunction(rule.validation) || (type !== undefined && someType(type, runsUsersCode)),
    missing: rule.default !== undefined ? 'default' : absent ? 'absent' : type ? 'required' : 'blank',
    home,
    key: rule.field ?? name,
    builder: isFunction(rule.builder) ? factoryOf(rule.builder) : lazy ? (rule.builder ?? method) : undefined,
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
    isa: type,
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
