import { setOwn } from '../values/kinds.js';
import { Built, fieldsOf, findState, MODEL, SELF, type State } from '../model/state.js';
import { isShown, slotValue } from '../change/store.js';

export const INSPECT = Symbol.for('nodejs.util.inspect.custom');

interface InspectOptions {
  showProxy?: boolean;
  stylize(text: string, style: string): string;
}

/** Something that Node prints as a bare word. */
export function word(text: string): { [INSPECT](depth: number, options: InspectOptions): string } {
  return { [INSPECT]: (_, options) => options.stylize(text, 'special') };
}

const UNBUILT = word('<lazy>');

/** One stand-in for each instance, so that Node can tell a cycle when it comes round again. */
const views = new WeakMap<State, object>();

function viewOf(state: State): object {
  const { name } = state[MODEL];
  const view = views.get(state) ?? new { [name]: class {} }[name]();
  views.set(state, view);
  for (const key of Object.keys(view)) Reflect.deleteProperty(view, key);
  const fields = fieldsOf(state);
  for (const field of fields.filter(isShown)) {
    const slot = slotValue(state, field);
    if (slot instanceof Built && field.lazy) setOwn(view, field.name, slot.promise ?? slot.value);
    else if (slot === undefined ? field.lazy : !(slot instanceof Built))
      setOwn(view, field.name, slot === undefined ? UNBUILT : slot);
  }
  const declared = new Set(fields.map((field) => field.name));
  for (const key of Object.keys(state[SELF])) {
    if (!declared.has(key)) Object.defineProperty(view, key, Object.getOwnPropertyDescriptor(state[SELF], key)!);
  }
  return view;
}

/** How Node prints an instance: its readable fields, with no builder run and no Proxy in sight. */
export function inspectInstance(
  self: object,
  depth: number | null,
  options?: InspectOptions,
  inspect?: (value: unknown, options: object) => string,
): unknown {
  const state = findState(self);
  if (!state) return self;
  return options?.showProxy && inspect
    ? inspect(viewOf(state), { ...options, depth, showProxy: false })
    : viewOf(state);
}
