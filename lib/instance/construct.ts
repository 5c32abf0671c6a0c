// Takes a new instance from its constructor's argument to a valid state, as one change.
import { change } from '../change/change.js';
import { checkInvariants } from '../change/invariants.js';
import { trackHeard, untrack } from '../change/owners.js';
import { orThrow } from '../change/store.js';
import { onUndo } from '../change/undo.js';
import { takeRequest } from '../check/request.js';
import { currentEntry, enter } from '../errors/entry.js';
import { AccessError } from '../errors/errors.js';
import type { Field, Model } from '../model/model.js';
import { Built, EXTRAS, MODEL, SELF, type State } from '../model/state.js';
import { underWay, within, type Request } from '../model/under-way.js';
import { isOwnCode, loweringHint } from '../protection/own-code.js';
import type { Dictionary } from '../values/kinds.js';
import { collect, INHERITS, NONE, recordOf } from './argument.js';
import { OnDemand } from './fill-order.js';
import { fill, firstValue, isByOutsider, type Filling } from './fill.js';
import { checkSample, prepare } from './first-use.js';

function checkOpen(model: Model, request: Request | undefined): void {
  const { closedBy } = model.settings;
  if (!closedBy || (request && !isByOutsider(request))) return;
  if (model.selfConstructing) return;
  if (request || !isOwnCode(model, closedBy)) {
    throw new AccessError(
      model.name,
      'constructor',
      'protected',
      `only the class's own code may construct it (new: false)${loweringHint(model)}`,
    );
  }
}

function fillAndCheck(filling: Filling): void {
  const { state, request } = filling;
  const model = state[MODEL];
  const { unfinished } = underWay;
  const { length: steps } = underWay.steps;
  unfinished.push(state);
  try {
    if (!model.exposesSelf) {
      orThrow(state, fill(filling));
    } else {
      const order = new OnDemand(state, (field) => firstValue(filling, field, filling.given[field.slot]));
      orThrow(state, within('filling', order, fill.bind(undefined, filling, order)));
      // A value that was built from half the fields must not outlive them.
      for (const { slot, dependsOn } of model.fields) {
        const value = state[slot];
        if (dependsOn.length > 0 && value instanceof Built) state[slot] = undefined;
      }
    }
    // A clone's instances may stand in for each other as yet. They were valid, and a patch is checked at the end.
    if (model.checksWhole && request?.mode !== 'clone') orThrow(state, checkInvariants(state));
  } finally {
    unfinished.pop();
  }
  // The user's functions may have built or written values, and kept them.
  const wrote = underWay.steps.length > steps;
  const built = wrote && model.nesting.some(({ slot }) => state[slot] instanceof Built);
  complete(state, request, filling.nests || wrote, filling.shares || built);
}

/** The last steps for a filled instance. */
function complete(state: State, request: Request | undefined, nests: boolean, shares: boolean): void {
  if (nests) trackHeard(state, shares);
  if (request && request.mode !== 'factory' && state[EXTRAS]?.tracked)
    onUndo(undefined, discard.bind(undefined, state, currentEntry()));
  if (request?.data) underWay.copying?.states.add(state);
}

/** If the call that made an instance is refused, nobody gets it. If only a change around that call is, someone has. */
function discard(state: State, madeFor: object | undefined): void {
  if (currentEntry() === madeFor) untrack(state);
}

/** A copy whose values no user's code can have seen takes them as they are. Gives false if it is no such copy. */
function fillCopy(state: State, request: Request): boolean {
  const { open, mayLeak, nesting } = state[MODEL];
  if (!open || mayLeak || request.data !== NO_PATCH) return false;
  if (request.values!.some(isUnusual)) return false;
  for (const entry of request.values!) state[entry[0].slot] = entry[1];
  complete(state, request, nesting.length > 0, false);
  return true;
}

function isUnusual(entry: [Field, unknown]): boolean {
  return entry[0].slot < 0 || !!entry[0].rule.async;
}

/** The patch of a copy that has none. */
export const NO_PATCH = {};

/**
 * What the user's functions write to other instances meanwhile stands or falls with this one. Whoever wrote `new` is the
 * caller, not the constructors between. Nested data repeats these frames at each level, and bound functions have none.
 */
function finish(filling: Filling): void {
  const work = fillAndCheck.bind(undefined, filling);
  if (filling.request && currentEntry()) change(work);
  else enter(filling.state[MODEL].type, () => change(work));
}

/** All that comes before the fields, for any class and any argument. */
function start(state: State, argument: unknown, base: object, request: Request | undefined): Filling {
  const model = state[MODEL];
  const work = (): Filling => {
    if (model.sample) checkSample(model);
    if (!model.prepared) prepare(model, state[SELF], base);
    checkOpen(model, request);
    const data = recordOf(state, request?.data ?? (argument === undefined ? {} : argument));
    // Unless a user's function could see them there, values can wait in their slots to be checked.
    const given = model.exposesSelf ? model.blank.slice() : state;
    const copied = request?.values && new Map(request.values.map(([{ name }, value]) => [name, value]));
    return { state, given, others: collect(model, data, given) ?? NONE, request, copied, nests: false, shares: false };
  };
  return request && currentEntry() ? work() : enter(model.type, work);
}

/** Fills a new state, or throws. `base` is the root constructor, which is running. */
export function initialise(state: State, argument: unknown, base: object): void {
  const model = state[MODEL];
  const request = takeRequest(model.type, state);
  if (model.hasTriggers && !request && underWay.depth > 0) (underWay.born ??= new Set()).add(state);
  // Looking up `constructor` is much quicker than asking for the prototype, and any other record takes the long way.
  const routine =
    model.open && !model.exposesSelf && !request?.data && (argument as object | undefined)?.constructor === Object;
  const others = routine ? collect(model, argument as Dictionary, state) : INHERITS;
  if (others === INHERITS) {
    if (!request?.values || !fillCopy(state, request)) finish(start(state, argument, base, request));
  } else if (others || model.checksWhole)
    finish({ state, given: state, others: others ?? NONE, request, copied: undefined, nests: false, shares: false });
}
