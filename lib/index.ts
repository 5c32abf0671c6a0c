// The entry point `makeclass`.
export { makeClass, makeRole } from './define.js';
export { makeClasses } from './document/make-classes.js';
export { AccessError, BuildError, MakeClassError, SchemaError, ValidationError, type Issue } from './errors/errors.js';
export { declarations } from './export/declarations.js';
export { toJsonSchema } from './export/json-schema.js';
export { docs } from './export/markdown.js';
export { installAccessor, installAccessors, Installer } from './meta/installer.js';
export { meta, type FieldInfo, type Meta } from './meta/meta.js';
export type { MethodInfo } from './model/methods.js';
export type { Change } from './change/announce.js';
export type { PatchOperation } from './patches/pointer.js';
export { applyPatch, merge, onPatch, transaction } from './changes.js';
export { clone, does, equals, has, reset, restore, snapshot, update, watch } from './operations.js';
export type * from './typing/index.js';
