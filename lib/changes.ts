// Changes of more than one step, and changes as data.
import { change } from './change/change.js';
import { enter } from './errors/entry.js';
import { MakeClassError } from './errors/errors.js';
import { show } from './errors/show.js';
import { subjectOf } from './instance/subject.js';
import { mergeSubject } from './instance/update.js';
import { applyOperations } from './patches/apply-patch.js';
import { listenForPatches } from './patches/on-patch.js';
import type { PatchOperation } from './patches/pointer.js';
import type { Merge, Transaction } from './typing/changes.js';
import { hasTag, isFunction, isThenable } from './values/kinds.js';

/**
 * Runs `work` at once, and returns its result. All its writes are one change, which must be valid only at the end. If
 * `work` throws or the end is refused, everything is taken back.
 *
 * @example transaction(() => { delete step.uses; step.run = 'make'; });
 */
export const transaction = ((work: unknown) =>
  enter(transaction, () => {
    const NOT_ASYNC = 'a transaction cannot wait; await what it needs first, then make the writes';
    if (!isFunction(work)) throw new MakeClassError(`expected a function, got ${show(work)}`);
    if (hasTag(work, 'AsyncFunction') || hasTag(work, 'AsyncGeneratorFunction'))
      throw new MakeClassError(`got an async function, but ${NOT_ASYNC}`);
    return change(() => {
      const result = work();
      if (isThenable(result)) throw new MakeClassError(`the work returned a promise, but ${NOT_ASYNC}`);
      return result;
    }, true);
  })) as Transaction;

/**
 * A deep `update`, as one change. Plain objects are merged key by key, anything else is assigned, and `undefined` resets
 * a field or removes a key.
 *
 * @example merge(workflow, { defaults: { run: { shell: 'bash' } } });
 */
export const merge = ((subject: unknown, patch: unknown) =>
  enter(merge, () => {
    mergeSubject(subjectOf(subject), patch);
    return subject;
  })) as Merge;

/**
 * Calls the listener once for each change to the snapshot, with a JSON Patch that makes it and one that undoes it.
 * Returns the function that stops it.
 *
 * @example const stop = onPatch(order, (patches, inverse) => undoStack.push(inverse));
 */
export function onPatch(
  subject: object,
  listener: (patches: PatchOperation[], inverse: PatchOperation[]) => void,
  options: { writeOnly?: boolean } = {},
): () => void {
  return enter(onPatch, () => {
    const found = subjectOf(subject);
    if (!isFunction(listener)) throw new MakeClassError(`expected a function, got ${show(listener)}`);
    return listenForPatches(found, listener, options.writeOnly === true ? 'secrets' : 'snapshot');
  });
}

/**
 * Applies a JSON Patch as one transaction. With `trusted` it takes values as `restore` does, read-only and protected ones
 * too, so keep that for patches from `onPatch`.
 *
 * @example applyPatch(order, undoStack.pop(), { trusted: true });
 */
export function applyPatch<Subject extends object>(
  subject: Subject,
  patches: readonly PatchOperation[],
  options: { trusted?: boolean } = {},
): Subject {
  return enter(applyPatch, () => {
    applyOperations(subjectOf(subject), patches, options.trusted === true);
    return subject;
  });
}
