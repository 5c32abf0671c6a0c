// Which class a nested instance's data stands for: the user's subclass of a made class, or the one that `$class` names.
import { expected, type Refusal } from '../errors/refusal.js';
import type { Model } from '../model/model.js';
import type { Type } from '../schema/type.js';
import { isString, ownValue, type Class, type Dictionary } from '../values/kinds.js';

/** The class that a schema's own name means for one instance: the user's subclass of the made class. */
export function ownClass(made: Class, name: string, of: Model | undefined): Class {
  const heirs = of?.lineage().filter(({ type }) => type.prototype instanceof made) ?? [];
  const direct = heirs.at(-1);
  return (
    (heirs.findLast((model) => !model.made && model.type.name === name) ?? (direct?.made ? undefined : direct))?.type ??
    made
  );
}

/** The class that data for a made type becomes in a field of `holder`. */
export function classFor(type: Type & { kind: 'made' }, holder: Model | undefined): Class {
  return type.own ? ownClass(type.target(), type.name, holder?.heldBy ?? holder) : type.target();
}

/** The class that a snapshot's `$class` names, which must be `base` or a subclass. */
export function classNamed(name: unknown, classes: Dictionary, base: Class): Class | Refusal {
  const type = (isString(name) && ownValue(classes, name)) as Class | undefined;
  const fits = type && (type === base || type.prototype instanceof base);
  return fits ? type : expected('the name in classes of a class that fits here', name).under('$class');
}
