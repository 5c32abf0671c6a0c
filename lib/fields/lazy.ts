import { BuildError } from '../errors/errors.js';
import { Refusal } from '../errors/refusal.js';
import { showPath } from '../errors/show.js';
import { isThenable } from '../values/kinds.js';
import { admit } from '../check/rule.js';
import { callHook } from '../change/announce.js';
import { intakeFor } from '../check/context.js';
import type { Field } from '../model/model.js';
import { exposeField } from '../model/nodes.js';
import { linkField, trackIfHeard } from '../change/owners.js';
import { Built, MODEL, peek, poke, type State } from '../model/state.js';
import { orThrow, store } from '../change/store.js';

/** The builders that are running, outermost first. */
const building: [State, Field][] = [];

function runBuilder(state: State, field: Field): unknown {
  const start = building.findIndex(([other, { name }]) => other === state && name === field.name);
  if (start >= 0) {
    const chain = [...building.slice(start), building[start]].map(([other, { name }]) =>
      showPath([name], other === state ? '' : other[MODEL].name),
    );
    throw new BuildError(
      `${showPath([field.name], state[MODEL].name)}: its builder is in a cycle: ${chain.join(' → ')}`,
    );
  }
  trackIfHeard(state);
  building.push([state, field]);
  try {
    return callHook(state, field, 'builder', field.builder!, []);
  } finally {
    building.pop();
  }
}

function admitBuilt(state: State, field: Field, value: unknown): unknown {
  if (value === undefined && field.rule.optional) return value;
  const result = admit(state, field, value, intakeFor('assign', state));
  if (result instanceof Refusal && isThenable(value))
    result.problems[0].text += ' (an async builder needs async: true)';
  return orThrow(state, result);
}

/** A cache whose promise gives the builder's value once checked. If that fails, the field is unbuilt again. */
function buildLater(state: State, field: Field): Built {
  const built = new Built(undefined);
  built.promise = new Promise((resolve) => resolve(runBuilder(state, field)))
    .then((value) => {
      built.value = admitBuilt(state, field, value);
      if (peek(state, field) === built) linkField(state, field, built, 1);
      return exposeField(state, field, built.value);
    })
    .catch((error: unknown) => {
      if (peek(state, field) === built) poke(state, field, undefined);
      throw error;
    });
  return built;
}

/** Runs a lazy field's builder and keeps the result. Returns what the slot then holds. */
export function build(state: State, field: Field): unknown {
  const built = field.rule.async
    ? buildLater(state, field)
    : new Built(admitBuilt(state, field, runBuilder(state, field)));
  // A builder may have assigned its own field.
  return peek(state, field) ?? store(state, field, built);
}
