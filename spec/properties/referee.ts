// Carries out a program's steps, and holds each to the promise and to the reference model.
import { equals, restore, snapshot } from 'makeclass';
import { Author, bringsBack, contents } from './author.js';
import { Dice } from './dice.js';
import { checkPatches, checkReplica, fullSnapshot } from './patches.js';
import { predict, UNSURE } from './predict.js';
import { dataOf, fitsField, isEncodable, isValid, Mirror, originals, REFUSED } from './reference.js';
import { evaluate, isRefusal, isUnreported, perform } from './steps.js';
import { copyOf, count, insist, isContainer, isPlain, print, sameData } from './values.js';
import { insistPictured, insistSame, observe, pictureOf, sameTokens, tokensOf } from './view.js';
import { peek, Tantrum } from './world.js';

/** Each step is held to the model. The checks that go around the model cost as much again, and follow one in so many. */
const AUDIT_EVERY = 12;

/** Holds a state to the real codecs, and to the other ways of reading it. */
function audit({ world, instances }) {
  for (const mirror of instances) {
    const [real, { plan }] = [originals.get(mirror), mirror];
    for (const field of plan.schema ? [] : mirror.stateFields)
      insist(world.codecs.get(field).is(peek(real, field)), () => `${field.name} fails its codec: ${print(mirror)}`);
    if (!isEncodable(mirror)) continue;
    const data = fullSnapshot(real);
    insist(
      equals(restore(real.constructor, copyOf(data)), real),
      () => `${print(mirror)} is not restored from ${print(data)}`,
    );
    insist(!plan.plain || sameData(data, dataOf(mirror)), () => `${print(mirror)} has the snapshot ${print(data)}`);
    const shown = mirror.stateFields.filter(({ access }) => access !== 'wo');
    const names = shown.map(({ name }) => name);
    const open = snapshot(real);
    insistSame(Object.keys(open).sort(), names.toSorted(), "the snapshot's keys");
    insistSame([JSON.stringify(real)], [JSON.stringify(open)], 'its JSON');
    // A Proxy that cannot be extended may neither gain keys nor, once sealed, lose any.
    if (world.options.storage === 'proxy' && Object.isExtensible(real))
      insistSame(Object.keys({ ...real }).sort(), names.toSorted(), 'its keys');
    for (const { name, opaque } of shown) {
      if (opaque || !(isPlain(mirror[name]) || Array.isArray(mirror[name]))) continue;
      insist(
        sameData(snapshot(real[name]), data[name]),
        () => `the snapshot of ${name} is ${print(snapshot(real[name]))}`,
      );
    }
  }
}

function checkHeard({ heard, plan }, before, after) {
  const told = (role, self, name?) =>
    heard.some((call) => call.role === role && call.self === self && (name === undefined || call.name === name));
  for (const [self, fields] of before.picture.instances) {
    for (const [index, { field, tokens }] of fields.entries()) {
      const { name, trigger, lazy } = field;
      const watched = plan.watched && plan.fields.includes(field);
      if (lazy || !(trigger || watched) || sameTokens(tokens, after.picture.instances.get(self)[index].tokens))
        continue;
      insist(!trigger || told('trigger', self, name), () => `${name} changed, and its trigger was not called`);
      insist(!watched || told('listener', self, name), () => `${name} changed, and its listener was not called`);
    }
  }
  for (const [guard, tokens] of before.guards) {
    if (!after.guards.has(guard) || sameTokens(tokens, after.guards.get(guard))) continue;
    insist(told('listener', guard), () => `${print(guard)} changed, and its own listener was not called`);
  }
}

/** Whether the design says which container is which after this step. */
function fixesIdentities(view, { verb, on }) {
  const target = on.read(view.variables);
  const owner = target instanceof Mirror ? target : view.live.get(target)?.mirror;
  // A codec that cannot be opened may build new containers, and a frozen one cannot take new contents.
  const fields = target instanceof Mirror || verb === 'merge' ? owner?.plan.fields : [view.live.get(target)?.field];
  const rebuilds = [
    ...(fields ?? []),
    ...(['merge', 'applyPatch'].includes(verb) ? (view.world.plan.part?.fields ?? []) : []),
  ].some((field) => field?.opaque);
  return !rebuilds && !view.world.fixed && verb !== 'fill' && verb !== 'copyWithin';
}

/** The guards that a step, or its ambush, may copy while they are in place. */
function guardsOffered(view, step) {
  if (!step) return [];
  const { on, verb, args, ambush, borrowed } = step;
  const values = evaluate(borrowed || verb === 'copyWithin' ? [on, args] : args, view.variables);
  const live = contents(values).filter((each) => view.live.has(each));
  return [...live.map((each) => originals.get(each)), ...guardsOffered(view, ambush?.step)];
}

