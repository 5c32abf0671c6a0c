// Tries a write for `refuseWrite`, and leaves no trace of it.
import { AccessError, ValidationError } from '../errors/errors.js';
import { change } from '../change/change.js';
import { within } from '../model/under-way.js';
import { runAsOutsider } from '../protection/scope.js';
import { update } from '../operations.js';

const TAKE_BACK = Symbol('take back');

/** The error that an outsider's write would meet, if any. The write is taken back before anything hears of it. */
export function tryWrite(instance: object, name: string, value: unknown): AccessError | ValidationError | undefined {
  try {
    change(() => {
      // It is judged now, even inside a transaction.
      within('waits', false, () => runAsOutsider(() => update(instance, { [name]: value })));
      throw TAKE_BACK;
    });
  } catch (error) {
    if (error instanceof AccessError || error instanceof ValidationError) return error;
    if (error !== TAKE_BACK) throw error;
  }
  return undefined;
}
