// The gate for writes inside a field. Each guard describes its write as an edit, and all edits are judged here.
import { MakeClassError } from '../errors/errors.js';
import { gather, Refusal, required } from '../errors/refusal.js';
import { showPath } from '../errors/show.js';
import { entryType } from '../schema/entries.js';
import { anyType } from '../schema/type.js';
import { mapContainer } from '../values/containers.js';
import { accept, unknownKey, verify } from '../check/type.js';
import { checkWrite } from '../protection/access.js';
import { refusalAt } from '../check/rule.js';
import { mayBeHeard } from '../change/announce.js';
import { commit, report } from '../change/commit.js';
import { descendTo, Descent } from '../check/descent.js';
import { intakeFor, type Intake } from '../check/context.js';
import { isJournalling, onUndo } from '../change/journal.js';
import { release, releaseOnUndo, settler } from '../change/moves.js';
import { chainTo, exposeEntry, exposeNode, isLive, pathKey, pathTo, unguarded, type Node } from '../model/nodes.js';
import { linkEntries, trackIfHeard } from '../change/owners.js';
import { Built, EXTRAS, MODEL, peek } from '../model/state.js';
import { orThrow, store } from '../change/store.js';

export type Entry = [key: unknown, value: unknown];

/** One step of change to a guarded container. */
export interface Edit {
  /** The values that come in, as the user gave them. */
  added: Entry[];
  /** The stored values that leave. */
  removed: Entry[];
  /** Exactly one key is set or removed, and no other entry moves. */
  single?: boolean;
  /** The added values are this container's own, so they are decoded already. */
  decoded?: boolean;
  /** The added values are copies that stand in for equal ones: they take nobody's identity, and nobody is told. */
  standIn?: boolean;
  /** Makes the change with the checked values, and returns how to undo it. That is never called unless `undoable`. */
  write(values: unknown[], undoable: boolean): () => void;
}

function admitEntry(descent: Descent, [key, value]: Entry, intake: Intake, depth: number): unknown {
  const { type, decisive } = descent;
  if (decisive && type.kind === 'object') {
    const property = type.properties.get(key as string);
    if (!property && type.exact) return unknownKey(type, key as string);
    if (property?.optional && value === undefined) return value;
  }
  const result = accept(entryType(type, key), value, intake, depth);
  // The value may move the container to another branch of its union, which only a look at the whole can tell.
  return result instanceof Refusal && !decisive ? accept(anyType, value, intake, depth) : result;
}

function admitEntries(node: Node, descent: Descent, edit: Edit, intake: Intake): unknown[] {
  const depth = chainTo(node).length + 1;
  const values: unknown[] = [];
  let refusal: Refusal | undefined;
  for (const entry of edit.added) {
    const result = admitEntry(descent, entry, intake, depth);
    if (!(result instanceof Refusal)) values.push(result);
    else if ((refusal = gather(refusal, result.under(pathKey(entry[0])))).fatal) break;
  }
  const [key] = edit.removed[0] ?? [];
  const property =
    edit.added.length === 0 && descent.type.kind === 'object' && descent.type.properties.get(key as string);
  if (property && !property.optional) {
    // To io-ts, a required key that admits `undefined` is still a key.
    if (!verify(property.type, undefined)) values.push(undefined);
    else if (descent.decisive) refusal = required(property.type.name).under(pathKey(key));
  }
  orThrow(node.state, refusal && refusalAt(node.field, refusal, pathTo(node)));
  return values;
}

function changesNothing({ added, removed }: Edit, values: unknown[]): boolean {
  const same = ([key, value]: Entry, index: number): boolean =>
    key === added[index][0] && Object.is(unguarded(value), unguarded(values[index]));
  return removed.length > 0 && removed.length === added.length && removed.every(same);
}

/** The values for a change's announcement. Call it before the edit is written. */
function valuesOf(node: Node, edit: Edit, values: unknown[]): () => unknown[] {
  if (edit.single)
    return () => [exposeEntry(node, undefined, values[0]), exposeEntry(node, undefined, edit.removed[0]?.[1])];
  const { raw } = node;
  const before = mayBeHeard(node.state) && (Array.isArray(raw) ? raw.slice() : mapContainer(raw, (value) => value));
  const expose = (value: unknown): unknown => exposeEntry(node, undefined, value);
  return () => [exposeNode(node), Array.isArray(before) ? before.map(expose) : before && mapContainer(before, expose)];
}

function apply(node: Node, edit: Edit, joined: boolean): void {
  const { state, field, edits } = node;
  if (
    !edit.standIn &&
    changesNothing(
      edit,
      edit.added.map(([, value]) => value),
    )
  )
    return;
  // A container that has left its field is bound by no rule.
  const live = isLive(node);
  const descent = live ? descendTo(node) : new Descent(state, anyType);
  const intake = intakeFor('assign', state, field);
  intake.decoded = !!edit.decoded;
  const values = admitEntries(node, descent, edit, intake);
  if (node.edits !== edits || live !== isLive(node)) {
    throw new MakeClassError(
      `${showPath(pathTo(node), state[MODEL].name)}: was changed while a write to it was being checked`,
    );
  }
  if (changesNothing(edit, values)) return;
  node.edits++;
  if (live) {
    trackIfHeard(state);
    // Once something has written into a built value, it is no longer a cache.
    const slot = peek(state, field);
    if (slot instanceof Built) {
      store(state, field, slot.value);
      report({ state, field });
    }
    linkEntries(node, edit.removed, -1);
  }
  const announced = valuesOf(node, edit, values);
  release(node, edit.removed);
  if (edit.standIn) intake.origins = undefined;
  const settle = settler(node, intake);
  const entries = edit.added.map(([key], index): Entry => [key, (values[index] = settle(values[index], node, key))]);
  const undoable =
    joined ||
    descent.duties.length + field.checks.length > 0 ||
    state[MODEL].checksWhole ||
    !!state[EXTRAS]?.owners?.size ||
    !!state[EXTRAS]?.undoLog;
  onUndo(state, edit.write(values, undoable));
  releaseOnUndo(node, entries);
  if (!live) return;
  linkEntries(node, entries, 1);
  const key: [unknown] | undefined = edit.single ? [(edit.added[0] ?? edit.removed[0])[0]] : undefined;
  if (!edit.standIn) report({ state, field, node, key, added: key ? undefined : entries, descent, values: announced });
}

/** Runs `plan`, which makes its edits through the function that it is given, as one change by the library's caller. */
export function editing<T>(node: Node, plan: (edit: (edit: Edit) => void) => T): T {
  if (isLive(node)) checkWrite(node.state, node.field);
  const joined = isJournalling();
  return commit(() => plan((edit) => apply(node, edit, joined)));
}
