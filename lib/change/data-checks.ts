// Has a data class's outside validator, such as a JSON Schema's, judge an instance.
import { Refusal } from '../errors/refusal.js';
import { isLive, type Node } from '../model/node.js';
import { pathTo } from '../model/paths.js';
import { MODEL, type State } from '../model/state.js';
import type { Effect } from '../model/under-way.js';
import type { Changed, DataView } from '../schema/data-spec.js';
import { localPath } from './effects.js';
import { stateEntries, stateValue } from './store.js';

export function dataViewOf(state: State): DataView {
  const model = state[MODEL];
  return {
    get: (key) => stateValue(state, model.named[key] ?? model.keptField(key)),
    all: () => Object.fromEntries(stateEntries(state).map(([field, value]) => [field.name, value])),
  };
}

/** The places in a data class that these effects touched, as they stand now. */
function changedBy(state: State, effects: Effect[]): Changed[] {
  const live = effects.filter((effect) => effect.state === state && (!effect.node || isLive(effect.node)));
  const counts = new Map<Node | undefined, number>();
  for (const { node } of live) counts.set(node, (counts.get(node) ?? 0) + 1);
  // Where items shifted, the indexes of an array's other edits no longer hold, so it is judged whole.
  const shifted = new Set(live.flatMap(({ node, single }) => (node && !single && counts.get(node)! > 1 ? node : [])));
  const changed = live.flatMap((effect): Changed | [] => {
    const { node, key, single, added } = effect;
    if (shifted.has(node!)) return [];
    const path = localPath(effect);
    return single ? { path } : { path, added: Array.from({ length: added }, (_, offset) => (key as number) + offset) };
  });
  return [...changed, ...Array.from(shifted, (node) => ({ path: pathTo(node) }))];
}

/** `effects` are those of a change; a new instance has none. */
export function checkData(state: State, effects?: Effect[]): Refusal | undefined {
  const findings = state[MODEL].data!.check(dataViewOf(state), effects && changedBy(state, effects));
  if (findings.length === 0) return undefined;
  return new Refusal(
    findings.map((finding) => {
      const { path, code, message, hint } = finding;
      const shows = 'value' in finding && state[MODEL].named[path[0]]?.access !== 'wo';
      return { path, code, text: message, got: shows ? [finding.value] : undefined, hint };
    }),
  );
}
