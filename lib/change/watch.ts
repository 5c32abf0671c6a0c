// What `watch` reports.
import type { Path } from '../errors/show.js';
import { chainTo, type Node } from '../model/node.js';
import type { Effect } from '../model/under-way.js';
import type { Change, Listener } from './announce.js';
import { Earlier } from './earlier.js';

/** `skip` is how many steps lead to the guard that is watched, whose holder has its values already. */
function changeOf(effect: Effect, skip: number): Change {
  let path: Path | undefined;
  for (let step: Effect | undefined = effect; step; step = step.cause) {
    const start = step === effect ? skip : 0;
    if (step.field.access === 'wo' && start === 0)
      return { path: [...(path ?? []), step.field.name], value: undefined, previous: undefined };
    if (!path) path = step.path!.slice(start);
    else for (const key of step.path!) path.push(key);
  }
  const values = effect.values!();
  const previous = values[1];
  return previous instanceof Earlier ? lazily(path!, values[0], previous) : { path: path!, value: values[0], previous };
}

function lazily(path: Path, value: unknown, previous: Earlier): Change {
  let known: unknown;
  return {
    path,
    value,
    get previous() {
      return (known ??= previous.read());
    },
    set previous(given) {
      known = given;
    },
  };
}

/** The listener for a whole instance, or for what one guard of it holds. */
export function watcher(tell: (change: Change) => void, guarded?: Node): Listener {
  const target = guarded?.target;
  const prepare: Listener['prepare'] = (effect) => {
    // With no path, the write came before the listener.
    if (!effect.values || !effect.path) return undefined;
    const skip = target ? (effect.node ? chainTo(effect.node) : []).findIndex((node) => node.target === target) + 1 : 0;
    if (target && skip === 0) return undefined;
    const change = changeOf(effect, skip);
    return () => tell(change);
  };
  return { prepare, tell: target ? undefined : tell };
}
