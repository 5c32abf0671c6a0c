import type { AnyMadeClass, MadeClass, Role, Schema } from './index.js';

export type MakeClass = (schema: Schema) => MadeClass;
export type MakeRole = (schema: Schema) => Role;
export type Update = <Instance extends object>(instance: Instance, patch: object) => Instance;
export type Reset = <Instance extends object>(instance: Instance, ...names: string[]) => Instance;
export type Has = (instance: object, name: string) => boolean;
export type Clone = <Instance extends object>(instance: Instance, patch?: object) => Instance;
export type Restore = <Class extends AnyMadeClass>(made: Class, data: unknown) => InstanceType<Class>;
export type Does = (value: unknown, role: Role) => boolean;
export type InstallAccessors = <Class extends AnyMadeClass>(made: Class, methods: object) => Class;
