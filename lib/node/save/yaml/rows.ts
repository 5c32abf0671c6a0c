// Which entries a YAML collection is to have in its text. With a merge key, those are not the data's.
import { isEqual, isRecord, valueAt } from '../data.js';
import { placeItems, placeKeys, type Placed } from '../layout/order.js';
import { entriesOf, type Entry, type Plan } from '../plan.js';
import type { Anchors } from './anchors.js';
import { membersOf, mergeSources, resolve, type YamlNode } from './tree.js';

export interface YamlRow extends Placed {
  /** For the first key that is spelled out where a merge key stood: the index of that. */
  replaces?: number;
}

/** Rows come one at a time, since whether a merge key still serves depends on the anchors written before it. */
export function* rowsOf(node: YamlNode, plan: Plan, anchors: Anchors): Generator<YamlRow> {
  const entries = entriesOf(plan);
  const names = node.entries.map(({ name }) => name);
  if (node.kind === 'seq') return yield* placeItems(entries);
  if (!names.includes(undefined)) return yield* placeKeys(names as string[], entries);

  const own = new Set<unknown>(names);
  const written = new Map(
    entries.filter(({ from }) => own.has(from) && from !== undefined).map((entry) => [entry.from, entry]),
  );
  const others = new Map<unknown, Entry>(
    entries.filter(({ from }) => !written.has(from)).map((entry) => [entry.key, entry]),
  );
  const merged = new Map<unknown, unknown>();
  for (const [index, old] of node.entries.entries()) {
    if (old.name !== undefined) {
      if (written.has(old.name)) yield { index, entry: written.get(old.name)! };
      continue;
    }
    // A key of its own can override a merged one, but nothing can take one away.
    const value = anchors.merged(old.value);
    const maps = [value].flat();
    const offered = maps.every(isRecord) ? maps.flatMap((map) => Object.entries(map)) : undefined;
    if (offered?.every(([key]) => valueAt(plan.value, key) !== undefined)) {
      for (const [key, each] of offered) if (!merged.has(key)) merged.set(key, each);
      yield { index, entry: { key: '<<', from: '<<', value, changed: false } };
      continue;
    }
    let replaces: number | undefined = index;
    for (const key of mergeSources(old).flatMap((source) => [...membersOf(resolve(source)).keys()])) {
      const entry = merged.has(key) ? undefined : others.get(key);
      if (!entry) continue;
      others.delete(key);
      yield { entry, replaces };
      replaces = undefined;
    }
  }
  for (const [key, entry] of others) if (!isEqual(merged.get(key), entry.value)) yield { entry };
}
