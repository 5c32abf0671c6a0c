// Builds a lazy field's value.
import { BuildError, keepStack } from '../errors/errors.js';
import { Refusal } from '../errors/refusal.js';
import { showPath } from '../errors/show.js';
import { warnOnce } from '../errors/warn.js';
import { isThenable } from '../values/kinds.js';
import { applyRule } from '../check/rule.js';
import { callHook } from '../change/announce.js';
import { contextFor } from '../check/context.js';
import type { Field } from '../model/model.js';
import { exposeField } from '../model/expose.js';
import { link, noteBuilt, trackIfGrown } from '../change/owners.js';
import { underWay, within } from '../model/under-way.js';
import { Built, MODEL, peek, poke, type State } from '../model/state.js';
import { orThrow, store } from '../change/store.js';

function runBuilder(state: State, field: Field): unknown {
  const { building } = underWay;
  const start = building.findIndex(([other, { name }]) => other === state && name === field.name);
  if (start >= 0) {
    const chain = [...building.slice(start), building[start]].map(([other, { name }]) =>
      showPath([name], other === state ? '' : other[MODEL].name),
    );
    throw new BuildError(
      `${showPath([field.name], state[MODEL].name)}: its builder is in a cycle: ${chain.join(' → ')}`,
    );
  }
  trackIfGrown(state);
  return within('building', [...building, [state, field]], () => callHook(state, field, 'builder', field.builder!, []));
}

function checkBuilt(state: State, field: Field, value: unknown): unknown {
  if (value === undefined && field.rule.optional) return value;
  const result = applyRule(state, field, value, contextFor('assign', state));
  if (result instanceof Refusal && isThenable(value))
    result.problems[0].text += ' (an async builder needs async: true)';
  else if (isThenable(value) && !field.type && field.rule.async === undefined) {
    const text =
      'its builder gave a promise, which is kept even if it rejects; add async: true, or async: false if that is meant';
    warnOnce(field, 'async', () => `${showPath([field.name], state[MODEL].name)}: ${text}`);
  }
  return orThrow(state, result);
}

/** A cache whose promise gives the builder's value once checked. If that fails, the field is unbuilt again. */
function buildLater(state: State, field: Field): Built {
  const built = new Built(undefined);
  const fromHere = keepStack();
  built.promise = new Promise((resolve) => resolve(runBuilder(state, field)))
    .then((value) => {
      built.value = fromHere(() => checkBuilt(state, field, value));
      if (peek(state, field) === built) link({ state, field, link: undefined }, undefined, [built], 1, true);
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
    : new Built(checkBuilt(state, field, runBuilder(state, field)));
  noteBuilt(state, built.value);
  // A builder may have assigned its own field.
  return peek(state, field) ?? store(state, field, built);
}
