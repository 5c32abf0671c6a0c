// Adds members to a class all at once, or not at all.
import { showPath } from '../errors/show.js';
import { methodsOf, type MethodInfo } from '../model/methods.js';
import { type Model } from '../model/model.js';
import { isOnClass } from '../schema/field.js';
import type { Place } from '../schema/place.js';
import { findProperty, type Class } from '../values/kinds.js';

/** Members that are about to be added to a class. Nothing changes until all are known to be right. */
export class Draft {
  /** The fields that this draft adds. */
  readonly fieldNames = new Set<string>();
  readonly #methodNames = new Set<string>();
  readonly #steps: (() => unknown)[] = [];

  constructor(
    readonly type: Class,
    /** Absent for a class that is not a made class. */
    readonly model: Model | undefined,
    /** The new methods may take the place of those that the class has. */
    readonly replace = false,
  ) {}

  later(step: () => unknown): void {
    this.#steps.push(step);
  }

  /** Whether the class itself has, or is about to have, a member of this name. */
  has(name: string): boolean {
    return this.fieldNames.has(name) || this.#methodNames.has(name) || Object.hasOwn(this.type.prototype, name);
  }

  /** Adds a method or an alias to the instances; `shared`, to the class as well; a static one, to the class alone. */
  method(info: MethodInfo, member: PropertyDescriptor, place: Place, shared = false): void {
    const { type, model } = this;
    const { name } = info;
    const shown = showPath([name]);
    const onClass = shared || info.static;
    const holders: object[] = [...(info.static ? [] : [type.prototype]), ...(onClass ? [type] : [])];
    const field = model?.named[name];
    if (info.static ? field && isOnClass(field.rule) : this.fieldNames.has(name) || field)
      place.fail(`${shown} is a field, so it cannot also be a method`);
    if (name === 'constructor' || name === '__proto__' || (onClass && ['name', 'length', 'prototype'].includes(name))) {
      place.fail(`a method cannot be named ${shown}`);
    }
    if (this.#methodNames.has(name)) place.fail(`the method ${shown} is declared twice`);
    if (
      !this.replace &&
      (holders.some((holder) => Object.hasOwn(holder, name)) || (onClass && findProperty(type, name)?.get))
    ) {
      place.fail(`the class already has ${shown}; to replace it, pass replace: true`);
    }
    this.checkOpen(holders, place);
    this.#methodNames.add(name);
    if (member.value) Object.defineProperty(member.value, 'name', { value: info.static ? name : this.frameName(name) });
    this.later(() => {
      for (const holder of holders)
        Object.defineProperty(holder, name, { ...member, configurable: true, ...(member.value && { writable: true }) });
      methodsOf(type).set(info.static ? `static ${name}` : name, Object.freeze(info));
    });
  }

  /** What to call a method so that a stack trace shows `Class.name`. V8 knows the class of neither a Proxy nor an instance of a class that has no name in the source. */
  frameName(name: string): string {
    const { model, type } = this;
    return type.name && (model?.made || model?.options.storage === 'proxy') ? `${model.name}.${name}` : name;
  }

  checkOpen(holders: object[], place: Place): void {
    if (!holders.every((holder) => Object.isExtensible(holder)))
      place.fail('the class is frozen, so nothing can be added to it');
  }

  apply(): void {
    for (const step of this.#steps) step();
    this.model?.touch();
    this.model?.refresh();
  }
}
