// Holds what `onPatch` reports to fast-json-patch, which shares no code with the
import jsonPatch from 'fast-json-patch';
import { applyPatch, restore, snapshot } from 'makeclass';
import { copyOf, insist, print, sameData } from './values.js';

export const fullSnapshot = (instance) => snapshot(instance, { writeOnly: true });

function insistLeads(from, patches, to) {
  // fast-json-patch would take a key named __proto__ for the prototype.
  if (patches.some(({ path, from: source }) => `${path}${source}`.includes('__proto__'))) return;
  let document = copyOf(from);
  for (const operation of copyOf(patches)) {
    // Its own validation refuses undefined, which a snapshot may hold. The path is checked without the value.
    const { op, path } = operation;
    const held = op === 'add' ? path.replace(/\/[^/]*$/, '') : (operation.from ?? path);
    const [, parent, key] = /^(.*)\/([^/]*)$/.exec(held) ?? [];
    const exists = !held || jsonPatch.unescapePathComponent(key) in jsonPatch.getValueByPointer(document, parent);
    insist(exists, () => `${print(operation)} has no target in ${print(document)}`);
    document = jsonPatch.applyOperation(document, operation, false, true, false).newDocument;
  }
  insist(
    sameData(document, to),
    () => `${print(patches)} takes ${print(from)}\nto ${print(document)}\nnot ${print(to)}`,
  );
}

const joined = (calls) => ({
  patches: calls.flatMap(({ patches }) => patches),
  inverse: calls.toReversed().flatMap(({ inverse }) => inverse),
});

/** `before` and `after` are full snapshots. `changes` and `writes` say whether several may lie between them. */
export function checkPatches({ heard, plan }, before, after, { changes, writes }) {
  const secrets = plan.fields.filter(({ access }) => access === 'wo').map(({ name }) => name);
  const shown = (data) => Object.fromEntries(Object.entries(data).filter(([name]) => !secrets.includes(name)));
  const audiences = [['patches', before, after]];
  if (secrets.length > 0) audiences.push(['public patches', shown(before), shown(after)]);
  for (const [role, from, to] of audiences) {
    const calls = heard.filter((call) => call.role === role);
    const { patches, inverse } = joined(calls);
    insist(changes || calls.length <= 1, () => `one change gave ${role} ${calls.length} times`);
    insistLeads(from, patches, to);
    if (calls.length === 0) continue;
    insistLeads(to, inverse, from);
    insist(
      changes || writes || print(from) !== print(to),
      () => `nothing changed, but there are ${role}: ${print(patches)}`,
    );
  }
}

/** A copy of the instance from before follows the patches, and comes back by their inverse. */
export function checkReplica({ heard, Main }, before, after) {
  const { patches, inverse } = joined(heard.filter(({ role }) => role === 'patches'));
  if (patches.length === 0) return;
  const replica = restore(Main, before);
  for (const [list, wanted] of [
    [patches, after],
    [inverse, before],
  ]) {
    const from = fullSnapshot(replica);
    let reached;
    try {
      reached = fullSnapshot(applyPatch(replica, list, { trusted: true }));
    } catch (error) {
      reached = error.message;
    }
    insist(
      sameData(reached, wanted),
      () => `a replica of ${print(from)} answers ${print(list)} with ${print(reached)}`,
    );
  }
}
