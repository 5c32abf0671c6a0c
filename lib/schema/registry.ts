/** What a schema must know of a made class in order to name it as a type. */
export interface ClassFacts {
  readonly name: string;
  does(role: object): boolean;
}

/** Each role's name. */
export const roles = new WeakMap<object, string>();

/** The classes that the model has met. A subclass is entered when it is first used. */
export const classes = new WeakMap<object, ClassFacts>();

/** The facts of a made class, or of the nearest known ancestor of a subclass. */
export function factsOf(type: unknown): ClassFacts | undefined {
  return typeof type === 'function' ? (classes.get(type) ?? factsOf(Object.getPrototypeOf(type))) : undefined;
}

/** Whether a made class, or an instance of one, has taken in the role. */
export function doesRole(value: unknown, role: object): boolean {
  const type: unknown = typeof value === 'function' ? value : Object.getPrototypeOf(value ?? 0)?.constructor;
  return factsOf(type)?.does(role) ?? false;
}
