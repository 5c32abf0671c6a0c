// Applies a JSON Patch. Its paths and values are those of a snapshot, and each operation becomes an ordinary write.
import { change } from '../change/change.js';
import { orThrow, stateValue } from '../change/store.js';
import { copying } from '../change/undo.js';
import type { Manner } from '../check/context.js';
import { notAField } from '../check/undeclared.js';
import { MakeClassError, ValidationError } from '../errors/errors.js';
import { printable, show } from '../errors/show.js';
import { deleteProperty, setProperty } from '../fields/keys.js';
import { splice } from '../fields/lists.js';
import { writeField } from '../fields/write.js';
import { cloneValue } from '../instance/clone.js';
import { encode, encodeField, encodingOf, type Purpose } from '../instance/snapshot.js';
import { declaredType, encodeSubject, stateBehind, type Subject } from '../instance/subject.js';
import { findField } from '../instance/update.js';
import { exposeEntry, exposeField } from '../model/expose.js';
import type { Field } from '../model/model.js';
import { findNode, latest, Node } from '../model/node.js';
import { findState, MODEL, SELF, type State } from '../model/state.js';
import { checkRead } from '../protection/access.js';
import { entryType } from '../schema/entries.js';
import { anyType, type Type } from '../schema/type.js';
import { isContainer } from '../values/containers.js';
import { isObject, isPlainObject, ownValue, setOwn, type Dictionary } from '../values/kinds.js';
import { inputOf } from '../values/outputs.js';
import { isEqual, keysIn } from './pointer.js';

/** Why an operation cannot be applied. */
class Unfit {
  constructor(readonly reason: string) {}
}

/** A value that a pointer leads to. */
interface Found {
  encoded(): unknown;
  /** Its guard or instance, if it has an identity to keep. */
  element?: object;
  /** The way further in. `keys` lead to this value. */
  open(keys: string[]): Parent | undefined;
}

/** What holds the value that a pointer leads to: an instance, a container, or part of a codec's encoding. */
interface Parent {
  /** Only for an array. */
  length: number | undefined;
  /** `reads`: the caller will learn of the value. */
  find(key: string, reads: boolean): Found | undefined;
  /** Sets, inserts or with no value removes. */
  write(key: string, value: [unknown] | [], inserts: boolean, manner: Manner): void;
}

/** An encoding that operations have edited. It is decoded once they are done, since a codec may refuse a step between. */
interface Draft {
  keys: string[];
  parent: Parent;
  write(): void;
}

const LAID_OUT = /^(any|array|tuple|record|object|made|test)$/;

class Patcher {
  readonly #manner: Manner;
  #draft: Draft | undefined;

  constructor(
    readonly subject: Subject,
    readonly trusted: boolean,
  ) {
    this.#manner = { mode: trusted ? 'restore' : 'decode' };
  }

