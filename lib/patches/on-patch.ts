// Makes patches from a change's effects. A listener keeps a snapshot of its own, which gives the old values, and the
// effects say which parts of it to look at again.
import { listen, type Listener } from '../change/announce.js';
import { orThrow, stateValue } from '../change/store.js';
import { refusalAt } from '../check/rule.js';
import { standingAt } from '../check/standing.js';
import { MakeClassError, ValidationError } from '../errors/errors.js';
import { Refusal } from '../errors/refusal.js';
import { encode, encodeField, isAbsence, type Purpose } from '../instance/snapshot.js';
import { encodeSubject, stateBehind, type Subject } from '../instance/subject.js';
import { Holdings } from '../model/links.js';
import type { Field } from '../model/model.js';
import { isLive, latest, Node, ownNode } from '../model/node.js';
import { keyIn, pathTo } from '../model/paths.js';
import { findState, MODEL, OWNERS, type State } from '../model/state.js';
import { underWay, type Effect } from '../model/under-way.js';
import { entryType } from '../schema/entries.js';
import { anyType, someType, type Type } from '../schema/type.js';
import { entriesOf, replaceItems } from '../values/containers.js';
import { isObject, isPlainObject, ownValue } from '../values/kinds.js';
import type { PatchOperation } from './pointer.js';
import { ABSENT, inside, Recorder, type Spot } from './recorder.js';

/** What a change did to one instance or container. */
interface Touched {
  /** For each key, whether it got another value, rather than a write inside its own. */
  keys: Map<string | number, boolean>;
  splices: Effect[];
}

/** How often an instance stands in a container, as far as its own record says. */
function timesIn(node: Node, value: object): number {
  const owners = findState(value)?.[OWNERS];
  return (owners instanceof Holdings ? owners.get(node.link!) : owners)?.count ?? Infinity;
}

function touchedBy(effects: Effect[]): Map<Subject, Touched> {
  const all = new Map<Subject, Touched>();
  const of = (subject: Subject): Touched =>
    all.get(subject) ?? all.set(subject, { keys: new Map(), splices: [] }).get(subject)!;
  const mark = (subject: Subject, key: unknown, replaced: boolean): unknown =>
    of(subject).keys.set(key as string, replaced || !!of(subject).keys.get(key as string));
  for (const effect of effects) {
    const { state, field, node, key, inside: value } = effect;
    if (node && !isLive(node)) continue;
    mark(state, field.name, !node && !value);
    if (!node) continue;
    for (let at = node; at.parent; at = at.parent)
      mark(at.parent, (at.key = keyIn(at.parent.raw, at.raw, at.key)), false);
    if (!value && Array.isArray(node.raw)) of(node).splices.push(effect);
    else if (!value) mark(node, key, true);
    else if (timesIn(node, value) === 1) mark(node, keyIn(node.raw, value, key), false);
    else for (const [place, entry] of entriesOf(node.raw)) if (entry === value) mark(node, place, false);
  }
  return all;
}

class Walk extends Recorder {
  constructor(
    readonly touched: Map<Subject, Touched>,
    readonly purpose: Purpose,
  ) {
    super();
  }

  instance(state: State, spot: Spot): void {
    const model = state[MODEL];
    for (const [name, replaced] of this.touched.get(state)?.keys ?? []) {
      const field: Field = model.named[name] ?? model.keptField(name as string);
      if (field.access === 'wo' && this.purpose !== 'secrets') continue;
      const value = stateValue(state, field);
      const encoded = (): unknown => {
        const data = value === undefined ? value : orThrow(state, encodeField(state, field, value, this.purpose, 0));
        return data === undefined ? ABSENT : data;
      };
      this.#entry(spot, name, replaced ? undefined : value, field.type ?? anyType, encoded);
    }
  }