/** An ambush may also copy what its step has only just stored. */
function guardsOfferedLate(world, { ambush }) {
  const view = observe(world);
  try {
    return guardsOffered(view, ambush.step);
  } catch (error) {
    // The step has taken away what the ambush was to read.
    if (error instanceof TypeError) return [];
    throw error;
  }
}

/**
 * When a guard takes over from its copy, the copy's own guard still leads there. The model gives a place one guard, so
 * a variable that may hold such a second one is given the first. Returns whether any was.
 */
function dropAliases({ world, variables, live }) {
  let dropped = false;
  for (const [index, value] of variables.entries()) {
    const looksAlike = (part) => (each) =>
      world.copied.has(originals.get(each)) && sameTokens(tokensOf(each), tokensOf(part));
    const loose = isContainer(value) && !live.has(value);
    const first = loose && [...live.keys()].find(looksAlike(value));
    if (first) [world.variables[index], dropped] = [originals.get(first), true];
  }
  return dropped;
}

/** A listener's error comes once the change is final. So does that of `onPatch`, for a value with no encoding. */
const isTakenBack = (step, error, sprung) =>
  !!error && !(sprung && step.ambush.role === 'reaction' && error instanceof Tantrum) && !isUnreported(error);

/** Whether some value does not fit its field, and each such field decodes by a union's tag. */
function awaitsDecoding({ instances }) {
  const misfits = instances.flatMap((mirror) => mirror.plan.fields.filter((field) => !fitsField(mirror, field)));
  return misfits.length > 0 && misfits.every(({ byTag }) => byTag);
}

export class Referee {
  /** The state between two steps: a view, which the next prediction uses up, and what outlasts that. */
  #now;
  /** How many transactions are open. */
  #depth = 0;
  /** The watched guards that have been in place all through the outermost. */
  #staying = new Map();
  #count = 0;
  #author;

  /** `tally` counts the steps by verb. */
  constructor(
    readonly world,
    readonly tally,
  ) {
    this.#author = new Author(world.plan);
    this.#look();
    this.#checkState();
  }

  /** Chooses steps from the rolls, adds them to `steps`, and checks each. */
  play(rolls, steps) {
    for (const roll of rolls) {
      for (const step of this.#author.next(new Dice(roll), this.#now.view, this.#depth)) {
        steps.push(step);
        const accepted = step.rolls ? this.#checkTransaction(step) : this.#checkStep(step);
        count(this.tally, step.verb, accepted);
        if (!accepted) break;
      }
    }
    if (this.#depth === 0) audit(this.#now.view);
  }

  #look(others = []) {
    const { world } = this;
    let view = observe(world, others);
    if (world.copied.size > 0 && dropAliases(view)) view = observe(world, others);
    const guards = new Map();
    // A listener stays behind when its guard moves to another instance.
    for (const [guard, home] of world.watchedGuards)
      if (view.live.get(view.copies.get(guard))?.real === home) guards.set(guard, tokensOf(view.copies.get(guard)));
    for (const guard of this.#staying.keys()) if (!guards.has(guard)) this.#staying.delete(guard);
    return (this.#now = { view, guards, picture: pictureOf(view) });
  }

  /** Looks again at all that `before` had. An instance that leaves during a transaction is still judged at its end. */
  #lookAfter(before) {
    return this.#look([...before.picture.instances.keys()]);
  }

  /** Forgets the instances that the program can no longer reach. */
  #prune() {
    const { view, picture } = this.#now;
    if (view.instances.length === view.reachable.length) return;
    for (const mirror of view.instances.splice(view.reachable.length)) picture.instances.delete(originals.get(mirror));
  }

