// Prints an instance in Node.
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

/** The fields that are printed, with no builder run. */
function shownOf(state: State): [string, unknown][] {
  return fieldsOf(state)
    .filter(isShown)
    .flatMap((field): [string, unknown][] => {
      const slot = slotValue(state, field);
      if (slot instanceof Built) return field.lazy ? [[field.name, slot.promise ?? slot.value]] : [];
      return slot !== undefined || field.lazy ? [[field.name, slot === undefined ? UNBUILT : slot]] : [];
    });
}

/** One stand-in for each instance, so that Node can tell a cycle when it comes round again. */
const views = new WeakMap<State, object>();

function viewOf(state: State): object {
  const { name } = state[MODEL];
  const view = views.get(state) ?? new { [name]: class {} }[name]();
  views.set(state, view);
  for (const key of Object.keys(view)) Reflect.deleteProperty(view, key);
  for (const [key, value] of shownOf(state)) setOwn(view, key, value);
  const declared = new Set(fieldsOf(state).map((field) => field.name));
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