  /** `value` is given only if it is the one that was there before. */
  #entry(spot: Spot, key: string | number, value: unknown, type: Type, encoded: () => unknown): void {
    if (!isObject(value) || !isObject(ownValue(spot.data, key))) return this.put(spot, key, encoded());
    const [node, state] = [ownNode(value), findState(value)];
    if (node && isLaidOut(node)) return this.container(node, inside(spot, key));
    if (state && !someType(type, ({ kind }) => kind === 'codec' || kind === 'alias' || kind === 'standard'))
      return this.instance(state, inside(spot, key));
    this.compare(spot, key, encoded());
  }

  container(node: Node, spot: Spot): void {
    const { state, field, raw } = node;
    const { keys, splices } = this.touched.get(node) ?? { keys: [], splices: [] };
    const typeOf = (key: unknown): Type => entryType(standingAt(node).type, key);
    const encoded = (key: string | number): unknown => {
      if (!Object.hasOwn(raw, key)) return ABSENT;
      const value = ownValue(raw, key);
      if (isAbsence(standingAt(node).type, key, value)) return value;
      const data = encode(typeOf(key), value, state, this.purpose, 0);
      return data instanceof Refusal ? orThrow(state, refusalAt(field, data, [...pathTo(node), key])) : data;
    };
    // A new item is encoded as it is now, with whatever was written inside it since it came.
    const added = splices.length > 0 ? new Set<unknown>() : undefined;
    if (added) this.#splices(spot, splices, (index) => (added.add(index), encoded(index)));
    for (const [key, replaced] of keys)
      if (!added?.has(key))
        this.#entry(spot, key, replaced ? undefined : ownValue(raw, key), typeOf(key), () => encoded(key));
  }

  /** Plays an array's splices on the indexes of the stretch that they touch, to learn which of its old items are left. */
  #splices(spot: Spot, splices: Effect[], encoded: (index: number) => unknown): void {
    const { length } = spot.data as unknown[];
    let [head, tail, now] = [length, length, length];
    for (const { key, removed, added } of splices) {
      head = Math.min(head, key as number);
      tail = Math.min(tail, now - (key as number) - removed);
      now += added - removed;
    }
    const end = length - tail;
    const olds = Array.from({ length: end - head }, (_, offset) => head + offset);
    for (const { key, removed, added } of splices)
      replaceItems(olds, (key as number) - head, removed, Array(added).fill(-1));
    let [next, start] = [head, head];
    for (const [offset, old] of [...olds, end].entries()) {
      if (old < 0) continue;
      const count = head + offset - start;
      if (count > 0 || old > next)
        this.splice(
          spot,
          start,
          old - next,
          Array.from({ length: count }, (_, index) => encoded(start + index)),
        );
      [next, start] = [old + 1, head + offset + 1];
    }
  }
}

/** Whether a container's encoding has its keys, each encoded by its own type. */
function isLaidOut(node: Node): boolean {
  return (Array.isArray(node.raw) || isPlainObject(node.raw)) && standingAt(node).decisive;
}

export type PatchListener = (patches: PatchOperation[], inverse: PatchOperation[]) => void;

export function listenForPatches(subject: Subject, listener: PatchListener, purpose: Purpose): () => void {
  const root: Spot = { data: encodeSubject(subject, purpose) as Spot['data'], pointer: '' };
  let seen: Effect[] | undefined;
  let last = subject;
  /** The snapshot was not taken between two changes, or one could not be encoded. So it is compared whole. */
  let astray = underWay.depth > 0;
  let owed: Recorder | undefined;
  const prepare: Listener['prepare'] = (_, effects) => {
    if (seen === effects) return undefined;
    seen = effects;
    const now = subject instanceof Node ? latest(subject) : subject;
    const walk = new Walk(touchedBy(effects), purpose);
    walk.patches = owed?.patches ?? [];
    walk.inverse = owed?.inverse ?? [];
    try {
      if (astray || now !== last || (now instanceof Node && !isLaidOut(now)))
        walk.compareAll(root, encodeSubject(now, purpose) as Spot['data']);
      else if (now instanceof Node) walk.container(now, root);
      else walk.instance(now, root);
    } catch (error) {
      [astray, owed] = [true, walk];
      return () => {
        if (!(error instanceof ValidationError)) throw error;
        // A ValidationError would say that the write was refused.
        throw new MakeClassError(`${error.message} (the change stays, but onPatch cannot report it)`, { cause: error });
      };
    }
    [astray, owed, last] = [false, undefined, now];
    return walk.patches.length > 0 ? () => listener(walk.patches, walk.inverse.reverse()) : undefined;
  };
  return listen(stateBehind(subject), { prepare, tell: undefined });
}
