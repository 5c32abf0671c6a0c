// One write touches its own instance and every instance that holds it. An effect is its arrival at one of them.
import type { Path } from '../errors/show.js';
import type { Descent } from '../check/descent.js';
import type { Field } from '../model/model.js';
import { isLive, keyIn, pathKey, pathTo, type Node } from '../model/nodes.js';
import { Built, EXTRAS, peek, SELF, type State } from '../model/state.js';

export interface Effect {
  readonly state: State;
  readonly field: Field;
  /** The container that changed, or that holds the instance that changed. Absent when that is the field itself. */
  readonly node?: Node;
  /** The entry of that container, boxed since a Map's key may be `undefined`. Absent when it changed as a whole. */
  readonly key?: [unknown];
  /** When the container changed as a whole: the entries that came in, under their keys. */
  readonly added?: [key: unknown, value: unknown][];
  /** The effect on the nested instance that led to this one. */
  readonly cause?: Effect;
  /** What the field's type says of `node`, if that is known already. */
  readonly descent?: Descent;
  /** The new value and the old, as a reader may have them. Absent when there is nothing to announce. */
  readonly values?: () => unknown[];
}

/** The path from the effect's instance to what it holds: the changed value, or the nested instance that changed. */
export function localPath({ field, node, key, cause }: Effect): Path {
  if (!node) return [field.name];
  if (!key) return pathTo(node);
  return [...pathTo(node), pathKey(cause ? keyIn(node.raw, cause.state[SELF], key[0]) : key[0])];
}

/** The effect itself, then its arrival at each holder of its instance, and so on up. */
export function spread(first: Effect): Effect[] {
  const effects = [first];
  if (!first.state[EXTRAS]?.owners) return effects;
  const passed = new Set<State>();
  for (const cause of effects) {
    if (passed.has(cause.state)) continue;
    passed.add(cause.state);
    const holdings = [...(cause.state[EXTRAS]?.owners ?? [])].flatMap(([weak, { key }]) => {
      const holder = weak.deref();
      const node = holder?.raw && (holder as Node);
      return !holder || (node && !isLive(node))
        ? []
        : [
            {
              state: holder.state,
              field: holder.field,
              node,
              key,
              built: peek(holder.state, holder.field) instanceof Built,
            },
          ];
    });
    const direct = new Set(holdings.filter(({ built }) => !built).map(({ state }) => state));
    for (const { state, field, node, key, built } of holdings) {
      // Checked, but not announced twice: a write that a cycle brings back, or that a built value only mirrors.
      const echo = state === first.state || (built && direct.has(state));
      effects.push({ state, field, node, key: node && [key], cause, values: echo ? undefined : cause.values });
    }
  }
  return effects;
}
