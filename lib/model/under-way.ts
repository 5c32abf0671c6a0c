// The one record of all that is under way: the change with what to undo, to check and to tell, and whose code is running.
import { forgetEntry } from '../errors/entry.js';
import type { Refusal } from '../errors/refusal.js';
import type { Path } from '../errors/show.js';
import { restoreOrder } from '../values/key-order.js';
import type { Class, Dictionary } from '../values/kinds.js';
import { clock } from './clock.js';
import { afterJob } from './job.js';
import type { Field, Model } from './model.js';
import type { Node } from './node.js';
import type { State } from './state.js';

/** The circumstances of one value's way into a field. */
export interface Context {
  /**
   * - `assign`: a write. `new`, `decode`, `restore`: data, where Date and bigint may come encoded.
   * - `verify`: nothing may be converted; the question is whether the value is valid as it stands.
   */
  readonly mode: 'assign' | 'new' | 'decode' | 'restore' | 'verify';
  readonly state: State | undefined;
  /** The field that a write goes to. Construction has none, and so moves no element. */
  readonly field: Field | undefined;
  coerce: boolean;
  transforms: boolean;
  /** The value has been through its codec before, so it is kept if it is valid, rather than decoded again. */
  decoded: boolean;
  /** It is a write in a transaction, whose constraints wait for the end. */
  waits: boolean;
  /** Missing keys, holes and named types' constraints are let through, so the end must check the value again. */
  lenient: boolean;
  /** The value holds an object that is no container, such as an instance or a Date. */
  nests: boolean;
  /** The caller has such an object too. */
  shares: boolean;
  /** For each copy of a container that has a guard, the container's node. */
  origins: Map<object, Node> | undefined;
}

/** One write's arrival at one instance: its own, or one that holds it. */
export interface Effect {
  readonly state: State;
  readonly field: Field;
  /** The container that changed, or that holds what changed. Absent when that is the field itself. */
  readonly node: Node | undefined;
  /** The entry of that container; for an array, the first of those that changed. */
  readonly key: unknown;
  /** Just that entry changed, and no other moved. */
  readonly single: boolean;
  /** How many entries left the container, and how many came. */
  readonly removed: number;
  readonly added: number;
  /** The instance or Date inside which the write was. */
  readonly inside: object | undefined;
  /** The effect on that instance. */
  readonly cause: Effect | undefined;
  /** The new value and the old, as a reader may have them. Absent when there is nothing to announce. */
  readonly values: (() => unknown[]) | undefined;
  /** What the write left for the end of its transaction: the constraints, the type too, or a field with no value. */
  readonly left: 'constraints' | 'type' | Refusal | undefined;
  /** From the instance to the change, as it stood at the write. Only for a listener. */
  path: Path | undefined;
}

/** How the library wants an instance built. It travels past the user's constructors, which see only their argument. */
export interface Request {
  readonly type: Class;
  /** `nested` and `decode` are an outsider's `new`; `decode` also refuses what only a snapshot may hold.
   * `factory` is a generated constructor, which may construct but stands for its caller otherwise. */
  readonly mode: 'nested' | 'decode' | 'restore' | 'clone' | 'factory';
  /** How many containers enclose the new instance. */
  readonly depth: number;
  /** For `restore`, the snapshot; for `clone`, the patch. It replaces whatever the constructors pass up. */
  readonly data: unknown;
  /** For `clone`: the copied state. */
  readonly values: [Field, unknown][] | undefined;
  /** Set by the root constructor when it takes the request. */
  state: State | undefined;
}

/** A call of a group's handler. Its access has been checked already, and its value too. */
export interface Dispatch {
  readonly state: State;
  readonly field: Field;
  readonly args: unknown[];
  /** What to store for the value in `args`. */
  readonly stored: unknown;
  /** Only for a write. */
  readonly context: Context | undefined;
}

/** The fields of an instance under construction, for the functions that read it meanwhile. */
export interface FillOrder {
  readonly state: State;
  /** The value of a field whose slot is empty. */
  read(field: Field): unknown;
  /** Notes that only a field's `validation` has yet to pass its value. */
  validating(field: Field, value: unknown): void;
}

/** The option `classes` of a `snapshot` or a `restore`. */
export interface Subclasses {
  readonly byName: Dictionary;
  /** The class whose codec has each instance, where no type of ours says so. */
  readonly declared: Map<object, Class>;
}

export type Step = () => void;

class UnderWay {
  /** How many changes are open, one inside the other. */
  depth = 0;
  /** What to undo. */
  steps: Step[] = [];
  /** What to check at the end, and whom to tell. */
  effects: Effect[] = [];
  /** A transaction is open, and all checks that can wait for its end do. */
  waits = false;
  /** What a transaction does last, before its end is checked. */
  lastSteps: Step[] = [];
  /** The instances with triggers that were made during the change. */
  born: Set<State> | undefined = undefined;
  /** The copies that `clone` or `restore` has filled, and how to undo what constructors did to them. */
  copying: { states: Set<State>; steps: Step[] } | undefined = undefined;
  /** The calls of listeners that are due. A write by a listener queues here, so all hear of changes in order. */
  due: Step[] | undefined = undefined;

  /** The classes whose own functions are running, outermost first. */
  ownCode: Model[] = [];
  /** The instances whose fields are being filled. Their invariants must wait, and their triggers do not run. */
  unfinished: State[] = [];
  filling: FillOrder | undefined = undefined;
  /** The builders that are running, outermost first. */
  building: [State, Field][] = [];
  /** A validation or an invariant is running. */
  judging: 'validation' | 'invariant' | undefined = undefined;
  request: Request | undefined = undefined;
  dispatch: Dispatch | undefined = undefined;
  /** What a foreign codec is running for. A made class's codec inside it acts for the same. */
  codec: Context | undefined = undefined;
  classes: Subclasses | undefined = undefined;
  /** The array whose `push` was read last. The call that follows then need not ask its guard. */
  pushing: Node | undefined = undefined;
  /** How many `toJSON` overrides are running, since they do not pass a depth along. */
  jsonDepth = 0;
}

export const underWay = new UnderWay();

/** Runs `work` with one part of the record set. */
export function within<Key extends keyof UnderWay, T>(key: Key, value: UnderWay[Key], work: () => T): T {
  const outer = underWay[key];
  underWay[key] = value;
  expectInterrupt();
  try {
    return work();
  } finally {
    underWay[key] = outer;
  }
}

/** Undoes a list's steps from `start` on, last first. */
export function takeBack(steps: Step[], start: number): void {
  for (const undo of steps.splice(start).reverse()) {
    try {
      undo();
    } catch {
      // A group's handler may throw. The rest must still be undone, and the first error is the one to report.
    }
  }
  // Such a handler's own steps must not be undone in turn.
  steps.length = start;
  restoreOrder();
}

let expecting = false;

/** Ends what an interrupt, which runs no `finally`, left open. Call it only when none of the library's code is running. */
export function abandon(): void {
  takeBack(underWay.steps, 0);
  Object.assign(underWay, new UnderWay());
  clock.quick = clock.revision;
  forgetEntry();
  expecting = false;
}

/** Nothing is under way from one job to the next, so whatever is open then was interrupted. */
export function expectInterrupt(): void {
  if (expecting) return;
  expecting = true;
  afterJob(abandon);
}