  /** `put` writes a new encoding in the value's place. */
  #found(
    value: unknown,
    type: Type,
    state: State,
    encoded: (purpose: Purpose) => unknown,
    put: (data: unknown) => void,
  ): Found {
    const [node, inner] = [findNode(value), findState(value)];
    const encoding = encodingOf(type, node?.raw ?? value, state);
    const laidOut =
      encoding.kind === 'standard' ? !inputOf(node?.raw ?? value, encoding.schema) : LAID_OUT.test(encoding.kind);
    const guarded = node && (Array.isArray(node.raw) || isPlainObject(node.raw));
    return {
      encoded: () => orThrow(state, encoded('snapshot')),
      element: laidOut && (guarded || inner) ? (value as object) : undefined,
      open: (keys) => {
        if (laidOut && inner) return this.#instance(inner);
        if (laidOut && guarded) return this.#container(node);
        // A value that is held by reference, or whose encoding has another shape, is written whole.
        const data = orThrow(state, encoded(this.trusted ? 'secrets' : 'snapshot'));
        const parent = this.#data(data, () => (this.#draft = { keys, parent: parent!, write: () => put(data) }));
        return parent;
      },
    };
  }

  #instance(state: State): Parent {
    const fieldAt = (key: string): Field | undefined => state[MODEL].named[key] ?? findField(state, key);
    const write: Parent['write'] = (key, [value], _, manner) => {
      const field = fieldAt(key);
      if (field?.name !== key || (field.origin === 'slot' && !this.trusted))
        orThrow(state, notAField(state[MODEL], key));
      writeField(state, field!, value, manner);
    };
    return {
      length: undefined,
      write,
      find: (key, reads) => {
        const field = fieldAt(key);
        if (field?.name !== key) return undefined;
        if (reads) checkRead(state, field);
        const value = stateValue(state, field);
        if (value === undefined) return undefined;
        const found = this.#found(
          exposeField(state, field, value),
          field.type ?? anyType,
          state,
          (purpose) => encodeField(state, field, value, purpose, 0),
          (data) => write(key, [data], false, { ...this.#manner, transforms: false }),
        );
        // To write inside a write-only value, one must be able to read it.
        return { ...found, open: (keys) => (this.trusted || checkRead(state, field), found.open(keys)) };
      },
    };
  }

  #container(start: Node): Parent {
    const { state } = start;
    const write: Parent['write'] = (key, items, inserts, manner) => {
      const node = latest(start);
      if (Array.isArray(node.raw)) splice(node, { start: Number(key), count: inserts ? 0 : 1, items }, manner);
      else if (items.length > 0) setProperty(node, key, items[0], manner);
      else deleteProperty(node, key, manner);
    };
    return {
      length: Array.isArray(start.raw) ? start.raw.length : undefined,
      write,
      find: (name) => {
        if (!Object.hasOwn(start.raw, name)) return undefined;
        const key = Array.isArray(start.raw) ? Number(name) : name;
        const value = ownValue(start.raw, key);
        const type = value === undefined ? anyType : entryType(encodingOf(declaredType(start), start.raw, state), key);
        return this.#found(
          exposeEntry(start, key, value),
          type,
          state,
          (purpose) => encode(type, value, state, purpose, 0),
          (data) => write(name, [data], false, { ...this.#manner, transforms: false }),
        );
      },
    };
  }

  #data(data: unknown, changed: () => void): Parent | undefined {
    if (!isContainer(data)) return undefined;
    return {
      get length() {
        return Array.isArray(data) ? data.length : undefined;
      },
      find: (key) =>
        Object.hasOwn(data, key)
          ? { encoded: () => ownValue(data, key), open: () => this.#data(ownValue(data, key), changed) }
          : undefined,
      write(key, items, inserts) {
        if (Array.isArray(data)) data.splice(Number(key), inserts ? 0 : 1, ...items.map(asData));
        else if (items.length > 0) setOwn(data, key, asData(items[0]));
        else Reflect.deleteProperty(data, key);
        changed();
      },
    };
  }

  #root(): Found {
    const { subject } = this;
    const now = subject instanceof Node ? latest(subject) : subject;
    return {
      encoded: () => encodeSubject(now, 'snapshot'),
      element: now instanceof Node ? now.guard : now[SELF],
      open: () => (now instanceof Node ? this.#container(now) : this.#instance(now)),
    };
  }

  /** Writes the draft, unless these keys lead inside it. */
  leaveDraft(keys: string[]): void {
    const draft = this.#draft;
    if (!draft || (keys.length > draft.keys.length && leadsTo(draft.keys, keys))) return;
    this.#draft = undefined;
    draft.write();
  }

  #find(keys: string[], reads: boolean): Found {
    this.leaveDraft(keys);
    const draft = this.#draft;
    let found = this.#root();
    for (let index = draft?.keys.length ?? 0; index < keys.length; index++) {
      const key = keys[index];
      const parent = index === draft?.keys.length ? draft.parent : found.open(keys.slice(0, index));
      const next = parent && (parent.length === undefined || isIndex(key)) && parent.find(key, reads);
      if (!next) throw new Unfit(`there is nothing at ${show(key)}${index > 0 ? ` in ${show(keys[index - 1])}` : ''}`);
      found = next;
    }
    return found;
  }

  /** Makes the whole subject hold this data. */
  #replaceRoot(data: unknown, manner: Manner): void {
    const root = this.#root();
    const [parent, before] = [root.open([])!, root.encoded() as Dictionary];
    if (Array.isArray(before) ? !Array.isArray(data) : !isPlainObject(data))
      throw new Unfit(`the whole cannot become ${show(data)}`);
    if (Array.isArray(data))
      return void splice(latest(this.subject as Node), { start: 0, count: parent.length!, items: data }, manner);
    const after = data as Dictionary;
    for (const key of Object.keys(before)) if (!Object.hasOwn(after, key)) parent.write(key, [], false, manner);
    for (const key of Object.keys(after))
      if (!Object.hasOwn(before, key) || !isEqual(before[key], after[key]))
        parent.write(key, [after[key]], false, manner);
  }

  #write(keys: string[], value: [unknown] | [], adds: boolean, manner: Manner): void {
    this.leaveDraft(keys);
    if (keys.length === 0) {
      if (value.length === 0) throw new Unfit('the whole cannot be removed');
      return this.#replaceRoot(value[0], manner);
    }
    if (!adds) this.#find(keys, false);
    const above = keys.slice(0, -1);
    const parent =
      this.#draft?.keys.length === above.length ? this.#draft.parent : this.#find(above, false).open(above);
    if (!parent) throw new Unfit(`${show(keys.at(-2))} is not an object or an array`);
    const { length } = parent;
    const key = length !== undefined && keys.at(-1) === '-' ? String(length) : keys.at(-1)!;
    if (length !== undefined && !(isIndex(key) && Number(key) <= length))
      throw new Unfit(`${show(key)} is not an index from 0 to ${length}, or "-"`);
    parent.write(key, value, adds, manner);
  }

  #transfer(from: string[], to: string[], moves: boolean): void {
    const source = this.#find(from, true);
    if (moves && leadsTo(from, to)) {
      if (from.length < to.length) throw new Unfit('a value cannot move into itself');
      return;
    }
    const manner = { ...this.#manner, transforms: false };
    const element = to.length > 0 && source.element;
    const value = element && moves ? element : cloneValue(element || source.encoded());
    if (moves) this.#write(from, [], false, manner);
    this.leaveDraft(to);
    try {
      this.#write(to, [value], true, { ...manner, decoded: !!element });
    } catch (error) {
      if (!element || !(error instanceof ValidationError)) throw error;
      // Its new place may take the same data, but as another type.
      this.#write(to, [source.encoded()], true, manner);
    }
  }

  apply(operation: unknown): void {
    if (!isObject(operation) || Array.isArray(operation))
      throw new Unfit(`expected an operation, got ${show(operation)}`);
    const { op, value } = operation as Dictionary;
    const pointer = (member: string): string[] => {
      const keys = keysIn((operation as Dictionary)[member]);
      if (!keys) throw new Unfit(`its ${member} must be a JSON Pointer, such as "/a/0"`);
      return keys;
    };
    if (op === 'move' || op === 'copy') return this.#transfer(pointer('from'), pointer('path'), op === 'move');
    if (op === 'remove') return this.#write(pointer('path'), [], false, this.#manner);
    if (op !== 'add' && op !== 'replace' && op !== 'test')
      throw new Unfit('its op must be add, remove, replace, move, copy or test');
    const keys = pointer('path');
    if (!('value' in operation)) throw new Unfit('it has no value');
    if (op !== 'test') this.#write(keys, [value], op === 'add', this.#manner);
    else if (!isEqual(this.#find(keys, true).encoded(), value)) throw new Unfit('the value there is another');
  }
}

/** A value for a codec's encoding, in which an element that moves there is only its data. */
function asData(value: unknown): unknown {
  const subject = findState(value) ?? findNode(value);
  return subject ? encodeSubject(subject, 'snapshot') : cloneValue(value);
}

function leadsTo(start: string[], keys: string[]): boolean {
  return start.every((key, index) => key === keys[index]);
}

function isIndex(key: string): boolean {
  return /^(0|[1-9]\d*)$/.test(key);
}

export function applyOperations(subject: Subject, operations: unknown, trusted: boolean): void {
  const { name } = stateBehind(subject)[MODEL];
  if (!Array.isArray(operations))
    throw new MakeClassError(`${name}: expected a list of operations, got ${show(operations)}`);
  const patcher = new Patcher(subject, trusted);
  change(() => {
    for (const [index, operation] of operations.entries()) {
      try {
        copying(() => patcher.apply(operation));
      } catch (error) {
        if (!(error instanceof Unfit)) throw error;
        const { op, path } = Object(operation);
        const label = [op, path].filter((part) => typeof part === 'string' && part).join(' ');
        throw new MakeClassError(
          printable(`${name}: operation ${index} of the patch${label && ` (${label.slice(0, 200)})`}: ${error.reason}`),
        );
      }
    }
    copying(() => patcher.leaveDraft([]));
  }, true);
}