  /** What follows each change that is over. `before` is absent at the start, and `foreseen` states are known valid. */
  #checkState(before?, { foreseen = false, ...several } = {}) {
    const { world } = this;
    const { view } = this.#now;
    if (!foreseen) for (const mirror of view.instances) insist(isValid(mirror), () => `invalid: ${print(mirror)}`);
    const audits = this.#count++ % AUDIT_EVERY === 0;
    if (audits) audit(view);
    this.#prune();
    if (!world.stopPatches) return;
    if (!isEncodable(view.variables[0])) return world.stopPatches();
    const subject = world.variables[0];
    Object.assign(this.#now, { subject, data: fullSnapshot(subject) });
    if (before?.subject !== subject) return;
    checkPatches(world, before.data, this.#now.data, several);
    if (audits) checkReplica(world, before.data, this.#now.data);
  }

  #checkUnchanged(before) {
    insistPictured(this.#lookAfter(before).picture, before.picture, before.view);
    insist(this.world.heard.length === 0, () => 'a refused step was announced');
  }

  #checkStep(step) {
    const { world } = this;
    const before = this.#now;
    const midway = this.#depth > 0;
    const { view } = before;
    const target = step.on.read(view.variables);
    const real = originals.get(target);
    const fixed =
      real !== undefined &&
      (!Object.isExtensible(real) || (world.fixed && ['merge', 'applyPatch'].includes(step.verb)));
    const known = fixesIdentities(view, step) ? view : undefined;
    const offered = guardsOffered(view, step);
    // An opaque codec does not say which keys it requires, so none can be left in place as undefined.
    // Nor is one added to a container that lost it while it was out of its field.
    const blind =
      view.live.get(target)?.field.opaque &&
      ((['remove', 'update', 'merge'].includes(step.verb) && isPlain(target)) || bringsBack(view, step));
    const prediction = world.plan.wild && step.verb !== 'read' ? UNSURE : predict(view, step, midway);
    const { result, error, sprung } = perform(world, step);
    // Which of several writes comes first, and so which is the copy, is not the model's to say.
    if (prediction === UNSURE || sprung || !known || step.verb === 'update')
      for (const guard of offered) world.copied.add(guard);
    if (sprung && step.ambush.step) for (const guard of guardsOfferedLate(world, step)) world.copied.add(guard);
    if (error && !isRefusal(error) && !(fixed && error instanceof TypeError)) throw error;

    const refused = isTakenBack(step, error, sprung);
    // What a builder or a constructor's check wrote elsewhere may be a change of its own.
    const disturbed = sprung && step.ambush.step && (!refused || ['read', 'new', 'clone'].includes(step.verb));
    if (disturbed) this.#lookAfter(before);
    else if (refused) {
      this.#checkUnchanged(before);
      const excused = prediction === REFUSED || prediction === UNSURE || sprung || fixed || blind;
      insist(excused, () => `the model accepts this, but: ${error.message}`);
    } else {
      insist(prediction !== REFUSED, () => 'the model refuses this, but it was accepted');
      const after = this.#lookAfter(before);
      if (midway) insist(world.heard.length === 0, () => 'a write was announced before its transaction ended');
      else checkHeard(world, before, after);
      if (prediction !== UNSURE) {
        insistPictured(after.picture, pictureOf(view), known, true);
        if (view.made) insistSame(tokensOf(after.view.variables[0]), tokensOf(view.made), 'the new instance');
        else if (!error && result !== real)
          insistSame(this.#tokensOfResult(result), tokensOf(prediction), 'the result');
      }
    }
    if (!midway)
      this.#checkState(before, {
        foreseen: !disturbed && prediction !== UNSURE,
        changes: sprung,
        writes: step.verb === 'applyPatch',
      });
    return !refused;
  }

  #tokensOfResult(result) {
    return tokensOf(this.#now.view.copy(result));
  }

  /** The steps inside are checked as they come. What is left to foresee is the verdict on the state that they reach. */
  #checkTransaction(step) {
    const { world } = this;
    const before = this.#now;
    let reached;
    if (this.#depth === 0) this.#staying = before.guards = new Map(before.guards);
    const { result, error, sprung } = perform(world, step, () => {
      this.#depth++;
      this.play(step.rolls, step.steps);
      this.#depth--;
      reached = this.#now;
    });
    if (error && !isRefusal(error)) throw error;
    const midway = this.#depth > 0;
    const valid = midway || reached.view.instances.every(isValid);
    const refused = isTakenBack(step, error, sprung);
    // The end decodes a value for the branch that its union is in by then, so the state is judged after that.
    const decoded = !valid && !refused && !step.throws && !world.plan.plain && awaitsDecoding(reached.view);
    if (decoded) checkHeard(world, before, this.#lookAfter(reached));
    else if (refused) {
      this.#checkUnchanged(before);
      if (step.throws) insist(error instanceof Tantrum, () => `the work threw, but the error is: ${error.message}`);
      else insist(!valid || sprung, () => `the model accepts this transaction, but: ${error.message}`);
    } else {
      insist(valid && !step.throws, () => 'the model refuses this transaction, but it was accepted');
      insist(error || result === 'done', () => `the transaction returned ${print(result)}`);
      const after = this.#lookAfter(reached);
      insistPictured(after.picture, reached.picture, reached.view);
      if (midway) insist(world.heard.length === 0, () => 'an inner transaction was announced');
      else checkHeard(world, before, after);
    }
    if (!midway) this.#checkState(before, { foreseen: !decoded, writes: true });
    return !refused;
  }
}
