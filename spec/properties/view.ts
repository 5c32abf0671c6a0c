// Reads the real state, through the public API, into the model's plain copy, and compares two such copies.
import { types } from 'node:util';
import { has } from 'makeclass';
import { Mirror, originals } from './reference.js';
import { eachEntry, insist, isContainer, isPlain, mapEntries, print } from './values.js';
import { CLASS_VALUES, peek } from './world.js';

/** Copies all that can be reached from the world's variables, and the instances in `others`. */
export function observe(world, others = []) {
  const { homes, copied } = world;
  const copies = new Map();
  const instances = [];
  /** The containers that are part of a field now. */
  const live = new Map();
  /** A container was met outside a field before its home was known. */
  let outOfOrder = false;

  function copyInstance(real, plan) {
    const mirror = new Mirror(plan);
    copies.set(real, mirror);
    originals.set(mirror, real);
    instances.push(mirror);
    for (const field of plan.fields) {
      const { name } = field;
      if (field.lazy && !plan.schema && !has(real, name)) continue;
      if (field.lazy) mirror.cached = !(name in real.toJSON());
      const value = peek(real, field);
      const inherits = field.shared && value >= CLASS_VALUES;
      if (inherits) insist(value === world.Main[name], () => `${name} is ${value}, not its class's value`);
      mirror[name] = inherits ? undefined : copy(value, { real, mirror, field });
    }
    return mirror;
  }

  function copy(value, place?, inCopied = false) {
    if (typeof value !== 'object' || value === null) return value;
    // A container that has left its field may hold one that has gone on to another.
    if (!place && homes.has(value)) copy(homes.get(value));
    const known = copies.get(value);
    if (known && (known instanceof Mirror || !place)) return known;
    if (value instanceof Date) {
      if (place) world.holders.set(value, (world.holders.get(value) ?? new Set()).add(place.real));
      return known ?? copies.set(value, new Date(value)).get(value);
    }
    if (!isContainer(value)) return world.planOf(value) ? copyInstance(value, world.planOf(value)) : value;
    insist(!live.has(known), () => `one container is in two places, the second in ${place.field.name}`);
    if (place && homes.get(value) !== place.real) {
      homes.set(value, place.real);
      outOfOrder ||= !!known;
    }
    if (inCopied) copied.add(value);
    const spreads = inCopied || copied.has(value);
    const result = mapEntries(value, (item) => {
      insist(!isContainer(item) || types.isProxy(item), () => `${print(item)} was handed out with no guard`);
      return copy(item, place, spreads);
    });
    copies.set(value, result);
    originals.set(result, value);
    if (place) live.set(result, place);
    return result;
  }

  for (const owner of world.owners) copy(owner);
  const variables = world.variables.map((value) => copy(value));
  for (const value of world.holders.size > 0 ? copies.keys() : [])
    world.holders.get(value)?.forEach((each) => copy(each));
  const reachable = instances.map((each) => originals.get(each));
  for (const other of others) copy(other);
  if (outOfOrder) return observe(world, others);
  return { world, variables, instances, reachable, live, copies, copy, classValue: world.Main.level };
}

const [OBJECT, ARRAY, MAP, SET, DATE, END] = ['{', '[', 'Map(', 'Set(', 'Date(', ')'].map((text) => Symbol(text));

/** Adds a value to `tokens`, and to `identities` its guards and instances. A copy yet to be made gives `undefined`. */
function flatten(value, tokens, identities?) {
  if (typeof value !== 'object' || value === null) return void tokens.push(value);
  if (value instanceof Date) return void tokens.push(DATE, value.getTime(), END);
  identities?.push(originals.get(value));
  if (value instanceof Mirror) {
    tokens.push(Symbol.for(`${value.plan.name}(`));
    for (const { name } of value.plan.fields) flatten(value[name], tokens);
  } else {
    const ordered = Array.isArray(value);
    tokens.push(ordered ? ARRAY : isPlain(value) ? OBJECT : value instanceof Map ? MAP : SET);
    eachEntry(value, (item, key) => {
      if (!ordered) tokens.push(key);
      flatten(item, tokens, identities);
    });
  }
  tokens.push(END);
}

const spellTokens = (tokens) =>
  tokens.map((each) => (typeof each === 'symbol' ? each.description : print(each))).join(' ');

/** A value as a flat list, which later writes leave alone. Equal values give equal lists, and the order of keys counts. */
export function tokensOf(value, identities?) {
  const tokens = [];
  flatten(value, tokens, identities);
  return tokens;
}

export const sameTokens = (a, b) => a.length === b.length && a.every((token, index) => Object.is(token, b[index]));

export function insistSame(actual, expected, subject) {
  insist(
    sameTokens(actual, expected),
    () =>
      `${subject} should be ${spellTokens(expected)}\n${' '.repeat(subject.length)}    but is ${spellTokens(actual)}`,
  );
}

/** What a view holds now: for each instance, the tokens and identities of each field. */
export function pictureOf({ instances, classValue }) {
  const picture = { classValue, instances: new Map() };
  for (const mirror of instances) {
    const fields = mirror.plan.fields.map((field) => {
      const identities = [];
      const tokens = tokensOf(mirror[field.name], identities);
      if (field.lazy && mirror.cached) tokens.push(Symbol.for('(not state)'));
      return { field, tokens, identities };
    });
    picture.instances.set(originals.get(mirror), fields);
  }
  return picture;
}

/** Holds each instance of one picture to another. With `earlier`, a view from before, identities count too;
 * `lenient` spares those of guards that may have followed a copy. */
export function insistPictured(actual, expected, earlier?, lenient = false) {
  insistSame([actual.classValue], [expected.classValue], "the class's level");
  for (const [real, fields] of expected.instances) {
    for (const [index, { field, tokens, identities }] of fields.entries()) {
      const found = actual.instances.get(real)[index];
      insistSame(found.tokens, tokens, field.name);
      for (const [place, wanted] of earlier ? identities.entries() : []) {
        const got = found.identities[place];
        if (got === wanted || (lenient && (earlier.world.copied.has(got) || earlier.world.copied.has(wanted))))
          continue;
        insist(
          !wanted && !earlier.copies.has(got),
          () =>
            `object ${place} of ${field.name}, ${spellTokens(tokens)}, should ${wanted ? 'have kept its identity' : 'be a copy'}`,
        );
      }
    }
  }
}
