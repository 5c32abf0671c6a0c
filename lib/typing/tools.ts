// A declaration file prints a type by its alias when it has one, and users cannot import the aliases in this folder.
// The result of a conditional or indexed type has no alias, so whatever reaches a user's class ends in one of those.

/** Any function. Its parameters and result are `any`, so that every function fits it and every call is allowed. */
export type Method = [(...args: any[]) => any][0];

/** The type that adds nothing to an intersection. */
export type Nothing = [{}][0];

/** An intersection or a mapped type as one plain object type, for hovers and declaration files. */
export type Flat<T> = T extends unknown ? { [Key in keyof T]: T[Key] } : never;

/** TypeScript 5.9 can infer an object literal's type still fresh, and then fails `extends` on it for its extra keys. */
export type Stale<T> = Flat<T>;

/** `T`, or `unknown` when it has no keys, so that it leaves no `& {}` in an intersection. */
export type UnlessEmpty<T> = [keyof T] extends [never] ? unknown : T;

/** `T[Key]` without `undefined`, or `Fallback` when `T` has no such key. */
export type Get<T, Key, Fallback = never> = Key extends keyof T ? Exclude<T[Key], undefined> : Fallback;

/** The items of the list `T[Key]`. */
export type ItemsAt<T, Key> =
  Get<T, Key> extends infer List ? (List extends readonly (infer Item)[] ? Item : never) : never;

/** `Omit` that keeps named keys beside an index signature, and leaves `T` whole when there is nothing to drop. */
export type Without<T, Keys> = [keyof T & Keys] extends [never]
  ? T
  : { [Key in keyof T as Key extends Keys ? never : Key]: T[Key] };

/** The keys that `T` names, without those of its index signatures. */
export type NamedKeys<T> = string extends keyof T
  ? keyof { [Key in keyof T as string extends Key ? never : number extends Key ? never : Key]: 0 }
  : keyof T;

/** Those of `Keys` that are `readonly` in `T`. Only the compiler's test for identical types can see that modifier. */
export type ReadOnlyAmong<T, Keys> = Keys extends keyof T
  ? Identical<{ [Key in keyof Pick<T, Keys>]: 0 }, Readonly<Record<Keys, 0>>> extends true
    ? Keys
    : never
  : never;

type Identical<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;

/** The intersection of a union's members; `unknown` for none. */
export type AllOf<Union> = (Union extends unknown ? (each: Union) => void : never) extends (all: infer All) => void
  ? All
  : never;

/** Whether an array type is not a tuple. Mapping over one never ends if it contains itself; `Item[]` is deferred. */
export type IsList<T extends readonly unknown[]> = T[number][] extends T ? true : false;

export type IsAny<T> = 0 extends 1 & T ? true : false;

/** A function or a class. With no signature, it gives a method no context, so its result is inferred only when needed. */
export type Callable = Function;

/** Every value. Unlike `unknown`, it does not swallow a function type in a union, which would lose its parameters. */
export type Anything = NonNullable<unknown> | null | undefined;
