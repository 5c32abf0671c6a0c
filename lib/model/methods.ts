// The list of each class's generated and installed methods.
import type { Class } from '../values/kinds.js';

/** A field's name, or a slot's number. */
export type Target = string | number;

/** A generated or installed method, as `meta` and `docs` describe it. */
export interface MethodInfo {
  readonly name: string;
  readonly kind:
    | 'method'
    | 'getter'
    | 'setter'
    | 'accessor'
    | 'predicate'
    | 'clearer'
    | 'lvalue'
    | 'true'
    | 'false'
    | 'constructor'
    | 'delegate';
  /** The field or slot that it works on. */
  readonly target?: Target;
  readonly chained?: boolean;
  /** It is on the class, and not on instances. */
  readonly static?: boolean;
  readonly purpose?: string;
  readonly example?: string | readonly string[];
}

const methods = new WeakMap<Class, Map<string, MethodInfo>>();

/** The methods generated for, or installed on, one class. It need not be a made class. */
export function methodsOf(type: Class): Map<string, MethodInfo> {
  if (!methods.has(type)) methods.set(type, new Map());
  return methods.get(type)!;
}
