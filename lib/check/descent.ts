// Follows a field's type down to a container inside it, to learn how little a change there needs to have checked.
import type { Refusal } from '../errors/refusal.js';
import { entryType, mayHold } from '../schema/entries.js';
import { anyType, type Type } from '../schema/type.js';
import { isPlainObject } from '../values/kinds.js';
import { runChecks, verify } from './type.js';
import { refusalAt } from './rule.js';
import { chainTo, pathTo, type Node } from '../model/nodes.js';
import type { State } from '../model/state.js';

/** What a field's type says of one container or instance in it. */
export class Descent {
  /** The type at the point reached, without the aliases, checks and unions around it. */
  type: Type;
  /** The type alone decides what may go here. Otherwise it only says how to decode, and `duties` decide. */
  decisive = true;
  /** The checks on enclosing values that a change here could break, outermost first. */
  readonly duties: (() => Refusal | undefined)[] = [];

  constructor(
    readonly state: State,
    type: Type,
  ) {
    this.type = type;
  }

  /** Opens the current type, given the value that it holds. `place` puts a refusal at that value's path. */
  open(value: object, place: (refusal: Refusal) => Refusal): void {
    const owe = (check: () => Refusal | undefined): void => {
      if (!this.decisive) return;
      this.duties.push(() => {
        const refusal = check();
        return refusal && place(refusal);
      });
    };
    const oweWhole = (type: Type): void => {
      owe(() => verify(type, value, this.state));
      this.decisive = false;
    };
    for (;;) {
      const { type } = this;
      if (type.kind === 'alias') {
        this.type = type.target();
      } else if (type.kind === 'checked') {
        owe(() => runChecks(type.checks, value, this.state));
        this.type = type.base;
      } else if (type.kind === 'union') {
        const candidates = type.members.filter((member) => mayHold(member, value));
        if (candidates.length !== 1) oweWhole(type);
        this.type =
          (candidates.length === 1 ? candidates[0] : candidates.find((member) => !verify(member, value, this.state))) ??
          anyType;
      } else {
        if (type.kind === 'test' && !type.inspects) this.type = anyType;
        if (this.type === anyType) return;
        if (type.kind !== 'test' && type.kind !== 'codec' && (type.kind !== 'object' || isPlainObject(value))) return;
        oweWhole(type);
        this.type = anyType;
      }
    }
  }
}

/** Follows the field's type down to a container, and opens it. */
export function descendTo(target: Node): Descent {
  const { state, field } = target;
  const descent = new Descent(state, field.type ?? anyType);
  for (const node of chainTo(target)) {
    if (node.parent) descent.type = entryType(descent.type, node.key);
    descent.open(node.raw, (refusal) => refusalAt(field, refusal, pathTo(node)));
  }
  return descent;
}
