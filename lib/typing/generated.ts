// The static types of generated methods.
import type { Arguments, Written } from './made.js';
import type { Flat, Get, ItemsAt, Nothing, ReadOnlyAmong, UnlessEmpty } from './tools.js';

/** What generated methods need to know of a class. */
export interface Targets {
  members: unknown;
  data: unknown;
  /** Slot number to field name. */
  slots: unknown;
  /** The names of its factories. Inherited ones are declared again, to take this class's argument. */
  constructors: unknown;
}

type NameOf<Target, Of extends Targets> = Target extends number ? Get<Of['slots'], Target, Target> : Target;

type ValueOf<Target, Of extends Targets> =
  NameOf<Target, Of> extends infer Name ? (Name extends keyof Of['members'] ? Of['members'][Name] : unknown) : never;

/** A method can take the encoded form too, which a property cannot.  */
type InputOf<Target, Of extends Targets> = ValueOf<Target, Of> | Written<Get<Of['data'], NameOf<Target, Of>>>;

type Setter<Declaration, Target, Of extends Targets> = Declaration extends { chained: true }
  ? <This>(this: This, value: InputOf<Target, Of>) => This
  : (value: InputOf<Target, Of>) => ValueOf<Target, Of>;

type MethodOfKind<Kind, Declaration, Target, Of extends Targets> = {
  getters: () => ValueOf<Target, Of>;
  setters: Setter<Declaration, Target, Of>;
  accessors: (() => ValueOf<Target, Of>) & Setter<Declaration, Target, Of>;
  predicates: () => boolean;
  clearers: () => void;
}[Kind & MethodKind];

type MethodKind = 'getters' | 'setters' | 'accessors' | 'predicates' | 'clearers';

type Methods<Declaration, Kind, Of extends Targets, Map = Get<Declaration, Kind, Nothing>> = {
  -readonly [Name in keyof Map]: MethodOfKind<Kind, Declaration, Map[Name], Of>;
};

type IsReadOnly<Target, Of extends Targets> = [ReadOnlyAmong<Of['members'], NameOf<Target, Of>>] extends [never]
  ? false
  : true;

type Aliases<Map, Of extends Targets> = {
  readonly [Name in keyof Map as IsReadOnly<Map[Name], Of> extends true ? Name : never]: ValueOf<Map[Name], Of>;
} & {
  -readonly [Name in keyof Map as IsReadOnly<Map[Name], Of> extends true ? never : Name]: ValueOf<Map[Name], Of>;
};

type Each<Names, Member> = { [Name in Names & string]: Member };

type Constants<Declaration> = Each<ItemsAt<Declaration, 'true'>, () => true> &
  Each<ItemsAt<Declaration, 'false'>, () => false>;

/** The instance members that a declaration's accessor keys make. */
export type GeneratedMembers<Declaration, Of extends Targets> = UnlessEmpty<
  Flat<
    Methods<Declaration, 'getters', Of> &
      Methods<Declaration, 'setters', Of> &
      Methods<Declaration, 'accessors', Of> &
      Methods<Declaration, 'predicates', Of> &
      Methods<Declaration, 'clearers', Of> &
      Aliases<Get<Declaration, 'lvalueAccessors', Nothing>, Of> &
      Constants<Declaration> &
      Each<Of['constructors'], <This>(this: This, ...init: Arguments<Of['data']>) => This>
  >
>;

/** The static members that a declaration's accessor keys make. */
export type GeneratedStatics<Declaration, Of extends Targets> = UnlessEmpty<
  Flat<
    Constants<Declaration> &
      Each<Of['constructors'], <Instance>(this: { prototype: Instance }, ...init: Arguments<Of['data']>) => Instance>
  >
>;
